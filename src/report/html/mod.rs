//! The report as one page that needs no other file and no network. It reads without scripts too, but for the long
//! tables' later rows, and with pictures in place of the 3D view.

mod air;
mod estimate;
mod script;
mod table;
mod text;
mod totals;
pub(crate) mod view;

use std::io::{self, Write};

use base64::display::Base64Display;
use base64::prelude::BASE64_STANDARD;

use self::table::Table;
use self::text::{Escaped, decimals};
use self::view::View;
use super::colour;
use super::summary::{Coatings, Object, Share, Summary};
use crate::takeoff::WarningKind;

const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const STYLE: &str = concat!(include_str!("page.css"), include_str!("view/view.css"));
const CAPTIONS: [&str; 3] = ["From above", "From the far side, below", "In plan"];

/// What a page shows of the model.
#[derive(Default)]
pub(crate) struct Figures {
    /// PNG files, of the views that [`CAPTIONS`] name.
    pub pictures: Vec<Vec<u8>>,
    pub view: Option<View>,
}

pub(crate) fn write(out: &mut dyn Write, summary: &Summary, figures: &Figures) -> io::Result<()> {
    let title = Escaped(if summary.title.is_empty() { "Model" } else { summary.title });
    writeln!(out, "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>")?;
    writeln!(out, "<meta http-equiv=Content-Security-Policy content=\"{POLICY}\">")?;
    writeln!(out, "<meta name=viewport content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>{title}: paint area</title>\n<style>\n{STYLE}</style>")?;
    writeln!(out, "<header><p class=kicker>Paint area report</p><h1>{title}</h1></header>\n<main>")?;
    let mut page = Page { out, summary, decimals: decimals(summary.areas.paint_area) };
    page.totals()?;
    page.warnings()?;
    page.figures(figures)?;
    page.estimate()?;
    summary.coatings.as_ref().map_or(Ok(()), |coatings| page.coatings(coatings))?;
    page.zones()?;
    page.leaks()?;
    page.points()?;
    page.spaces()?;
    page.solids()?;
    page.objects()?;
    writeln!(
        out,
        "</main>\n<footer>Gross area is the surface of the painted objects as modelled. Paint area is what is left \
         when buried faces, faces in contact and gaps narrower than the tolerance are taken away, and flush faces are \
         counted once. The insides of closed tanks count. Measured by arest {}.</footer>",
        summary.version
    )?;
    script::write(out)?;
    writeln!(out, "</html>")
}

struct Page<'a> {
    out: &'a mut dyn Write,
    summary: &'a Summary<'a>,
    /// Of the totals, and of the areas that are a large part of them.
    decimals: usize,
}

impl Page<'_> {
    /// Repairs are many and seldom matter, so they have a table of their own at the end.
    fn warnings(&mut self) -> io::Result<()> {
        let weighty = (0..).zip(&self.summary.warnings).filter(|(_, warning)| warning.kind != WarningKind::Repaired);
        let rows = weighty.map(|(index, warning)| match warning.object {
            Some(id) => (&warning.message, format!("warning={index}&object={}", id.0)),
            None if warning.message.starts_with("no rule covers") => {
                (&warning.message, format!("coating=0&warning={index}"))
            }
            None => (&warning.message, String::new()),
        });
        writeln!(self.out, "<div class=warnings>")?;
        Table::of(rows.chain(self.summary.omitted.iter().map(|message| (message, String::new()))))
            .link(|row| row.1.clone())
            .text("Warning", |row| row.0)
            .write(self.out, "Warnings", "")?;
        writeln!(self.out, "</div>")
    }

    fn figures(&mut self, Figures { pictures, view }: &Figures) -> io::Result<()> {
        if pictures.is_empty() && view.is_none() {
            return Ok(());
        }
        writeln!(self.out, "<section><h2>What gets painted</h2>")?;
        view.as_ref().map_or(Ok(()), |view| self.view(view))?;
        self.pictures(pictures)?;
        writeln!(self.out, "</section>")
    }

    fn pictures(&mut self, pictures: &[Vec<u8>]) -> io::Result<()> {
        if pictures.is_empty() {
            return Ok(());
        }
        writeln!(self.out, "<div id=pictures><p class=note>")?;
        let keys = [
            (colour::PAINTED, "Painted", true),
            (colour::HIDDEN, "Hidden, showing through", self.summary.method == "exact"),
            (colour::NEGATIVE, "Not painted", self.summary.objects.iter().any(Object::is_negative)),
        ];
        for ([red, green, blue], label, _) in keys.into_iter().filter(|&(.., shown)| shown) {
            writeln!(self.out, "<span class=key style=\"--key: rgb({red}, {green}, {blue})\">{label}</span>")?;
        }
        writeln!(self.out, "</p><div class=figures>")?;
        for (png, caption) in pictures.iter().zip(CAPTIONS) {
            let data = Base64Display::new(png, &BASE64_STANDARD);
            write!(self.out, "<figure><img alt=\"The model\" src=\"data:image/png;base64,{data}\">")?;
            writeln!(self.out, "<figcaption>{caption}</figcaption></figure>")?;
        }
        writeln!(self.out, "</div></div>")
    }

    fn coatings(&mut self, all: &Coatings) -> io::Result<()> {
        let coated =
            all.coatings.iter().map(|c| (c.name, Some(c.coats.len() as f64), c.paint_area, Some(c.litres), c.id));
        Table::of(coated.chain([("No coating", None, all.uncoated_area, None, 0)]))
            .link(|row| format!("coating={}", row.4))
            .text("Coating", |row| row.0)
            .numbers("Coats", 0, |row| row.1)
            .numbers("Paint m²", self.decimals, |row| row.2)
            .numbers("Litres", 1, |row| row.3)
            .write(self.out, "Coatings", "Litres are of all coats, with their losses.")?;
        Table::of(all.coatings.iter().flat_map(|coating| coating.layers().map(|coat| (coating.name, coat))))
            .text("Coating", |(name, _)| *name)
            .text("Layer", |(_, (number, coat))| format!("{} {number}", coat.kind()))
            .text("Film", |(_, (_, coat))| coat.to_string())
            .numbers("Litres", 1, |(_, (_, coat))| coat.litres)
            .write(self.out, "Coats", "")
    }

    fn zones(&mut self) -> io::Result<()> {
        let zones = || self.summary.zones.iter().flatten();
        let table = Table::of(zones())
            .link(|zone| format!("zone={}", zone.id))
            .text("Zone", |zone| named(zone.name, "Zone", zone.id))
            .text("Coating", |zone| zone.coating.unwrap_or(""));
        shares(table, self.decimals, |zone| &zone.share).write(
            self.out,
            "Zones",
            "Zones may overlap, so they need not add up to the total.",
        )?;
        let mut members: Vec<_> =
            zones().flat_map(|zone| zone.objects.iter().map(move |object| (zone, object))).collect();
        members.sort_by(|a, b| a.0.id.cmp(&b.0.id).then(b.1.paint_area.total_cmp(&a.1.paint_area)));
        Table::of(members)
            .link(|(zone, object)| format!("zone={}&object={}", zone.id, object.id))
            .text("Zone", |(zone, _)| named(zone.name, "Zone", zone.id))
            .text("Object", |(_, object)| named(object.name, "Object", object.id))
            .numbers("Paint m²", self.object_decimals(), |(_, object)| object.paint_area)
            .write(self.out, "Objects within zones", "")
    }

    fn solids(&mut self) -> io::Result<()> {
        Table::of(self.summary.solids.iter().flatten())
            .text("Solid", |solid| solid.name)
            .numbers("Area m²", self.decimals, |solid| solid.area)
            .write(self.out, "Solids", "Contours of the distance fields, which may lack parts thinner than a cell.")
    }

    fn objects(&mut self) -> io::Result<()> {
        let (mut objects, decimals) = (Vec::from_iter(&self.summary.objects), self.object_decimals());
        objects.sort_by(|a, b| b.areas.paint_area.total_cmp(&a.areas.paint_area));
        let with_names = |objects| {
            Table::<&Object>::of(objects)
                .link(|object| format!("object={}", object.id))
                .ids("No.", |object| object.id)
                .text("Object", |object| object.name)
        };
        let hidden = |object: &&Object| {
            (object.areas.gross_area > 0.0).then(|| 100.0 * object.areas.hidden_area / object.areas.gross_area)
        };
        with_names(objects.clone())
            .text("Assembly", |object| object.tags.path())
            .text("Type", |object| object.tags.attribute("type"))
            .text("Profile", |object| object.tags.attribute("profile"))
            .text("Role", |object| if object.is_negative() { "Not painted" } else { "" })
            .text("Own coating", |object| object.coating.unwrap_or(""))
            .numbers("Paint m²", decimals, |object| object.areas.paint_area)
            .numbers("± m²", decimals, |object| object.areas.standard_error)
            .numbers("Gross m²", decimals, |object| object.areas.gross_area)
            .numbers("Hidden m²", decimals, |object| object.areas.hidden_area)
            .numbers("Hidden %", 1, hidden)
            .numbers("Out of reach m²", decimals, |object| object.out_of_reach_area)
            .numbers("Tolerance mm", 3, |object| object.tolerance_used.map(|used| used * 1000.0))
            .numbers("Litres", 2, |object| object.litres)
            .numbers("Volume m³", decimals + 2, |object| object.volume.map(|own| own.volume))
            .write(self.out, "Objects", "The largest come first. Click a heading to sort by it.")?;
        objects.retain(|object| !object.findings.faults().is_empty());
        with_names(objects)
            .text("Found", |object| object.findings.faults().join(", "))
            .numbers("Paint m²", decimals, |object| object.areas.paint_area)
            .write(self.out, "Repairs", "Faults in the meshes that were put right before they were measured.")
    }

    /// Enough for the median object, but no more than two beyond the total's.
    fn object_decimals(&self) -> usize {
        let mut areas: Vec<f64> = self.summary.objects.iter().map(|object| object.areas.gross_area).collect();
        areas.sort_by(f64::total_cmp);
        decimals(areas.get(areas.len() / 2).copied().unwrap_or(0.0)).min(self.decimals + 2)
    }
}

/// Adds the columns that zones and spaces share.
fn shares<'a, T>(table: Table<'a, T>, decimals: usize, share: impl Fn(&T) -> &Share + Copy + 'a) -> Table<'a, T> {
    table
        .numbers("Paint m²", decimals, move |row| share(row).paint_area)
        .numbers("Up m²", decimals, move |row| share(row).facing.up)
        .numbers("Side m²", decimals, move |row| share(row).facing.side)
        .numbers("Down m²", decimals, move |row| share(row).facing.down)
        .numbers("Out of reach m²", decimals, move |row| share(row).out_of_reach_area)
        .numbers("Litres", 1, move |row| share(row).litres)
}

fn named(name: &str, noun: &str, id: u64) -> String {
    if name.is_empty() { format!("{noun} {id}") } else { name.into() }
}
