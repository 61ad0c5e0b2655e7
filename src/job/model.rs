//! A job's settings, files and zones.

use std::str::FromStr;

use toml::Spanned;

use super::JobFile;
use super::schema::{Model, Said, Zone};
use super::values::{self, Length, Parsed, choice, number};
use crate::{AdfSettings, CroftonSettings, Grid, LoadOptions, Object, Result, Role};

const ROLES: [(&str, Role); 3] = [("positive", Role::Positive), ("negative", Role::Negative), ("zone", Role::Zone)];

impl JobFile {
    /// What the job does not set stays as it is.
    pub(super) fn configure(&self, grid: &mut Grid) -> Result<()> {
        let (source, settings) = (&self.source, &self.document.settings);
        source.path.iter().for_each(|path| grid.protect(path));
        source.take(&settings.unit, values::unit, |metres| grid.set_unit(metres))?;
        let length = length_in(grid);
        source.take(&settings.up, values::direction, |up| grid.set_up(up))?;
        source.take(&settings.tolerance, length, |gap| grid.set_tolerance(gap))?;
        settings.faceted.into_iter().for_each(|faceted| grid.set_faceted(faceted));
        source.take(&settings.curve_angle, number, |degrees| grid.set_curve_angle(degrees))?;
        source.take(&settings.rounding, length, |step| grid.set_rounding(step))?;
        source.take(&settings.opening, length, |diameter| grid.set_opening(Some(diameter)))?;
        source.take(&settings.clearance, length, |line| grid.set_clearance(Some(line)))?;
        source.take(&settings.facing_angle, number, |degrees| grid.set_facing_angle(degrees))?;
        source.take(&settings.crease_angle, number, |degrees| grid.set_crease_angle(degrees))?;
        source.take(&settings.method, values::method, Ok)?.into_iter().for_each(|method| grid.set_method(method));
        source.take(&settings.resolution, values::resolution, |cells| grid.set_resolution(cells))?;
        source.take(&settings.cell_size, length, |size| grid.set_cell_size(size))?;
        source.take(&settings.threads, whole, |count| grid.set_threads(count))?;
        source
            .take(&settings.memory_limit, values::bytes, Ok)?
            .into_iter()
            .for_each(|bytes| grid.set_memory_limit(bytes));

        source.take(&settings.adf_depth, whole, |max_depth| grid.set_adf(AdfSettings { max_depth, ..grid.adf() }))?;
        source.take(&settings.adf_threshold, length, |at| {
            grid.set_adf(AdfSettings { threshold: Some(at), ..grid.adf() })
        })?;
        let mut crofton = |change: &dyn Fn(&mut CroftonSettings)| {
            let mut crofton = grid.crofton();
            change(&mut crofton);
            grid.set_crofton(crofton)
        };
        source.take(&settings.lines, whole, |count| crofton(&|all| all.lines = Some(count)))?;
        source.take(&settings.target_error, values::share, |share| crofton(&|all| all.target_error = share))?;
        source.take(&settings.seed, whole, |seed| crofton(&|all| all.seed = seed))?;
        source.take(&settings.line_model, values::line_model, |model| crofton(&|all| all.model = model))?;
        source.take(&settings.sequence, values::sequence, |sequence| crofton(&|all| all.sequence = sequence))?;
        for (one, other, names) in [
            (&settings.resolution, &settings.cell_size, "resolution or cell_size"),
            (&settings.lines, &settings.target_error, "lines or target_error"),
        ] {
            one.as_ref()
                .and(other.as_ref())
                .map_or(Ok(()), |other| Err(source.refusal(other, format!("give {names}, and not both"))))?;
        }
        Ok(())
    }

    pub(super) fn add_models(&self, grid: &mut Grid) -> Result<()> {
        let options: Vec<_> =
            self.document.model.iter().map(|model| self.load_options(model, grid)).collect::<Result<_>>()?;
        let zones: Vec<_> = self.document.zone.iter().map(|zone| self.zone(zone, grid)).collect::<Result<_>>()?;
        for (model, options) in self.document.model.iter().zip(options) {
            self.source.at(&model.file, grid.load(self.source.resolve(model.file.get_ref()), &options))?;
        }
        if grid.objects().all(|(_, object)| object.role() != Role::Positive) {
            return Err(self
                .source
                .fault(0..0, "there is nothing to paint; name a file, as in [[model]] and file = \"hull.obj\""));
        }
        self.document.zone.iter().zip(zones).try_for_each(|(said, zone)| self.source.at(said, grid.add(zone)).map(drop))
    }

    /// The heights `above` and `below` which something lies, if either is given.
    pub(super) fn heights(&self, above: &Option<Said>, below: &Option<Said>, grid: &Grid) -> Result<Option<[f64; 2]>> {
        let low = self.source.take(above, length_in(grid), Ok)?.unwrap_or(f64::NEG_INFINITY);
        let high = self.source.take(below, length_in(grid), Ok)?.unwrap_or(f64::INFINITY);
        match below {
            Some(below) if high <= low => {
                Err(self.source.refusal(below, "nothing is both above and below these heights; swap them"))
            }
            _ => Ok((above.is_some() || below.is_some()).then_some([low, high])),
        }
    }

    /// Two points in the model's unit.
    pub(super) fn two_points(&self, said: &Spanned<Vec<Said>>, grid: &Grid) -> Result<[[f64; 3]; 2]> {
        match &said.get_ref()[..] {
            [a, b] => Ok([self.source.read(a, point_in(grid))?, self.source.read(b, point_in(grid))?]),
            _ => Err(self.source.refusal(said, "give two points, as in [[0, 0, 0], [4, 3, 2]]")),
        }
    }

    fn load_options(&self, model: &Model, grid: &Grid) -> Result<LoadOptions> {
        let chosen = self.document.paint.iter().filter_map(|rule| rule.get_ref().objects.as_ref());
        Ok(LoadOptions {
            role: self.source.take(&model.role, |role| choice(role, &ROLES), Ok)?.unwrap_or_default(),
            unit: self.source.take(&model.unit, values::unit, Ok)?,
            encoding: model.encoding.clone(),
            split: model.split,
            negative: model.negative.0.clone(),
            one_sided: model.one_sided.0.clone(),
            two_sided: model.two_sided.0.clone(),
            separate: chosen.flat_map(|patterns| patterns.get_ref().0.clone()).collect(),
            space_zones: model.space_zones,
            obstructions: model.obstructions,
            insulation: model.insulation,
            keep_axes: model.keep_axes,
            joint_gap: self.source.take(&model.joint_gap, length_in(grid), Ok)?,
            ..LoadOptions::default()
        })
    }

    fn zone(&self, said: &Spanned<Zone>, grid: &Grid) -> Result<Object> {
        let zone = said.get_ref();
        let shape = match (&zone.corners, self.heights(&zone.above, &zone.below, grid)?) {
            (Some(corners), None) => self.two_points(corners, grid).map(|[a, b]| Object::box_zone(a, b))?,
            (None, Some([low, high])) => Object::band_zone(low, high),
            _ => return Err(self.source.refusal(said, "a zone has either a box, or heights under above and below")),
        };
        Ok(self.source.at(said, shape)?.with_name(&zone.name.0))
    }
}

/// Reads a length into a grid's unit.
pub(super) fn length_in(grid: &Grid) -> impl Fn(&str) -> Parsed<f64> + Copy + use<> {
    let unit = grid.unit();
    move |text| Ok(text.parse::<Length>()?.in_unit(unit))
}

/// Reads a point into a grid's unit.
pub(super) fn point_in(grid: &Grid) -> impl Fn(&str) -> Parsed<[f64; 3]> + Copy + use<> {
    let unit = grid.unit();
    move |text| Ok(values::point(text)?.map(|length| length.in_unit(unit)))
}

fn whole<T: FromStr>(text: &str) -> Parsed<T> {
    text.trim().parse().map_err(|_| format!("{text:?} is not a whole number in range"))
}
