//! The lines of totals.

use arest::{Error, Method, Query, Reach, Result, Role, WarningKind};

use super::{FACINGS, Tables};
use crate::table::facts;

/// A label, an area and a note.
type Line = (&'static str, f64, String);

impl Tables<'_> {
    /// The totals. Why any is missing is added to `omitted`.
    pub(super) fn totals(&self, omitted: &mut Vec<String>) -> Result<String> {
        let count = |role| self.grid.objects().filter(|(_, object)| object.role() == role).count();
        let objects = match (count(Role::Positive), count(Role::Negative)) {
            (1, 0) => "1 object".into(),
            (painted, 0) => format!("{painted} objects"),
            (painted, negative) => format!("{painted} painted and {negative} negative objects"),
        };
        let gross = self.grid.area(Query::gross())?;
        let mut lines = vec![
            ("Gross area", gross, objects),
            ("Hidden area", self.grid.area(Query::hidden())?, String::new()),
            ("Paint area", self.grid.area(Query::paint())?, self.how()?),
        ];
        for (label, facing) in ["  up", "  side", "  down"].into_iter().zip(FACINGS) {
            match self.grid.area(Query::paint().facing(facing)) {
                Err(Error::Unsupported(_)) => break,
                area => lines.push((label, area?, String::new())),
            }
        }
        match self.enclosure() {
            Err(Error::OutOfMemory(why) | Error::Limit(why)) => {
                omitted.push(format!("enclosed area is not told from the outside, because {why}"));
            }
            found => lines.extend(found?),
        }
        for part in [Self::out_of_reach, Self::bare] {
            match part(self) {
                Err(Error::Unsupported(why)) => omitted.push(why),
                found => lines.extend(found?),
            }
        }
        let width = self.scale.show(gross).len();
        let line = |(label, area, note): &Line| {
            format!("{label:<12} {:>width$} m²  {note}", self.scale.show(*area)).trim_end().to_owned() + "\n"
        };
        Ok(facts(self.grid)? + &lines.iter().map(line).collect::<String>())
    }

    /// What stands beside the paint area.
    fn how(&self) -> Result<String> {
        let error = self.grid.standard_error(None).map(|error| format!("± {} m², ", self.scale.show(error)));
        let shortfall = match self.grid.warnings()?.iter().filter(|w| w.kind == WarningKind::Skipped).count() {
            0 => String::new(),
            1 => ", without 1 part that could not be built".into(),
            skipped => format!(", without {skipped} parts that could not be built"),
        };
        Ok(format!("{}{} method{shortfall}", error.unwrap_or_default(), self.grid.method()?))
    }

    fn enclosure(&self) -> Result<Vec<Line>> {
        if self.grid.method()? != Method::Exact {
            return Ok(Vec::new());
        }
        let (outside, enclosed) = self.grid.spaces()?.split_at(1);
        let note = match enclosed.len() {
            0 => String::new(),
            1 => "in 1 space".into(),
            count => format!("in {count} spaces"),
        };
        let area = enclosed.iter().fold(0.0, |sum, space| sum + space.paint_area);
        Ok(vec![("Outside", outside[0].paint_area, String::new()), ("Enclosed", area, note)])
    }

    fn out_of_reach(&self) -> Result<Option<Line>> {
        let area = self.grid.clearance().map(|_| self.grid.area(Query::paint().reach(Reach::Beyond)));
        Ok(area.transpose()?.map(|area| ("Out of reach", area, String::new())))
    }

    /// What has a coating without coats.
    fn bare(&self) -> Result<Option<Line>> {
        let bare = self.grid.coatings().filter(|(_, coating)| coating.coats.is_empty());
        let areas = bare.map(|(id, _)| self.grid.area(Query::paint().coating(id))).collect::<Result<Vec<_>>>()?;
        let paint = self.grid.area(Query::paint())?;
        let note = |bare: f64| format!("{} m² is left to paint", self.scale.show((paint - bare).max(0.0)));
        Ok(areas.into_iter().reduce(|a, b| a + b).map(|bare| ("Left bare", bare, note(bare))))
    }
}
