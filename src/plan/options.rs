//! Every option that the command and a job file share, declared once: its name, its value, its help and its effect.
//!
//! The name is the job's key and, with hyphens, the command's flag. Lengths come with the `metres` of the model's unit.

use std::path::PathBuf;

use serde::Deserialize;

use super::given::{Given, Many};
use super::source::Source;
use super::values::{self, *};
use crate::{AdfSettings, Coating, CroftonSettings, Ends, Error, Grid, LineModel, LoadOptions, Method, Object, Place};
use crate::{ReportOptions, Result, Role, Sequence};

/// What the command needs to know of an option of `T`.
pub struct Declared<T> {
    pub name: &'static str,
    /// Another flag than its name, or an empty one if the command has none.
    pub flag: Option<&'static str>,
    pub heading: &'static str,
    pub help: &'static str,
    /// What its value is called. A switch has none.
    pub form: &'static str,
    pub is_list: bool,
    pub set: fn(&mut T, &str) -> Parsed<()>,
}

/// A struct of options.
pub trait Options: Default + Sized + 'static {
    const ALL: &[Declared<Self>];
}

type One<T> = Option<Given<T>>;

/// [`One`] or [`Many`].
trait Field {
    type Item: Value;
    const IS_LIST: bool;
    fn put(&mut self, value: Self::Item);
    fn items(&self) -> &[Given<Self::Item>];
}

impl<T: Value> Field for One<T> {
    type Item = T;
    const IS_LIST: bool = false;

    fn put(&mut self, value: T) {
        *self = Some(value.into());
    }

    fn items(&self) -> &[Given<T>] {
        self.as_slice()
    }
}

impl<T: Value> Field for Many<T> {
    type Item = T;
    const IS_LIST: bool = true;

    fn put(&mut self, value: T) {
        self.0.push(value.into());
    }

    fn items(&self) -> &[Given<T>] {
        &self.0
    }
}

/// Declares a struct of options. An entry is `name "FORM" as "flag": Type => effect`, where the form and the flag may
/// be left out. The effect runs for each value, which it knows by the option's name.
macro_rules! options {
    (
        $(#[$doc:meta])* $options:ident($target:ident: $acted_on:ty, $metres:ident, $source:ident)
        $($heading:literal {
            $($(#[doc = $help:literal])* $name:ident $($form:literal)? $(as $flag:literal)?: $field:ty => $effect:expr;)*
        })*
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default, Deserialize)]
        #[serde(deny_unknown_fields, default)]
        pub struct $options {
            $($(pub $name: $field,)*)*
        }

        impl Options for $options {
            const ALL: &[Declared<Self>] = &[$($(Declared {
                name: stringify!($name),
                flag: [$(Some($flag),)? None][0],
                heading: $heading,
                help: concat!($($help),*),
                form: [$($form,)? <$field as Field>::Item::FORM][0],
                is_list: <$field>::IS_LIST,
                set: |all, text| Value::read(text).map(|value| all.$name.put(value)),
            },)*)*];
        }

        impl $options {
            /// Gives each option its effect, in the order in which they are declared.
            #[allow(unused_variables, clippy::let_unit_value, clippy::unit_arg, reason = "effects differ")]
            pub(super) fn apply(&self, $target: &mut $acted_on, $metres: f64, $source: &Source) -> Result<()> {
                $($(for given in self.$name.items() {
                    $source.with(given, |value| {
                        let $name = value.clone();
                        let _ = $effect;
                        Ok(())
                    })?;
                })*)*
                Ok(())
            }
        }
    };
}

options! {
    /// A job's `[settings]`. What is not set stays as it is in the grid.
    Settings(grid: Grid, metres, source)
    "Model" {
        /// The model's unit: that of files which have none, of bare lengths and of exports [default: m]
        unit: One<Unit> => grid.set_unit(unit.0)?;
        /// The direction that is up: an axis such as y or -z, or X,Y,Z [default: z]
        up: One<Direction> => grid.set_up(up.0)?;
        /// The widest gap that is too narrow to paint [default: 0.1mm]
        tolerance: One<Length> => grid.set_tolerance(tolerance.in_unit(metres))?;
        /// Take every facet as given. By default, parts that follow one curve from opposite sides are in contact
        faceted: One<bool> => grid.set_faceted(faceted);
        /// How far neighbouring facets may turn and still be a curve's, up to 61 [default: 30]
        curve_angle "DEGREES": One<f64> => grid.set_curve_angle(curve_angle)?;
        /// The step that the coordinates were rounded to, or 0 if they are exact [default: found from the coordinates]
        rounding: One<Length> => grid.set_rounding(rounding.in_unit(metres))?;
        /// Leave the objects with such names out, of every file
        leave_out "PATTERN": Many<String> => ();
    }
    "Take-off" {
        /// exact, grid, adf, crofton or field [default: grid if a resolution or a cell size is given, or else exact]
        method: One<Method> => grid.set_method(method);
        /// List the spaces, taking as closed whatever a ball of this diameter cannot pass
        opening: One<Length> => grid.set_opening(Some(opening.in_unit(metres)))?;
        /// Close a block's air with two planes across an axis, as in x, or x=0:12m with their positions
        ends: One<EndPlanes> => {
            let [low, high] = ends.1.map(|at| at.map(|at| at.in_unit(metres)));
            grid.set_ends(Some(Ends::across(ends.0).between(low, high)))?
        };
        /// Stop air, and hide nothing, with a box between two points or with the meshes of a file
        closure: Many<Closure> => if let Closure::Box(corners) = closure {
            let [a, b] = corners.in_unit(metres);
            // A file of closures is loaded with the models.
            Object::box_zone(a, b).map(drop).map_err(|why| Error::InvalidArgument(format!("a closure: {why}")))?
        };
        /// Give the paint that is out of reach: with no free line of this length within 60° of its normal
        clearance: One<Length> => grid.set_clearance(Some(clearance.in_unit(metres)))?;
        /// How far a normal may be from the vertical for its face to be up or down [default: 45]
        facing_angle "DEGREES": One<f64> => grid.set_facing_angle(facing_angle)?;
        /// How far two faces have to turn to make an edge or a fillet [default: 40]
        crease_angle "DEGREES": One<f64> => grid.set_crease_angle(crease_angle)?;
        /// Make a block of the objects with one value of a key: an attribute, name, file, assembly or assembly:LEVEL
        blocks "KEY": One<String> => grid.set_blocks(Some(&blocks))?;
        /// Give the paint within this distance of where blocks are joined, or of the ends
        hold_back: One<Length> => grid.set_hold_back(Some(hold_back.in_unit(metres)))?;
        /// Give the paint in bores: the insides of pipes and hollow sections
        bores: One<bool> => ();
        /// Leave the bores bare
        bare_bores: One<bool> => if bare_bores { leave_bare(grid, Place::Bores)? };
        /// Leave bare every enclosed space of less than this volume, such as 1m3 or 50l: the insides of hollow sections
        bare_below: One<Volume> => leave_bare(grid, Place::EnclosedBelow(bare_below.in_unit(metres)))?;
    }
    "Files to write" {
        /// A copy of the model's IFC file, in which each element has its paint area, system, litres and lengths
        annotate: One<PathBuf> => ();
    }
    "Methods and resources" {
        /// Grid: the cells across the model, as N or NX,NY,NZ
        resolution: One<Resolution> => grid.set_resolution(resolution.0)?;
        /// Grid: the length of a cell
        cell_size: One<Length> => grid.set_cell_size(cell_size.in_unit(metres))?;
        /// ADF: the most levels of an object's octree
        adf_depth: One<u32> => grid.set_adf(AdfSettings { max_depth: adf_depth, ..grid.settings().adf })?;
        /// ADF: the error in distance at which a cell is split
        adf_threshold: One<Length> =>
            grid.set_adf(AdfSettings { threshold: Some(adf_threshold.in_unit(metres)), ..grid.settings().adf })?;
        /// Crofton: about how many lines to draw
        lines: One<u64> => grid.set_crofton(CroftonSettings { lines: Some(lines), ..grid.settings().crofton })?;
        /// Crofton: draw lines until two standard errors are this share of the area [default: 0.2%]
        target_error: One<Share> =>
            grid.set_crofton(CroftonSettings { target_error: target_error.0, ..grid.settings().crofton })?;
        /// Crofton: another seed gives an independent estimate [default: 0]
        seed: One<u64> => grid.set_crofton(CroftonSettings { seed, ..grid.settings().crofton })?;
        /// Crofton: chord or tangent [default: chord]
        line_model: One<LineModel> =>
            grid.set_crofton(CroftonSettings { model: line_model, ..grid.settings().crofton })?;
        /// Crofton: sobol or random [default: sobol]
        sequence: One<Sequence> => grid.set_crofton(CroftonSettings { sequence, ..grid.settings().crofton })?;
        /// The number of threads [default: one for each core]
        threads: One<usize> => grid.set_threads(threads)?;
        /// Refuse work that needs more memory, as in 4GB [default: three quarters of the machine's or the container's]
        memory_limit: One<Bytes> => grid.set_memory_limit(memory_limit.0);
    }
}

options! {
    /// A job's `[[model]]`: one file, and how it is read.
    Model(load: LoadOptions, metres, source)
    "Model" {
        file as "": One<PathBuf> => ();
        unit as "": One<Unit> => load.unit = Some(unit.0);
        role as "": One<Role> => load.role = role;
        leave_out as "": Many<String> => load.leave_out.push(leave_out);
        /// Take the objects with such names as negative
        negative "PATTERN" as "negative-name": Many<String> => load.negative.push(negative);
        /// Take the objects with such names as sheets, painted on their front
        one_sided "PATTERN": Many<String> => load.one_sided.push(one_sided);
        /// Take the objects with such names as sheets, painted on both sides
        two_sided "PATTERN": Many<String> => load.two_sided.push(two_sided);
        /// Make an object of each connected part
        split: One<bool> => load.split = split;
        /// Take an IFC file's spaces as zones, as an OCX file's compartments are
        space_zones: One<bool> => load.space_zones = Some(space_zones);
        /// The widest gap between an OCX file's parts that is closed as a joint, up to 50mm [default: 2.5mm]
        joint_gap: One<Length> => load.joint_gap = Some(joint_gap.in_unit(metres));
        /// Let an RVM file's obstruction volumes hide what they cover
        obstructions: One<bool> => load.obstructions = obstructions;
        /// Let an RVM file's insulation volumes hide what they cover
        insulation: One<bool> => load.insulation = insulation;
        /// Take a glTF's axes as they are, instead of turning its Y up
        keep_axes: One<bool> => load.keep_axes = keep_axes;
        /// The encoding of names that are not in Unicode, such as windows-1251 or shift_jis
        encoding "LABEL": One<String> => load.encoding = Some(encoding);
    }
}

options! {
    /// A job's `[report]`.
    Report(report: ReportOptions, metres, source)
    "Take-off" {
        /// List every space: each connected body of air, its volume and the paint that it touches
        spaces: One<bool> => report.spaces = spaces;
        /// Give the paint that the air around this point touches
        points as "space": Many<Point> => report.points.push(points.in_unit(metres));
        /// Give the width and the place of the tightest spot on the widest way between two points
        leaks as "leak": Many<TwoPoints> => report.leaks.push(leaks.in_unit(metres));
        /// Give the lengths of free edges, fillet joints and butt joints, and the joints by pair of objects
        lengths: One<bool> => report.lengths = lengths;
        /// Sum the objects by assembly or by another key, or by two at once, as in profile+material
        group_by "KEY": Many<String> => report.group_by.push(group_by);
        /// Give the areas of the five solids: positive, negative, union, intersection and difference
        solids: One<bool> => report.solids = solids;
        /// Give each object's volume and centroid, as it is before anything is hidden
        volumes: One<bool> => report.volumes = volumes;
        bores as "": One<bool> => report.bores = bores;
    }
    "Files to write" {
        files as "": Many<PathBuf> => ();
        /// Write CSV with commas in its numbers and semicolons between its cells
        decimal_comma: One<bool> => report.decimal_comma = decimal_comma;
        /// Leave the 3D view out of a page, for a reader who should not have the model
        without_geometry: One<bool> => report.without_geometry = without_geometry;
        /// The revision that the reports state
        revision: One<String> => report.revision = revision;
        /// The date that the reports state
        date: One<String> => report.date = date;
        /// The currency of the prices, which the reports state
        currency: One<String> => report.currency = currency;
    }
}

fn leave_bare(grid: &mut Grid, place: Place) -> Result<()> {
    let known = grid.coatings().find(|(_, coating)| coating.name == values::BARE).map(|(id, _)| id);
    let bare = known.map_or_else(|| grid.add_coating(Coating::new(values::BARE, [])), Ok)?;
    if !grid.coating(bare)?.coats.is_empty() {
        let why = "what is left bare gets the coating \"bare\", which has been given coats; rename that one";
        return Err(Error::InvalidArgument(why.into()));
    }
    grid.set_place_coating(place, bare)
}
