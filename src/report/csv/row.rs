//! The columns of the table, and one row of it.

use std::io::{self, Write};

use super::text::Text;
use crate::estimate::Order;
use crate::report::summary::{Areas, Facings, Share, Summary, Tags};
use crate::takeoff::LineLengths;

/// The byte-order mark makes Excel read the names as UTF-8.
const HEADER: &str = "\u{feff}section,id,name,within,role,coating,paint_area_m2,gross_area_m2,hidden_area_m2,\
    standard_error_m2,up_m2,side_m2,down_m2,litres,x_m,y_m,z_m,note";
/// The attributes that have columns.
pub(in crate::report) const KEYS: [&str; 4] = ["guid", "type", "material", "profile"];
/// Nine decimals are a thousandth of a square millimetre.
const DECIMALS: usize = 9;

/// A column of numbers that a table may lack: its heading, whether a report has it, and its cell in a row.
type Extra = (&'static str, fn(&Summary) -> bool, fn(&Row) -> Option<f64>);

const EXTRAS: [Extra; 13] = [
    ("volume_m3", has_volumes, |row| row.volume),
    ("out_of_reach_area_m2", |all| all.out_of_reach_area.is_some(), |row| row.out_of_reach),
    ("width_m", |all| all.leaks.is_some(), |row| row.width),
    ("tolerance_used_m", |all| all.objects.iter().any(|object| object.tolerance_used.is_some()), |row| row.tolerance),
    ("edge_m", |all| all.lengths.is_some(), |row| row.lengths.filter(|_| row.section != "joint").map(|all| all.edge)),
    ("fillet_m", |all| all.lengths.is_some(), |row| row.lengths.map(|all| all.fillet)),
    ("butt_m", |all| all.lengths.is_some(), |row| row.lengths.map(|all| all.butt)),
    ("area_over_volume_per_m", |all| all.groups.is_some(), |row| row.area_over_volume),
    ("cans", |all| all.estimate.is_some(), |row| Some(row.order?.cans? as f64)),
    ("cost", |all| all.estimate.is_some(), |row| row.order?.cost),
    ("dry_mass_kg", |all| all.estimate.is_some(), |row| row.order?.dry_mass),
    ("voc_mass_kg", |all| all.estimate.is_some(), |row| row.order?.voc_mass),
    ("hours", |all| all.estimate.is_some(), |row| row.hours),
];

fn has_volumes(summary: &Summary) -> bool {
    summary.groups.is_some()
        || summary.objects.iter().any(|object| object.volume.is_some())
        || summary.spaces.iter().flatten().any(|space| space.volume.is_some())
}

#[derive(Default)]
pub(super) struct Row<'a> {
    pub section: &'static str,
    pub id: Option<u64>,
    pub name: &'a str,
    pub within: &'a str,
    pub role: &'static str,
    pub coating: Option<&'a str>,
    pub paint: Option<f64>,
    pub gross: Option<f64>,
    pub hidden: Option<f64>,
    pub error: Option<f64>,
    pub facing: Option<Facings>,
    pub litres: Option<f64>,
    pub point: Option<[f64; 3]>,
    pub note: &'a str,
    pub volume: Option<f64>,
    pub out_of_reach: Option<f64>,
    pub width: Option<f64>,
    pub tolerance: Option<f64>,
    pub lengths: Option<LineLengths>,
    pub area_over_volume: Option<f64>,
    pub order: Option<Order>,
    pub hours: Option<f64>,
    pub tags: Option<Tags<'a>>,
}

/// The table, and which of the last columns it has. They are there only if some row fills them.
pub(super) struct Sheet<'a> {
    out: &'a mut dyn Write,
    extras: Vec<Extra>,
    tags: bool,
    decimal_comma: bool,
}

impl<'a> Sheet<'a> {
    pub fn start(out: &'a mut dyn Write, summary: &Summary, decimal_comma: bool) -> io::Result<Self> {
        let extras: Vec<Extra> = EXTRAS.into_iter().filter(|(_, is_used, _)| is_used(summary)).collect();
        let filled = |tags: Tags| !tags.assembly.is_empty() || KEYS.iter().any(|key| !tags.attribute(key).is_empty());
        let tags = summary.objects.iter().any(|object| filled(object.tags));
        let of_tags = ["assembly"].into_iter().chain(KEYS).filter(|_| tags);
        let headings =
            HEADER.split(',').chain(extras.iter().map(|extra| extra.0)).chain(of_tags).map(String::from).collect();
        let mut sheet = Self { out, extras, tags, decimal_comma };
        sheet.line(headings).map(|()| sheet)
    }

    fn line(&mut self, cells: Vec<String>) -> io::Result<()> {
        write!(self.out, "{}\r\n", cells.join(if self.decimal_comma { ";" } else { "," }))
    }

    fn text(&self, text: &str) -> String {
        Text(text, if self.decimal_comma { ',' } else { ';' }).to_string()
    }

    fn number(&self, number: Option<f64>, decimals: usize) -> String {
        let text = number.map_or(String::new(), |number| format!("{number:.decimals$}"));
        text.trim_end_matches('0').trim_end_matches('.').replace('.', if self.decimal_comma { "," } else { "." })
    }
}

impl<'a> Row<'a> {
    pub fn new(section: &'static str, id: impl Into<Option<u64>>, name: &'a str) -> Self {
        Self { section, id: id.into(), name, ..Self::default() }
    }

    pub fn areas(self, areas: &Areas) -> Self {
        let Areas { paint_area, gross_area, hidden_area, standard_error: error } = *areas;
        Self { paint: Some(paint_area), gross: Some(gross_area), hidden: Some(hidden_area), error, ..self }
    }

    pub fn share(self, share: &Share) -> Self {
        let Share { paint_area, facing, litres, out_of_reach_area: out_of_reach } = *share;
        Self { paint: Some(paint_area), facing: Some(facing), litres, out_of_reach, ..self }
    }

    pub fn write(self, sheet: &mut Sheet) -> io::Result<()> {
        let mut cells = vec![self.section.into(), self.id.map_or(String::new(), |id| id.to_string())];
        cells.extend([
            sheet.text(self.name),
            sheet.text(self.within),
            self.role.into(),
            sheet.text(self.coating.unwrap_or("")),
        ]);
        let three = |values: Option<[f64; 3]>| values.map_or([None; 3], |values| values.map(Some));
        let facing = three(self.facing.map(|Facings { up, side, down }| [up, side, down]));
        let numbers = [self.paint, self.gross, self.hidden, self.error].into_iter().chain(facing).chain([self.litres]);
        cells.extend(numbers.chain(three(self.point)).map(|number| sheet.number(number, DECIMALS)));
        cells.push(sheet.text(self.note));
        let decimals = |heading: &str| if heading.ends_with("m3") { DECIMALS + 3 } else { DECIMALS };
        cells.extend(sheet.extras.iter().map(|(heading, _, cell)| sheet.number(cell(&self), decimals(heading))));
        if sheet.tags {
            cells.push(sheet.text(&self.tags.map_or(String::new(), |tags| tags.path())));
            cells.extend(KEYS.map(|key| sheet.text(self.tags.map_or("", |tags| tags.attribute(key)))));
        }
        sheet.line(cells)
    }
}
