//! Writing surfaces as coloured meshes.

use std::collections::BTreeMap;
use std::path::Path;

use glam::DVec3;

use crate::air::{Reach, SpaceId};
use crate::error::{Error, Result};
use crate::field::Solid;
use crate::grid::{Grid, y_to};
use crate::io::colour::{self, Colour};
use crate::io::{Draft, Group, MeshFormat, draft_mesh, write_lines};
use crate::scene::Role;
use crate::surface::Crease;
use crate::takeoff::{Label, Query, Selection, Surface};
use crate::work::{check_headroom, try_with_capacity};

/// What a mesh file shows. All but [`Solid`](Self::Solid) need the exact method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Export {
    /// The painted surface, the hidden surface and the negative objects, in three colours.
    #[default]
    Model,
    /// The painted surface.
    Paint,
    /// The hidden surface.
    Hidden,
    /// The painted surface, with a colour for each zone. Where zones overlap, the one added last shows.
    ByZone,
    /// The painted surface, with a colour for each coating.
    ByCoating,
    /// The contour of a solid.
    Solid(Solid),
    /// The painted surface, with a colour for each space.
    BySpace,
    /// The painted surface within reach and out of it, in two colours. It needs a clearance.
    ByReach,
    /// The painted surface that is out of reach. It needs a clearance.
    OutOfReach,
    /// The edges and joints as lines, in an object for each kind. Only `.obj` can hold them.
    Lines,
    /// The painted surface, with a colour for each block.
    ByBlock,
    /// The painted surface that is held back and that is not, in two colours. It needs a hold-back.
    ByHoldBack,
}

impl Grid {
    /// Writes a mesh file in the format that its extension names: `.obj`, `.stl` or `.ply` in the model's unit, or
    /// `.glb` in metres with Y up. The file is written whole or not at all, and never over one that was loaded.
    pub fn export(&self, path: impl AsRef<Path>, what: Export) -> Result<()> {
        self.draft_export(path.as_ref(), what)?.commit()
    }

    pub(crate) fn draft_export(&self, path: &Path, what: Export) -> Result<Draft> {
        let format = MeshFormat::from_path(path)?;
        self.check_output(path)?;
        if what == Export::Lines {
            return self.export_lines(path, format);
        }
        let mut groups = self.groups(what)?;
        if format == MeshFormat::Glb {
            let to_y = y_to(self.settings().up).transpose();
            let corners = groups.iter_mut().flat_map(|group| group.triangles.as_flattened_mut());
            corners.for_each(|corner| *corner = (to_y * DVec3::from(*corner)).into());
        }
        draft_mesh(path, &groups, self.settings().unit, true)
    }

    fn export_lines(&self, path: &Path, format: MeshFormat) -> Result<Draft> {
        if format != MeshFormat::Obj {
            return Err(Error::InvalidArgument(format!("{}: only OBJ can hold lines; use .obj", path.display())));
        }
        let lines = self.lines(Query::paint())?;
        let kinds =
            [("edge", Crease::Edge), ("fillet", Crease::Fillet), ("butt", Crease::Butt), ("mitre", Crease::Mitre)];
        let of_kind = |(name, kind)| (name, lines.iter().filter(move |line| line.kind == kind).map(|line| line.ends));
        Draft::write(path, |out| write_lines(out, kinds.map(of_kind)))
    }

    fn groups(&self, what: Export) -> Result<Vec<Group>> {
        if !matches!(what, Export::Solid(_)) {
            self.require_exact("the painted or the hidden surface")?;
        }
        let plain = |name: &str, colour, selection| group(name, colour, &self.selected(selection)?.0);
        let painted = || plain("painted", colour::PAINTED, Selection::Paint(Query::paint(), Label::Nothing));
        let hidden = || plain("hidden", colour::HIDDEN, Selection::Hidden(None));
        let at_reach = |reach| Selection::Paint(Query::paint().reach(reach), Label::Nothing);
        let out_of_reach = || plain("out of reach", colour::OUT_OF_REACH, at_reach(Reach::Beyond));
        match what {
            Export::Model => Ok(vec![
                painted()?,
                hidden()?,
                plain("negative", colour::NEGATIVE, Selection::Whole(None, Role::Negative))?,
            ]),
            Export::Paint => Ok(vec![painted()?]),
            Export::Hidden => Ok(vec![hidden()?]),
            Export::ByZone => {
                let zones = self.objects().filter(|(_, object)| object.role() == Role::Zone);
                self.labelled(Label::Zone, "zone", zones.map(|(id, zone)| (id.0, zone.name())))
            }
            Export::ByCoating => {
                self.labelled(Label::Coating, "coating", self.coatings().map(|(id, coating)| (id.0, &*coating.name)))
            }
            Export::BySpace => {
                let name = |id: SpaceId| (id.0, if id == SpaceId::OUTSIDE { "outside" } else { "" });
                self.labelled(Label::Space, "space", self.spaces()?.iter().map(|space| name(space.id)))
            }
            Export::ByReach => {
                Ok(vec![plain("within reach", colour::PAINTED, at_reach(Reach::Within))?, out_of_reach()?])
            }
            Export::OutOfReach => Ok(vec![out_of_reach()?]),
            Export::ByHoldBack => {
                let held = |is_held| Selection::Paint(Query::paint().hold_back(is_held), Label::Nothing);
                Ok(vec![
                    plain("painted", colour::PAINTED, held(false))?,
                    plain("held back", colour::OUT_OF_REACH, held(true))?,
                ])
            }
            Export::ByBlock => {
                self.block_key().ok_or_else(|| Error::InvalidArgument("no blocks are set; give their key".into()))?;
                let (blocks, surface) = (self.blocks()?, self.surface(Query::paint())?);
                let numbers: BTreeMap<_, _> =
                    (1..).zip(&blocks).flat_map(|(n, own)| own.objects.iter().map(move |id| (id, n))).collect();
                let labels = surface.objects.iter().map(|id| numbers.get(id).copied()).collect();
                grouped((surface, labels), "block", (1..).zip(blocks.iter().map(|block| block.name.as_str())))
            }
            Export::Lines => Ok(Vec::new()),
            Export::Solid(solid) => Ok(vec![group(solid.name(), colour::PAINTED, &self.solid_surface(solid)?)?]),
        }
    }

    /// A group for each label of the painted surface, which is the id of a `noun`. `all` are their ids and names.
    fn labelled<'a>(&self, label: Label, noun: &str, all: impl Iterator<Item = (u64, &'a str)>) -> Result<Vec<Group>> {
        grouped(self.selected(Selection::Paint(Query::paint(), label))?, noun, all)
    }
}

fn grouped<'a>(
    (surface, labels): (Surface, Vec<Option<u64>>),
    noun: &str,
    all: impl Iterator<Item = (u64, &'a str)>,
) -> Result<Vec<Group>> {
    check_headroom(2 * labels.len() * size_of::<[[f64; 3]; 3]>(), "the export")?;
    let mut lists = BTreeMap::<_, Vec<_>>::new();
    corners(&surface).zip(labels).for_each(|(triangle, label)| lists.entry(label).or_default().push(triangle));
    let rest = lists.remove(&None);
    let rest = rest.map(|triangles| Group { name: format!("no {noun}"), colour: colour::NEGATIVE, triangles });
    let groups = all.enumerate().filter_map(|(rank, (id, name))| {
        let name = if name.is_empty() { format!("{noun} {id}") } else { name.into() };
        Some(Group { name, colour: colour::of_rank(rank), triangles: lists.remove(&Some(id))? })
    });
    Ok(rest.into_iter().chain(groups).collect())
}

fn group(name: &str, colour: Colour, surface: &Surface) -> Result<Group> {
    let mut triangles = try_with_capacity(surface.triangles.len(), "the export")?;
    triangles.extend(corners(surface));
    Ok(Group { name: name.into(), colour, triangles })
}

fn corners(surface: &Surface) -> impl Iterator<Item = [[f64; 3]; 3]> {
    surface.triangles.iter().map(|triangle| triangle.map(|corner| surface.vertices[corner as usize]))
}
