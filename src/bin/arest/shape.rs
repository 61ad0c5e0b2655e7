//! `arest shape`.

use std::path::{Path, PathBuf};

use arest::command::schema::Plan;
use arest::command::terminal::{TextTable, area_decimals};
use arest::command::values::{Length, Point, Value};
use arest::{Error, Field, FieldOptions, Grid, Mesh, Query, Result, Role, Solid};
use clap::Args;
use serde_json::json;

use crate::model::{Files, Input, measure};
use crate::terminal::{print, tell, warn, with_progress};

/// The share of the area that may be missing without a warning.
const LOSS: f64 = 0.005;
/// The settings of the methods, none of which runs here.
const UNUSED: [&str; 7] = ["adf-depth", "adf-threshold", "lines", "target-error", "seed", "line-model", "sequence"];

#[derive(Debug, Args)]
#[command(mut_args(|arg| if UNUSED.contains(&arg.get_id().as_str()) { arg.hide(true) } else { arg }))]
pub struct Shape {
    /// A mesh (.obj, .stl, .ply or .glb), voxels (.nrrd), or the field itself (.field), which can be given as a FILE
    #[arg(long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Make the mesh of even triangles, with edges of about this length
    #[arg(long, value_name = "LENGTH", value_parser = Length::read, allow_hyphen_values = true)]
    remesh: Option<Length>,
    /// Reduce the mesh to this many triangles
    #[arg(long, value_name = "TRIANGLES")]
    reduce: Option<usize>,
    /// Give the signed distance from this point to the shape, which is negative inside
    #[arg(long, value_name = "X,Y,Z", value_parser = Point::read, allow_hyphen_values = true)]
    at: Vec<Point>,
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
    /// List every warning, instead of the first few
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    steps: Steps,
    #[command(flatten)]
    model: Files<false>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Field, in the order in which they act")]
struct Steps {
    /// The solid to start from: positive, negative, union, intersection or difference [default: positive]
    #[arg(long, value_parser = Solid::read)]
    solid: Option<Solid>,
    /// Start from the objects with such names instead
    #[arg(long, value_name = "PATTERN", conflicts_with = "solid")]
    only: Vec<String>,
    /// Grow it by this length, or shrink it by a negative one
    #[arg(long, value_name = "LENGTH", value_parser = Length::read, allow_hyphen_values = true)]
    offset: Option<Length>,
    /// Keep a layer of this thickness around it, or inside it if that is negative
    #[arg(long, value_name = "LENGTH", value_parser = Length::read, allow_hyphen_values = true)]
    shell: Option<Length>,
    /// Add a model or a .field
    #[arg(long, value_name = "FILE", value_parser = Input::parser())]
    union: Vec<Input>,
    /// Add it with fillets of this width
    #[arg(long, value_name = "LENGTH", value_parser = Length::read, requires = "union", allow_hyphen_values = true)]
    blend: Option<Length>,
    /// Keep what is also in a model or a .field
    #[arg(long, value_name = "FILE", value_parser = Input::parser())]
    intersect: Vec<Input>,
    /// Take away a model or a .field
    #[arg(long, value_name = "FILE", value_parser = Input::parser())]
    subtract: Vec<Input>,
    /// The spacing of the voxels in a .nrrd [default: the cell size]
    #[arg(long, value_name = "LENGTH", value_parser = Length::read, allow_hyphen_values = true)]
    voxel_size: Option<Length>,
}

type Operation<'a> = &'a dyn Fn(&Field, &Field) -> Result<Field>;
type Meshes = Vec<(String, Mesh)>;
/// Points with their signed distances.
type Samples = Vec<([f64; 3], f64)>;

pub fn run(arguments: &Shape) -> Result<()> {
    arguments.check_outputs()?;
    let (mut grid, mut warnings) = (arguments.model.grid()?, Vec::new());
    let saved = arguments.saved_field()?;
    if saved.is_none() {
        measure(&mut grid, &arguments.model.plan())?;
        warnings = grid.warnings()?;
    }
    let field = (saved.is_some() || arguments.needs_field()).then(|| arguments.field(&grid, saved)).transpose()?;
    let wants_mesh = arguments.is_lightened() || arguments.output.iter().any(|path| is_mesh(path));
    let mut lost = field.as_ref().map_or(0.0, Field::lost_area);
    let meshes = match &field {
        None => as_loaded(&grid)?,
        Some(field) if wants_mesh => {
            let contour = with_progress("Contouring", &field.monitor(), || field.contour())?;
            lost += (contour.area - field.area()).abs();
            vec![("shape".into(), contour.mesh)]
        }
        Some(_) => Vec::new(),
    };
    let meshes = arguments.lightened(meshes, &grid)?;
    let samples = field.as_ref().map_or(Ok(Vec::new()), |field| arguments.samples(field, grid.unit()))?;
    if !arguments.output.is_empty() && field.as_ref().is_some_and(|field| field.area() == 0.0) {
        return Err(Error::InvalidGeometry("nothing is left of the shape, so no file is written".into()));
    }
    for path in &arguments.output {
        let spacing = arguments.steps.voxel_size.map(|size| size.in_unit(grid.unit()));
        match field.as_ref().filter(|_| !is_mesh(path)) {
            Some(field) if has(path, "field") => with_progress("Saving", &field.monitor(), || field.save(path))?,
            Some(field) => with_progress("Sampling", &field.monitor(), || field.voxels(spacing))?.save(path)?,
            None => grid.export_meshes(path, &meshes)?,
        }
    }
    print(&summary(&grid, field.as_ref(), wants_mesh.then_some(&meshes), &samples, arguments.json))?;
    warn(&warnings, arguments.all);
    if let Some(field) = field.filter(|field| lost > LOSS * field.area()) {
        let share = 100.0 * lost / (field.area() + field.lost_area());
        let what = if field.lost_area() > LOSS * field.area() { "the shape" } else { "the mesh" };
        let cure = "use a smaller --cell-size";
        tell(
            "warning",
            &format!("{what} lacks about {share:.1}% of its surface, in parts or gaps too thin for a cell; {cure}"),
        );
    }
    Ok(())
}

impl Shape {
    fn is_lightened(&self) -> bool {
        self.reduce.is_some() || self.remesh.is_some()
    }

    fn operands(&self) -> impl Iterator<Item = &Input> {
        self.steps.union.iter().chain(&self.steps.intersect).chain(&self.steps.subtract)
    }

    /// Only reducing and remeshing can do without one.
    fn needs_field(&self) -> bool {
        let Steps { solid, only, offset, shell, .. } = &self.steps;
        let has_cells = self.model.settings.0.cell_size.is_some() || self.model.settings.0.resolution.is_some();
        let has_steps =
            solid.is_some() || !only.is_empty() || offset.or(*shell).is_some() || self.operands().count() > 0;
        let wants_only_meshes = self.at.is_empty() && self.output.iter().all(|path| is_mesh(path));
        !self.is_lightened() || has_cells || has_steps || !wants_only_meshes
    }

    /// The saved field that stands in place of a model, if there is one.
    fn saved_field(&self) -> Result<Option<&Input>> {
        let saved = self.model.files.iter().find(|input| has(&input.path, "field"));
        let is_alone = self.model.files.len() + self.model.negative.len() + self.steps.only.len() == 1;
        let has_cells = self.model.settings.0.cell_size.is_some() || self.model.settings.0.resolution.is_some();
        if saved.is_some() && (!is_alone || self.steps.solid.is_some() || has_cells) {
            let why = "a saved field is one solid with cells of its own; give it alone, and other files with --union";
            return Err(Error::InvalidArgument(why.into()));
        }
        Ok(saved)
    }

    /// Refuses before any work what could not be written, or would be written over an input.
    fn check_outputs(&self) -> Result<()> {
        for path in &self.output {
            let refusal = |why: &str| Err(Error::InvalidArgument(format!("{}: {why}", path.display())));
            let mut inputs = self.model.files.iter().chain(&self.model.negative).chain(self.operands());
            if !(is_mesh(path) || has(path, "field") || has(path, "nrrd")) {
                return refusal(
                    "the extension names no format for a shape; use .obj, .stl, .ply, .glb, .nrrd or .field",
                );
            }
            let is_same =
                |input: &Input| input.path.is_file() && same_file::is_same_file(&input.path, path).unwrap_or(false);
            if path.is_file() && inputs.any(is_same) {
                return refusal("writing here would overwrite an input; choose another name");
            }
        }
        Ok(())
    }

    fn field(&self, grid: &Grid, saved: Option<&Input>) -> Result<Field> {
        let (steps, length) = (&self.steps, |length: Length| length.in_unit(grid.unit()));
        let mut options = FieldOptions::default();
        options.solid = steps.solid.unwrap_or(Solid::Positive);
        for pattern in &steps.only {
            let known = options.objects.len();
            options.objects.extend(grid.objects_named(pattern));
            if options.objects.len() == known {
                return Err(Error::NotFound(format!(
                    "the pattern {pattern:?} matches no object; put * for the text around it"
                )));
            }
        }
        let mut field = match saved {
            Some(input) => self.operand(input)?,
            None => with_progress("Uniting", &grid.monitor(), || grid.field(&options))?,
        };
        let mut apply = |label, step: &dyn Fn(&Field) -> Result<Field>| {
            with_progress(label, &field.monitor(), || step(&field)).map(|result| field = result)
        };
        steps.offset.map(|by| apply("Offsetting", &|field| field.offset(length(by)))).transpose()?;
        steps.shell.map(|by| apply("Offsetting", &|field| field.shell(length(by)))).transpose()?;
        let unite = |a: &Field, b: &Field| steps.blend.map_or_else(|| a.union(b), |width| a.blend(b, length(width)));
        let operations: [Operation; 3] = [&unite, &Field::intersection, &Field::difference];
        for (inputs, operation) in [&steps.union, &steps.intersect, &steps.subtract].into_iter().zip(operations) {
            for input in inputs {
                let other = self.operand(input)?;
                apply("Combining", &|field| operation(field, &other))?;
            }
        }
        Ok(field)
    }

    /// A saved field, or the field of a file's positive solid.
    fn operand(&self, input: &Input) -> Result<Field> {
        let mut grid = self.model.grid()?;
        if has(&input.path, "field") {
            return with_progress("Reading", &grid.monitor(), || grid.load_field(&input.path));
        }
        measure(&mut grid, &Plan { model: vec![self.model.other(input, Role::Positive).into()], ..Plan::default() })?;
        warn(&grid.warnings()?, self.all);
        with_progress("Uniting", &grid.monitor(), || grid.field(&FieldOptions::default()))
    }

    /// The points that were asked for and their distances, in metres.
    fn samples(&self, field: &Field, unit: f64) -> Result<Samples> {
        if self.at.is_empty() {
            return Ok(Vec::new());
        }
        if field.area() == 0.0 {
            return Err(Error::InvalidGeometry("nothing is left of the shape, so there is no distance to it".into()));
        }
        let points: Vec<_> = self.at.iter().map(|point| point.in_unit(unit)).collect();
        let distances = with_progress("Sampling", &field.monitor(), || field.distances(&points))?;
        Ok(points.iter().zip(distances).map(|(point, distance)| (point.map(|x| x * unit), distance * unit)).collect())
    }

    /// Remeshes, and then reduces each mesh to its share of the triangles that are left.
    fn lightened(&self, mut meshes: Meshes, grid: &Grid) -> Result<Meshes> {
        if let Some(edge) = self.remesh {
            for (_, mesh) in &mut meshes {
                *mesh = with_progress("Remeshing", &grid.monitor(), || grid.remesh(mesh, edge.in_unit(grid.unit())))?;
            }
        }
        let Some(asked) = self.reduce else { return Ok(meshes) };
        let (mut wanted, mut left) = (asked, triangles(&meshes));
        // The small ones go first, since they may need more than their share.
        let mut by_size: Vec<_> = meshes.iter_mut().map(|(_, mesh)| mesh).collect();
        by_size.sort_by_key(|mesh| mesh.triangles().len());
        for mesh in by_size {
            let count = mesh.triangles().len();
            let share = (wanted as f64 * count as f64 / left as f64).round() as usize;
            *mesh = with_progress("Reducing", &grid.monitor(), || grid.reduce(mesh, share.max(asked.min(1))))?;
            (wanted, left) = (wanted.saturating_sub(mesh.triangles().len()), left - count);
        }
        if triangles(&meshes) > asked {
            tell("warning", &format!("the borders and sharp edges need {} triangles, not {asked}", triangles(&meshes)));
        }
        Ok(meshes)
    }
}

/// The positive objects, each where it stands.
fn as_loaded(grid: &Grid) -> Result<Meshes> {
    let placed = |(id, object): (_, &arest::Object)| {
        let Some(mesh) = object.as_mesh() else {
            let surface = grid.surface(Query::gross().object(id))?;
            return Ok((object.name().into(), Mesh::new(surface.vertices, surface.triangles)?));
        };
        let [x, y, z] = object.transform().to_rows().map(|[a, b, c, _]| glam::DVec3::new(a, b, c));
        let turned = |&[a, b, c]: &[u32; 3]| if x.cross(y).dot(z) < 0.0 { [a, c, b] } else { [a, b, c] };
        let vertices = mesh.vertices().iter().map(|&vertex| object.transform().apply(vertex)).collect();
        Ok((object.name().into(), Mesh::new(vertices, mesh.triangles().iter().map(turned).collect())?))
    };
    grid.objects().filter(|(_, object)| object.role() == Role::Positive).map(placed).collect()
}

fn summary(grid: &Grid, field: Option<&Field>, meshes: Option<&Meshes>, samples: &Samples, as_json: bool) -> String {
    let (unit, mut text, mut report) = (grid.unit(), String::new(), json!({}));
    if let Some(field) = field {
        let (area, volume) = (field.area() * unit.powi(2), field.volume() * unit.powi(3));
        let decimals = area_decimals(area);
        text = format!("Area        {area:.decimals$} m²\nVolume      {volume:.*} m³\n", decimals + 1);
        report = json!({
            "area": field.area() * unit.powi(2),
            "volume": field.volume() * unit.powi(3),
            "lost_area": field.lost_area() * unit.powi(2),
            "cell_size": field.cell_size() * unit,
        });
    }
    if let Some(count) = meshes.map(triangles) {
        text += &format!("Triangles   {count}\n");
        report["triangles"] = json!(count);
    }
    if !samples.is_empty() {
        let mut table = TextTable::new(["Point, m", "Distance m"].map(String::from));
        for ([x, y, z], distance) in samples {
            table.row([format!("{x:.4}, {y:.4}, {z:.4}"), format!("{distance:.4}")]);
        }
        text += &format!("\n{}\n", table.text().trim_end());
        report["points"] =
            samples.iter().map(|(point, distance)| json!({"point": point, "distance": distance})).collect();
    }
    if as_json { format!("{report:#}\n") } else { text }
}

fn triangles(meshes: &Meshes) -> usize {
    meshes.iter().map(|(_, mesh)| mesh.triangles().len()).sum()
}

fn is_mesh(path: &Path) -> bool {
    ["obj", "stl", "ply", "glb"].into_iter().any(|extension| has(path, extension))
}

fn has(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}
