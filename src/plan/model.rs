//! A plan's settings, files, zones and tanks.

use std::path::PathBuf;

use super::given::Given;
use super::options::Model;
use super::schema::{self, Plan, Zone};
use super::values::{Closure, Length};
use crate::{Error, Grid, LoadOptions, Method, Object, Result, Role, Tank};

impl Plan {
    /// Takes its settings, and the coatings that it gives to places. None needs the files.
    pub fn configure(&self, grid: &mut Grid) -> Result<()> {
        let (source, settings) = (&self.source, &self.settings);
        source.path.iter().for_each(|path| grid.protect(path));
        self.add_coatings(grid)?;
        let metres = source.maybe(&settings.unit)?.map_or(grid.unit(), |unit| unit.0);
        settings.apply(grid, metres, source)?;
        let both = |names| format!("give {names}; one cannot be used with the other");
        if let (Some(_), Some(size)) = (&settings.resolution, &settings.cell_size) {
            return Err(source.refusal(size, both("resolution or cell_size")));
        }
        if let (Some(_), Some(error)) = (&settings.lines, &settings.target_error) {
            return Err(source.refusal(error, both("lines or target_error")));
        }
        if let Some(width) = settings.hold_back.as_ref().filter(|_| grid.block_key().is_none() && grid.ends().is_none())
        {
            return Err(
                source.refusal(width, "a hold-back is measured from where blocks are joined; give blocks or ends too")
            );
        }
        self.assign_places(grid)
    }

    /// Adds its files, zones and closures.
    pub fn load(&self, grid: &mut Grid) -> Result<()> {
        let source = &self.source;
        if let Some(path) = self.more.contents.keys().find(|path| !self.inputs().contains(path)) {
            return Err(Error::InvalidArgument(format!("{} is none of the job's models", path.display())));
        }
        let mut models = Vec::new();
        for given in &self.model {
            let model = source.get(given)?;
            let lack = || source.locate(Some(given.start()..given.start()), Error::Format("missing key `file`".into()));
            models.push((model.file.as_ref().ok_or_else(lack)?, self.load_options(model, grid)?));
        }
        let shapes: Vec<_> = self.zone.iter().map(|zone| self.shape(zone, grid)).collect::<Result<_>>()?;
        models.iter().try_for_each(|(file, options)| source.with(file, |path| self.load_file(grid, path, options)))?;
        for (given, shape) in self.zone.iter().zip(shapes) {
            source.with(given, |zone| match (shape, &zone.file) {
                (None, Some(model @ Model { file: Some(file), .. })) => {
                    let options = self.load_options(model, grid)?;
                    self.load_file(grid, source.get(file)?, &options)
                }
                (shape, _) => {
                    shape.map_or(Ok(()), |shape| self.of_zone(shape.name().into(), grid.add(shape).map(drop)))
                }
            })?;
        }
        let first = models.first().map(|(_, options)| options.clone()).unwrap_or_default();
        let options = LoadOptions { role: Role::Closure, keep_axes: first.keep_axes, ..LoadOptions::default() };
        self.settings.closure.0.iter().try_for_each(|given| {
            source.with(given, |closure| match closure {
                Closure::File(path) => self.load_file(grid, path, &options),
                Closure::Box(corners) => {
                    let [a, b] = corners.in_unit(grid.unit());
                    grid.add(Object::box_zone(a, b)?.with_role(Role::Closure).with_name("closure")).map(drop)
                }
            })
        })
    }

    /// The files that it loads.
    pub(super) fn inputs(&self) -> Vec<PathBuf> {
        let zones = self.zone.iter().filter_map(|zone| zone.value()?.file.as_ref());
        let models = self.model.iter().filter_map(Given::value).chain(zones);
        let closures = self.settings.closure.0.iter().filter_map(|given| match given.value()? {
            Closure::File(path) => Some(path),
            Closure::Box(_) => None,
        });
        let paths = models.filter_map(|model| model.file.as_ref()?.value()).chain(closures);
        paths.map(|path| self.source.resolve(path)).collect()
    }

    /// Names the tanks of a computed grid. Ends that enclose nothing and points in no tank are refused by their lines.
    pub(super) fn add_tanks(&self, grid: &mut Grid) -> Result<()> {
        let (source, metres) = (&self.source, grid.unit());
        if let Some(ends) = self.settings.ends.as_ref().filter(|_| grid.method() == Ok(Method::Exact)) {
            source.with(ends, |_| grid.end_positions())?;
        }
        let tank = |said: &schema::Tank| {
            let name = source.get(&said.name)?;
            let points = source.all(&said.points)?.into_iter().map(|point| point.in_unit(metres));
            match (&said.zone, points.len()) {
                (None, 1..) => Ok(Tank::around(name, points)),
                (Some(zone), 0) => {
                    let zones = grid.objects_named(source.get(zone)?);
                    match Vec::from_iter(zones.filter(|&id| grid.object(id).is_ok_and(|own| own.role() == Role::Zone)))
                        [..]
                    {
                        [id] => Ok(Tank::in_zone(name, id)),
                        ref ids => {
                            Err(source.refusal(zone, format!("a tank has one zone, and this selects {}", ids.len())))
                        }
                    }
                }
                _ => Err(source.refusal(&said.name, "a tank has either points or a zone")),
            }
        };
        let tanks: Vec<Tank> = self.tank.iter().map(|given| tank(source.get(given)?)).collect::<Result<_>>()?;
        if tanks.is_empty() {
            return Ok(());
        }
        let outcome = grid.set_tanks(tanks.clone()).and_then(|()| grid.compute()).and_then(|()| grid.tanks());
        outcome.map(drop).or_else(|error| {
            // The error names its tank.
            let names = |tank: &Tank| error.to_string().contains(&format!("{:?}", tank.name));
            tanks
                .iter()
                .rposition(names)
                .map_or(Err(error.clone()), |at| source.with(&self.tank[at], |_| Err(error.clone())))
        })
    }

    /// The heights `above` and `below` which something lies, if either is given.
    pub(super) fn heights(&self, [above, below]: [&Option<Given<Length>>; 2], metres: f64) -> Result<Option<[f64; 2]>> {
        let height = |given| Ok::<_, Error>(self.source.maybe(given)?.map(|height: Length| height.in_unit(metres)));
        let (low, high) = (height(above)?.unwrap_or(f64::NEG_INFINITY), height(below)?.unwrap_or(f64::INFINITY));
        match below {
            Some(below) if high <= low => {
                Err(self.source.refusal(below, "nothing is both above and below these heights; swap them"))
            }
            _ => Ok((above.is_some() || below.is_some()).then_some([low, high])),
        }
    }

    fn load_options(&self, model: &Model, grid: &Grid) -> Result<LoadOptions> {
        let mut options = LoadOptions::default();
        model.apply(&mut options, grid.unit(), &self.source)?;
        if options.role.hides() {
            options.leave_out.extend(self.source.all(&self.settings.leave_out)?);
            let chosen = self.paint.iter().filter_map(|rule| rule.value()?.objects.as_ref()).flat_map(|many| &many.0);
            let assigned = self.more.assignments.iter().map(|own| &own.1);
            options.separate = chosen.filter_map(Given::value).chain(assigned).cloned().collect();
        }
        Ok(options)
    }

    fn load_file(&self, grid: &mut Grid, path: &std::path::Path, options: &LoadOptions) -> Result<()> {
        let path = self.source.resolve(path);
        let Some(bytes) = self.more.contents.get(&path) else { return grid.load(&path, options).map(drop) };
        if options.unit.is_some() {
            return Err(Error::InvalidArgument(format!("{} states its own unit; give none", path.display())));
        }
        grid.protect(&path);
        grid.load_bytes(bytes, &path.to_string_lossy(), &LoadOptions { keep_axes: true, ..options.clone() }).map(drop)
    }

    /// That of a zone, unless it is a file's.
    fn shape(&self, given: &Given<Zone>, grid: &Grid) -> Result<Option<Object>> {
        let (source, zone) = (&self.source, self.source.get(given)?);
        let name = source.get(&zone.name)?;
        let heights = self.of_zone(name.clone(), self.heights([&zone.above, &zone.below], grid.unit()))?;
        let shape = match (source.maybe(&zone.corners)?.map(|corners| corners.in_unit(grid.unit())), heights) {
            _ if zone.file.is_some() => return Ok(None),
            (Some([a, b]), None) => Object::box_zone(a, b),
            (None, Some([low, high])) => Object::band_zone(low, high),
            // The command's `--zone all=:` has no height.
            (None, None) if self.format.is_none() => Object::band_zone(f64::NEG_INFINITY, f64::INFINITY),
            _ => return Err(source.refusal(given, "a zone has either a box, or heights under above and below")),
        };
        source.with(given, |_| self.of_zone(name.clone(), shape.map(|shape| Some(shape.with_name(name)))))
    }

    /// An option has no line, so a refusal names its zone.
    fn of_zone<T>(&self, name: String, outcome: Result<T>) -> Result<T> {
        outcome.map_err(|error| match error {
            Error::InvalidGeometry(why) | Error::InvalidArgument(why) if self.format.is_none() => {
                Error::InvalidArgument(format!("zone {name:?}: {why}"))
            }
            other => other,
        })
    }
}
