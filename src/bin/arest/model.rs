//! Building the grid that the options describe.

use arest::{AdfSettings, Coating, CoatingId, CroftonSettings, Error, Grid, LoadOptions, Object, Result, Role};

use crate::arguments::{Model, Settings, Takeoff};
use crate::terminal::with_progress;
use crate::values::{Input, Length, Place, Zone};

/// An empty grid with every setting, so that a wrong one is refused before any file is read.
pub fn configured(model: &Model, settings: &Settings) -> Result<Grid> {
    let (mut grid, length) = (Grid::new(), |length: Length| length.in_unit(model.unit));
    grid.set_unit(model.unit)?;
    grid.set_up(model.up)?;
    model.tolerance.map(|tolerance| grid.set_tolerance(length(tolerance))).transpose()?;
    grid.set_faceted(model.faceted);
    model.curve_angle.map(|degrees| grid.set_curve_angle(degrees)).transpose()?;
    grid.set_rounding(model.rounding.map(length))?;
    settings.resolution.map(|cells| grid.set_resolution(cells)).transpose()?;
    settings.cell_size.map(|size| grid.set_cell_size(length(size))).transpose()?;
    let mut adf = AdfSettings::default();
    adf.max_depth = settings.adf_depth.unwrap_or(adf.max_depth);
    adf.threshold = settings.adf_threshold.map(length);
    grid.set_adf(adf)?;
    let mut crofton = CroftonSettings::default();
    (crofton.model, crofton.sequence) = (settings.line_model, settings.sequence);
    (crofton.seed, crofton.lines) = (settings.seed, settings.lines);
    crofton.target_error = settings.target_error.unwrap_or(crofton.target_error);
    grid.set_crofton(crofton)?;
    grid.set_threads(settings.threads.unwrap_or(0))?;
    grid.set_memory_limit(settings.memory_limit.unwrap_or(0));
    Ok(grid)
}

/// Adds the settings of the take-off, and the coatings with their places. None needs the files.
pub fn configure_takeoff(grid: &mut Grid, takeoff: &Takeoff) -> Result<()> {
    let unit = grid.unit();
    grid.set_opening(takeoff.opening.map(|diameter| diameter.in_unit(unit)))?;
    grid.set_clearance(takeoff.clearance.map(|length| length.in_unit(unit)))?;
    takeoff.facing_angle.map(|degrees| grid.set_facing_angle(degrees)).transpose()?;
    takeoff.crease_angle.map(|degrees| grid.set_crease_angle(degrees)).transpose()?;
    for coating in &takeoff.coating {
        if grid.coatings().any(|(_, known)| known.name == coating.name) {
            let cure = "give all its coats in one --coating, with commas between them";
            return Err(Error::InvalidArgument(format!("the coating {:?} is given twice; {cure}", coating.name)));
        }
        grid.add_coating(coating.clone())?;
    }
    if let Some(volume) = takeoff.bare_below {
        let bare = coating_named(grid, "bare").or_else(|_| grid.add_coating(Coating::new("bare", [])))?;
        if !grid.coating(bare)?.coats.is_empty() {
            let why = "--bare-below uses the coating \"bare\", which has been given coats; rename that one";
            return Err(Error::InvalidArgument(why.into()));
        }
        grid.set_place_coating(Place::Below(volume).in_unit(unit), bare)?;
    }
    for (name, place) in &takeoff.assign_space {
        if matches!(place, Place::Unreachable) && takeoff.clearance.is_none() {
            return Err(Error::InvalidArgument(format!("{name}=unreachable needs a clearance; add --clearance")));
        }
        grid.set_place_coating(place.in_unit(unit), coating_named(grid, name)?)?;
    }
    Ok(())
}

/// Loads the files. `assignments` will choose from their objects.
pub fn add_objects(grid: &mut Grid, model: &Model, assignments: &[(String, String)]) -> Result<()> {
    let mut options = LoadOptions::default();
    (options.encoding, options.split, options.keep_axes) = (model.encoding.clone(), model.split, model.keep_axes);
    (options.obstructions, options.insulation) = (model.obstructions, model.insulation);
    options.space_zones = (model.space_zones || model.no_space_zones).then_some(model.space_zones);
    options.joint_gap = model.joint_gap.map(|gap| gap.in_unit(model.unit));
    options.separate = assignments.iter().map(|(_, pattern)| pattern.clone()).collect();
    options.negative.clone_from(&model.negative_name);
    options.one_sided.clone_from(&model.one_sided);
    options.two_sided.clone_from(&model.two_sided);
    model.files.iter().try_for_each(|input| load(grid, input, Role::Positive, &options))?;
    model.negative.iter().try_for_each(|input| load(grid, input, Role::Negative, &options))
}

/// Adds the zones, in the order in which they were given, and gives objects and zones their coatings.
pub fn add_takeoff(grid: &mut Grid, model: &Model, takeoff: &Takeoff) -> Result<()> {
    let (mut options, length) = (LoadOptions::default(), |length: Length| length.in_unit(model.unit));
    (options.encoding, options.keep_axes) = (model.encoding.clone(), model.keep_axes);
    for zone in &takeoff.zone {
        let (name, shape) = match zone {
            Zone::File(input) => {
                load(grid, input, Role::Zone, &options)?;
                continue;
            }
            Zone::Box(name, [a, b]) => (name, Object::box_zone(a.map(length), b.map(length))),
            Zone::Band(name, [low, high]) => {
                (name, Object::band_zone(low.map_or(f64::NEG_INFINITY, length), high.map_or(f64::INFINITY, length)))
            }
        };
        shape.and_then(|shape| grid.add(shape.with_name(name))).map_err(|error| match error {
            Error::InvalidGeometry(why) => Error::InvalidArgument(format!("zone {name:?}: {why}")),
            other => other,
        })?;
    }
    takeoff.assign.iter().try_for_each(|(coating, pattern)| assign(grid, coating, pattern))
}

fn load(grid: &mut Grid, input: &Input, role: Role, options: &LoadOptions) -> Result<()> {
    let mut options = options.clone();
    (options.role, options.unit) = (role, input.unit);
    with_progress("Reading", &grid.monitor(), || grid.load(&input.path, &options)).map(drop)
}

fn coating_named(grid: &Grid, name: &str) -> Result<CoatingId> {
    let unknown = || Error::NotFound(format!("there is no coating {name:?}; give its coats with --coating"));
    grid.coatings().find(|(_, coating)| coating.name == name).map(|(id, _)| id).ok_or_else(unknown)
}

fn assign(grid: &mut Grid, name: &str, pattern: &str) -> Result<()> {
    let coating = coating_named(grid, name)?;
    let chosen: Vec<_> = grid.objects_named(pattern).collect();
    if chosen.is_empty() {
        let cure = "put * for the text around it";
        return Err(Error::NotFound(format!("the pattern {pattern:?} matches no object's or zone's name; {cure}")));
    }
    chosen.into_iter().try_for_each(|id| grid.set_coating(id, coating))
}
