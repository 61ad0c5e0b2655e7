//! The report as one table for a spreadsheet, whose first column says what each row is.

use std::fmt;
use std::io::{self, Write};

use super::summary::{Areas, Coatings, Facings, Share, Summary, Tags};

/// The byte-order mark makes Excel read the names as UTF-8.
const HEADER: &str = "\u{feff}section,id,name,within,role,coating,paint_area_m2,gross_area_m2,hidden_area_m2,\
    standard_error_m2,up_m2,side_m2,down_m2,litres,x_m,y_m,z_m,note";
/// The columns of numbers that a table may lack.
const EXTRAS: [&str; 4] = ["volume_m3", "out_of_reach_area_m2", "width_m", "tolerance_used_m"];
/// The attributes that have columns.
const KEYS: [&str; 4] = ["guid", "type", "material", "profile"];
/// What starts a formula, in its narrow and its wide form.
const FORMULA: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// The words that a spreadsheet may take as a part of a number, a date or a time.
const NUMERIC_WORDS: &str = "e t z a p am pm jan feb mar apr may jun jul aug sep sept oct nov dec \
    january february march april june july august september october november december";

#[derive(Default)]
struct Row<'a> {
    section: &'static str,
    id: Option<u64>,
    name: &'a str,
    within: &'a str,
    role: &'static str,
    coating: Option<&'a str>,
    paint: Option<f64>,
    gross: Option<f64>,
    hidden: Option<f64>,
    error: Option<f64>,
    facing: Option<Facings>,
    litres: Option<f64>,
    point: Option<[f64; 3]>,
    note: &'a str,
    volume: Option<f64>,
    out_of_reach: Option<f64>,
    width: Option<f64>,
    tolerance: Option<f64>,
    tags: Option<Tags<'a>>,
}

/// The table, and which of the last columns it has. They are there only if some row fills them.
struct Sheet<'a> {
    out: &'a mut dyn Write,
    /// For each of [`EXTRAS`].
    extras: [bool; EXTRAS.len()],
    tags: bool,
}

impl<'a> Sheet<'a> {
    fn start(out: &'a mut dyn Write, summary: &Summary) -> io::Result<Self> {
        let extras = [
            summary.objects.iter().any(|object| object.volume.is_some())
                || summary.spaces.iter().flatten().any(|space| space.volume.is_some()),
            summary.out_of_reach_area.is_some(),
            summary.leaks.is_some(),
            summary.objects.iter().any(|object| object.tolerance_used.is_some()),
        ];
        let filled = |tags: Tags| !tags.assembly.is_empty() || KEYS.iter().any(|key| !tags.attribute(key).is_empty());
        let tags = summary.objects.iter().any(|object| filled(object.tags));
        write!(out, "{HEADER}")?;
        EXTRAS.iter().zip(extras).filter(|&(_, used)| used).try_for_each(|(name, _)| write!(out, ",{name}"))?;
        let keys = if tags { format!(",assembly,{}", KEYS.join(",")) } else { String::new() };
        write!(out, "{keys}\r\n")?;
        Ok(Self { out, extras, tags })
    }
}

impl<'a> Row<'a> {
    fn new(section: &'static str, id: impl Into<Option<u64>>, name: &'a str) -> Self {
        Self { section, id: id.into(), name, ..Self::default() }
    }

    fn areas(self, areas: &Areas) -> Self {
        let Areas { paint_area, gross_area, hidden_area, standard_error: error } = *areas;
        Self { paint: Some(paint_area), gross: Some(gross_area), hidden: Some(hidden_area), error, ..self }
    }

    fn share(self, share: &Share) -> Self {
        let Share { paint_area, facing, litres, out_of_reach_area: out_of_reach } = *share;
        Self { paint: Some(paint_area), facing: Some(facing), litres, out_of_reach, ..self }
    }

    fn write(self, Sheet { out, extras, tags }: &mut Sheet) -> io::Result<()> {
        write!(out, "{},{},", self.section, self.id.map_or(String::new(), |id| id.to_string()))?;
        write!(out, "{},{},{},{},", Text(self.name), Text(self.within), self.role, Text(self.coating.unwrap_or("")))?;
        let three = |values: Option<[f64; 3]>| values.map_or([None; 3], |values| values.map(Some));
        let facing = three(self.facing.map(|Facings { up, side, down }| [up, side, down]));
        let areas = [self.paint, self.gross, self.hidden, self.error];
        for number in areas.into_iter().chain(facing).chain([self.litres]).chain(three(self.point)) {
            // Nine decimals are a thousandth of a square millimetre.
            write!(out, "{},", decimal(number, 9))?;
        }
        write!(out, "{}", Text(self.note))?;
        let numbers = [(self.volume, 12), (self.out_of_reach, 9), (self.width, 9), (self.tolerance, 9)];
        for ((number, decimals), _) in numbers.into_iter().zip(*extras).filter(|&(_, used)| used) {
            write!(out, ",{}", decimal(number, decimals))?;
        }
        if *tags {
            write!(out, ",{}", Text(&self.tags.map_or(String::new(), |tags| tags.path())))?;
            KEYS.iter()
                .try_for_each(|key| write!(out, ",{}", Text(self.tags.map_or("", |tags| tags.attribute(key)))))?;
        }
        out.write_all(b"\r\n")
    }
}

fn decimal(number: Option<f64>, decimals: usize) -> String {
    let text = number.map_or(String::new(), |number| format!("{number:.decimals$}"));
    text.trim_end_matches('0').trim_end_matches('.').into()
}

pub(crate) fn write(out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
    let out = &mut Sheet::start(out, summary)?;
    let shortfall = summary.shortfall().map_or(String::new(), |shortfall| format!(", {shortfall}"));
    let (litres, note) =
        (summary.coatings.as_ref().map(|all| all.litres), &format!("{} method{shortfall}", summary.method));
    Row {
        facing: summary.facing,
        out_of_reach: summary.out_of_reach_area,
        litres,
        note,
        ..Row::new("total", None, summary.title)
    }
    .areas(&summary.areas)
    .write(out)?;
    Row { point: Some(summary.size), ..Row::new("size", None, "") }.write(out)?;
    if let Some(all) = &summary.coatings {
        coatings(out, all)?;
    }
    for zone in summary.zones.iter().flatten() {
        Row { coating: zone.coating, tags: Some(zone.tags), ..Row::new("zone", zone.id, zone.name) }
            .share(&zone.share)
            .write(out)?;
        for object in &zone.objects {
            Row {
                within: zone.name,
                paint: Some(object.paint_area),
                ..Row::new("zone_object", object.id, object.name)
            }
            .write(out)?;
        }
    }
    air(out, summary)?;
    for solid in summary.solids.iter().flatten() {
        Row { gross: Some(solid.area), ..Row::new("solid", None, solid.name) }.write(out)?;
    }
    for object in &summary.objects {
        let (row, note) = (Row::new("object", object.id, object.name), &object.findings.faults().join(", "));
        let (volume, point) = object.volume.map(|own| (own.volume, own.centroid)).unzip();
        Row {
            volume,
            point,
            tags: Some(object.tags),
            role: object.role,
            tolerance: object.tolerance_used,
            out_of_reach: object.out_of_reach_area,
            coating: object.coating,
            litres: object.litres,
            note,
            ..row
        }
        .areas(&object.areas)
        .write(out)?;
    }
    for warning in &summary.warnings {
        Row { note: &warning.message, ..Row::new("warning", warning.object.map(|id| id.0), "") }.write(out)?;
    }
    summary.omitted.iter().try_for_each(|note| Row { note, ..Row::new("omitted", None, "") }.write(out))
}

fn air(out: &mut Sheet, summary: &Summary) -> io::Result<()> {
    if summary.enclosed_area.is_some() {
        Row { paint: summary.enclosed_area, ..Row::new("enclosed", None, "") }.write(out)?;
    }
    for space in summary.spaces.iter().flatten() {
        let row = Row { point: Some(space.point), volume: space.volume, ..Row::new("space", space.id, "") };
        row.share(&space.share).write(out)?;
    }
    for point in summary.points.iter().flatten() {
        Row { point: Some(point.point), ..Row::new("point", point.space, "") }.share(&point.share).write(out)?;
    }
    (1..).zip(summary.leaks.iter().flatten()).try_for_each(|(number, leak)| {
        Row { point: leak.point, width: leak.width, note: leak.note(), ..Row::new("leak", number, "") }.write(out)
    })
}

fn coatings(out: &mut Sheet, all: &Coatings) -> io::Result<()> {
    for coating in &all.coatings {
        let paint = Some(coating.paint_area);
        Row { paint, litres: Some(coating.litres), ..Row::new("coating", coating.id, coating.name) }.write(out)?;
        for (number, coat) in (1..).zip(&coating.coats) {
            let (litres, note) = (Some(coat.litres), &coat.to_string());
            Row { within: coating.name, paint, litres, note, ..Row::new("coat", number, "") }.write(out)?;
        }
    }
    Row { paint: Some(all.uncoated_area), ..Row::new("uncoated", None, "") }.write(out)
}

/// A cell that a spreadsheet leaves as text. Where it might not, an apostrophe goes first.
struct Text<'a>(&'a str);

impl fmt::Display for Text<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.0.is_empty() {
            return Ok(());
        }
        let text = self.0.replace(char::is_control, " ");
        formatter.write_str("\"")?;
        // Where the list separator is a semicolon, a spreadsheet starts a cell after each one, quoted or not.
        for (index, part) in text.split_inclusive(';').enumerate() {
            let start = part.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '"');
            let guarded =
                start.starts_with(FORMULA) || (index == 0 && (start.starts_with(['\'', '#']) || is_value(&text)));
            write!(formatter, "{}{}", if guarded { "'" } else { "" }, part.replace('"', "\"\""))?;
        }
        formatter.write_str("\"")
    }
}

/// Whether text could be read as a number, a date, a time or a truth value.
fn is_value(text: &str) -> bool {
    let is_among = |word: &str, known: &str| known.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    let mut words = text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
    is_among(text.trim(), "true false")
        || (text.contains(char::is_numeric)
            && !text.starts_with('/')
            && text
                .chars()
                .nth(1)
                .is_none_or(|second| second.is_alphabetic() || !text.starts_with(char::is_alphabetic))
            && words.all(|word| is_among(word, NUMERIC_WORDS)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_spreadsheet_would_change_is_guarded() {
        for name in
            ["=A1", "-ART/1", "+1", "@x", " =1", "＝1", "007", "1-2", "1E5", "3/4", "Mar 1", "TRUE", "#N/A", "'a"]
        {
            assert_eq!(Text(name).to_string(), format!("\"'{name}\""));
        }
        for name in ["Däck 1", "甲板 2", "/ART/1", "1st deck", "A1", "P-12", "May", "a,b", "a;b"] {
            assert_eq!(Text(name).to_string(), format!("\"{name}\""));
        }
        assert_eq!(Text("6\" pipe;=1\r\n=2").to_string(), "\"6\"\" pipe;'=1  =2\"");
    }
}
