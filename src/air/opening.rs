//! Closing the openings that a ball cannot pass, which divides spaces into chambers.
//!
//! The [`roadmap`] says where the ball can go. A space that holds more than one of its components is divided, and its
//! cells are cut to match. What is too narrow for the ball goes with the chamber beside it.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use glam::{DMat3, DVec3};

use super::obstacles::tolerance;
use super::roadmap::{self, Component, Portion, Roadmap};
use super::space::{Space, SpaceId};
use super::strip;
use super::wholes::{CellName, Wholes};
use crate::clip::Cell;
use crate::error::Result;
use crate::geometry::{Aabb, vector_area};
use crate::scene::World;
use crate::surface::Side;
use crate::work::Task;

/// A space as it is with nothing closed, and one of the ball's components in it if it is divided.
type Chamber = (SpaceId, Option<Component>);

/// How an opening divides the spaces.
#[derive(Debug)]
pub(super) struct Division {
    roadmap: Roadmap,
    /// Each obstacle's cell and the space that it has with nothing closed, in order.
    cells: Vec<(CellName, SpaceId)>,
    portions: Vec<Portion>,
    ids: BTreeMap<Chamber, SpaceId>,
}

impl Division {
    /// The division by a ball of `diameter` and the spaces that it leaves, unless it divides nothing.
    pub fn find(whole: &Wholes, diameter: f64, world: &World, task: &Task) -> Result<Option<(Self, Vec<Space>)>> {
        let width = diameter * (1.0 - roadmap::SLACK);
        if width <= tolerance(world) || world.bodies.is_empty() {
            return Ok(None);
        }
        let space = |id: SpaceId| &whole.list[id.0 as usize - 1];
        let holds_two_balls = |id| space(id).volume.is_none_or(|volume| volume > diameter.powi(3) * PI / 3.0);
        let (obstacles, cells) = whole.obstacles(holds_two_balls, width, None, world, task)?;
        task.hold(size_of_val(&cells[..]));
        let roadmap = Roadmap::new(obstacles, diameter, 0.6, task)?;
        task.hold(roadmap.bytes());

        let centres: Vec<(Component, DVec3)> = roadmap.chambers().collect();
        let spaces = task.map(centres.len(), |index| {
            let point = centres[index].1;
            let in_air = world.bodies.holding(point).is_none();
            Ok(in_air.then(|| whole.at(point, world)).flatten().filter(|&id| holds_two_balls(id)))
        })?;
        let beyond = DVec3::from(space(SpaceId::OUTSIDE).point);
        let mut points = BTreeMap::from([((SpaceId::OUTSIDE, Some(Component::OUTSIDE)), beyond)]);
        points.extend(centres.iter().zip(spaces).filter_map(|(&(part, point), id)| Some(((id?, Some(part)), point))));
        let mut counts = vec![0; whole.list.len() + 1];
        points.keys().for_each(|(id, _)| counts[id.0 as usize] += 1);
        let is_divided = |id: SpaceId| counts[id.0 as usize] > 1;
        points.retain(|&(id, _), _| is_divided(id));
        if points.is_empty() {
            return Ok(None);
        }

        let group = |obstacle: usize| Some(cells[obstacle].1).filter(|&id| is_divided(id));
        let portions = roadmap.portions(|obstacle| group(obstacle).map(|id| id.0), 0.85, task)?;
        // The ids are given once the areas are known.
        let ids = points.keys().map(|&chamber| (chamber, SpaceId::OUTSIDE)).collect();
        let mut division = Self { roadmap, cells, portions, ids };
        let mut list = division.describe(whole, &points, world, task)?;
        list.extend(whole.list.iter().filter(|space| !is_divided(space.id)).map(|&space| ((space.id, None), space)));
        list.sort_by(|(_, a), (_, b)| {
            a.volume.is_some().cmp(&b.volume.is_some()).then(b.paint_area.total_cmp(&a.paint_area))
        });
        let number = |(id, (chamber, space)): (SpaceId, (Chamber, Space))| {
            division.ids.insert(chamber, id);
            Space { id, ..space }
        };
        let list = (1..).map(SpaceId).zip(list).map(number).collect();
        Ok(Some((division, list)))
    }

    /// The space of a point that is in the space `whole` with nothing closed.
    pub fn at(&self, point: DVec3, whole: SpaceId) -> SpaceId {
        let beside = || self.roadmap.component_beside(point, &self.portions);
        self.id(whole, self.roadmap.component_at(point).or_else(beside))
    }

    /// What a space is called now, unless it is divided.
    pub fn undivided(&self, whole: SpaceId) -> Option<SpaceId> {
        self.ids.get(&(whole, None)).copied()
    }

    /// Visits the parts of the cell with this name, each with its space.
    pub fn cut(
        &self,
        name: CellName,
        cell: &Cell,
        whole: SpaceId,
        mut visit: impl FnMut(&Cell, SpaceId) -> Result<()>,
    ) -> Result<()> {
        self.parts(name, cell, |part, component| visit(part, self.id(whole, component)))
    }

    /// Like [`cut`](Self::cut), for a line in a facet.
    pub fn stretches(
        &self,
        side: Side,
        line: [DVec3; 2],
        normal: DVec3,
        whole: SpaceId,
        mut visit: impl FnMut([f64; 2], SpaceId) -> Result<()>,
    ) -> Result<()> {
        let portions = self.portions_of([(side, 0), (side, u32::MAX)]).iter();
        let portions = portions.filter(|portion| self.cells[portion.obstacle].1 == whole);
        let polygons = portions.map(|portion| (self.roadmap.outline(portion), portion.component));
        strip::share_out(line, normal, polygons, |span, component| visit(span, self.id(whole, component.flatten())))
    }

    pub fn bytes(&self) -> usize {
        let corners: usize = self.portions.iter().map(|portion| size_of_val(&portion.corners[..])).sum();
        self.roadmap.bytes() + size_of_val(&self.cells[..]) + size_of_val(&self.portions[..]) + corners
    }

    fn id(&self, whole: SpaceId, component: Option<Component>) -> SpaceId {
        self.ids[&self.chamber(whole, component)]
    }

    /// What is in no chamber of its space goes to the first, which in the outside is the open air.
    fn chamber(&self, whole: SpaceId, component: Option<Component>) -> Chamber {
        let known = |chamber: Chamber| self.ids.range(chamber..).next().map(|(&next, _)| next);
        known((whole, component))
            .filter(|&next| next == (whole, component))
            .or_else(|| known((whole, None)))
            .unwrap_or((whole, None))
    }

    /// Those of the cells from one name to another, both included.
    fn portions_of(&self, [first, last]: [CellName; 2]) -> &[Portion] {
        let cells =
            [self.cells.partition_point(|cell| cell.0 < first), self.cells.partition_point(|cell| cell.0 <= last)];
        let [from, to] = cells.map(|obstacle| Portion::of_obstacle(&self.portions, obstacle).start);
        &self.portions[from..to]
    }

    fn parts(
        &self,
        name: CellName,
        cell: &Cell,
        mut visit: impl FnMut(&Cell, Option<Component>) -> Result<()>,
    ) -> Result<()> {
        let area = |portion: &Portion| vector_area(portion.corners.iter().copied()).length();
        let portions = self.portions_of([name; 2]);
        let total: f64 = portions.iter().map(area).sum();
        if total == 0.0 {
            return visit(cell, portions.first().and_then(|portion| portion.component));
        }
        portions.iter().try_for_each(|portion| {
            visit(
                &Cell { corners: &portion.corners, area: cell.area * area(portion) / total, ..*cell },
                portion.component,
            )
        })
    }

    /// The chambers of the divided spaces, given a point in each. They have no ids yet.
    fn describe(
        &self,
        whole: &Wholes,
        points: &BTreeMap<Chamber, DVec3>,
        world: &World,
        task: &Task,
    ) -> Result<Vec<(Chamber, Space)>> {
        let is_divided = |id: SpaceId| points.range((id, None)..).next().is_some_and(|(chamber, _)| chamber.0 == id);
        // The paint area, the bounds, and the sum of each vector area times its offset from the chamber's point.
        let mut sums = BTreeMap::<Chamber, (f64, Aabb, DMat3)>::new();
        for slot in (0..world.bodies.slots()).filter(|&slot| whole.of_wall(slot).any(is_divided)) {
            whole.cells(slot, world, task, |name, cell, id| {
                self.parts(name, cell, |part, component| {
                    let chamber = self.chamber(id, component);
                    if let Some(&point) = points.get(&chamber).filter(|_| chamber.0 == id) {
                        let (paint, bounds, moments) = sums.entry(chamber).or_insert((0.0, Aabb::EMPTY, DMat3::ZERO));
                        *paint += part.area;
                        *bounds = bounds.union(&Aabb::around(part.corners.iter().copied()));
                        *moments += moments_of(part.corners, point);
                    }
                    task.check()
                })
            })?;
        }
        let space = |(&chamber, &point): (&Chamber, &DVec3)| {
            let (paint_area, bounds, moments) =
                sums.remove(&chamber).unwrap_or((0.0, Aabb::around([point]), DMat3::ZERO));
            let volume = (chamber.1 != Some(Component::OUTSIDE)).then(|| volume(moments));
            let (min, max, point) = (bounds.min.into(), bounds.max.into(), point.into());
            (chamber, Space { id: SpaceId::OUTSIDE, paint_area, min, max, point, volume })
        };
        Ok(points.iter().map(space).collect())
    }
}

/// The integral over a convex polygon of the offset from `origin` times the normal, as an outer product.
fn moments_of(corners: &[DVec3], origin: DVec3) -> DMat3 {
    let triangle = |pair: &[DVec3]| {
        let (area, offset) =
            (vector_area([corners[0], pair[0], pair[1]]), (corners[0] + pair[0] + pair[1]) / 3.0 - origin);
        DMat3::from_cols(offset * area.x, offset * area.y, offset * area.z)
    };
    corners[1..].windows(2).map(triangle).sum()
}

/// The volume of a chamber whose walls have these moments.
///
/// By the divergence theorem, those of a closed surface are its volume times the identity. The lid that an opening
/// lacks raises one eigenvalue and lowers another, so the middle one is still the volume, wherever the origin is.
fn volume(moments: DMat3) -> f64 {
    let symmetric = (moments + moments.transpose()) * -0.5;
    let mean = (symmetric.x_axis.x + symmetric.y_axis.y + symmetric.z_axis.z) / 3.0;
    let rest = symmetric - DMat3::IDENTITY * mean;
    // The trigonometric solution of the characteristic cubic.
    let spread = (rest.to_cols_array().iter().map(|entry| entry * entry).sum::<f64>() / 6.0).sqrt();
    let cosine = if spread > 0.0 { (rest * spread.recip()).determinant() / 2.0 } else { 0.0 };
    (mean + 2.0 * spread * ((cosine.clamp(-1.0, 1.0).acos() - TAU) / 3.0).cos()).max(0.0)
}
