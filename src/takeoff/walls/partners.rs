//! The partners of a wall's borders, stretch by stretch. One long border may meet many bodies, and some of it none.

use glam::{DAffine3, DVec3};

use super::radial::{Rank, Sample, nearby};
use super::{Border, Edges, Wall};
use crate::clip::Rule;
use crate::error::Result;
use crate::geometry::{Aabb, Mapped, turned};
use crate::margins::{ALIKE_BULGE, ALONGSIDE_COSINE, FLAT_JOINT, SHARED_RIM_COSINE};
use crate::mesh::Bulge;
use crate::scene::{Instance, Role, World};
use crate::work::Job;

/// A stretch of one border, and the border that it meets there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub border: u32,
    /// The shares of the way along the border at which it starts and ends.
    pub span: [f64; 2],
    /// Of the other body, in the world's index.
    pub slot: u32,
    pub partner: u32,
    /// The share of the way along the partner that is beside the stretch.
    pub beside: f64,
    /// Between the normals of the two cells.
    pub cosine: f64,
    pub concave: bool,
    /// Whether the two are facetings of one rim. Any sliver of an end face between them is not of the design.
    pub on_shared_rim: bool,
    pub rank: Rank,
}

/// Another body's border, in the target's coordinates.
struct Candidate {
    ends: [DVec3; 2],
    normal: DVec3,
}

/// The stretches of the borders of one wall, border by border. They do not overlap.
///
/// A joint is given by the later of its two bodies, so a border that meets only later ones is passed over.
pub(super) fn stretches(
    target: &Instance,
    walls: &[Wall],
    edges: &[Edges],
    world: &World,
    job: &Job,
) -> Result<Vec<Stretch>> {
    let (slot, mut search) = (world.bodies.slot(target), Search::default());
    let own = &edges[slot];
    if own.borders.is_empty() {
        return Ok(Vec::new());
    }
    let may_meet_itself = |index: usize| index >= own.first_folded;
    let mut wanted: Vec<bool> = (0..own.borders.len()).map(may_meet_itself).collect();
    // For each border, the share of it that is known to end against another body.
    let mut settled = vec![0.0; own.borders.len()];
    let mut others: Vec<_> =
        nearby(target, world).map(|(other, rule, radius)| Pair::new(target, other, rule, radius)).collect();
    others.sort_by_key(|pair| (pair.other.is(target), pair.is_passive));
    for pair in others {
        job.check()?;
        let (their_slot, is_own) = (world.bodies.slot(pair.other), pair.other.is(target));
        let sides = [(&walls[slot], own), (&walls[their_slot], &edges[their_slot])];
        let first = search.found.len();
        let mut meet = |index: usize| search.meet(&pair, sides, (index, their_slot));
        if is_own {
            let is_open = |index: &usize| {
                let [a, b] = own.borders[*index].ends;
                (1.0 - settled[*index]) * a.distance(b) > pair.rule.precision.flatness
            };
            for index in (own.first_folded..own.borders.len()).filter(is_open) {
                job.check()?;
                meet(index);
            }
        } else if !sides[1].1.borders.is_empty() {
            let bounds = pair.other.body().bounds.padded(pair.radius).mapped(pair.back.as_ref());
            own.tree.for_each_in(&bounds, |index| {
                if wanted[index] || !pair.is_passive {
                    meet(index);
                }
            });
        }
        for Stretch { border, span, rank, .. } in &search.found[first..] {
            wanted[*border as usize] = true;
            settled[*border as usize] += if rank.is_final(&pair.rule) { span[1] - span[0] } else { 0.0 };
        }
    }
    job.check()?;
    Ok(best_of(search.found))
}

/// The target and a body near it, which may be itself.
struct Pair<'a> {
    target: &'a Instance,
    other: &'a Instance,
    rule: Rule,
    radius: f64,
    /// From the target's coordinates to the other's, and back, unless they are the same.
    map: Option<DAffine3>,
    back: Option<DAffine3>,
    is_mirrored: bool,
    may_share_rims: bool,
    /// Whether the target gives no line that it has with the other. The other can still come between it and a third.
    is_passive: bool,
}

impl<'a> Pair<'a> {
    fn new(target: &'a Instance, other: &'a Instance, rule: Rule, radius: f64) -> Self {
        let (map, back) = (target.to_other(other), other.to_other(target));
        let is_mirrored = back.is_some_and(|back| back.matrix3.determinant() < 0.0);
        let may_share_rims =
            !other.is(target) && target.sag().min(other.sag()) > 0.0 && radius > 2.0 * rule.precision.reach;
        let is_later = (other.part.id, other.number) > (target.part.id, target.number);
        let gives_them = is_later && other.is_painted() && !other.body().open && !may_share_rims;
        let is_passive = other.part.role != Role::Positive || gives_them;
        Self { target, other, rule, radius, map, back, is_mirrored, may_share_rims, is_passive }
    }
}

#[derive(Default)]
struct Search {
    /// They may overlap.
    found: Vec<Stretch>,
    rims: Rims,
}

impl Search {
    /// Finds what one of the target's borders meets of the other body's, which is in a slot of the world's index.
    fn meet(
        &mut self,
        pair: &Pair,
        [(wall, own), (their_wall, theirs)]: [(&Wall, &Edges); 2],
        (index, slot): (usize, usize),
    ) {
        let (&Pair { target, other, ref rule, radius, .. }, back) = (pair, pair.back.as_ref());
        let (border @ &Border { ends: [from, to], cell }, map) = (&own.borders[index], pair.map.as_ref());
        theirs.tree.for_each_in(&Aabb::around([from.mapped(map), to.mapped(map)]).padded(radius), |partner| {
            let beyond = &theirs.borders[partner];
            let (a, b) = (beyond.ends[0].mapped(back), beyond.ends[1].mapped(back));
            let ends = if pair.is_mirrored { [b, a] } else { [a, b] };
            let Some(span) = overlap(border, ends).filter(|_| !(beyond.cell == cell && other.is(target))) else {
                return;
            };
            let candidate = Candidate { ends, normal: turned(their_wall.normal(other.body(), beyond), back) };
            let sample = Sample::of(border, &|_| span[0].midpoint(span[1]), wall, target.body());
            let (rank, cosine) =
                (sample.rank(ends, candidate.normal, rule, radius), candidate.normal.dot(sample.normal));
            let beside = (sample.point - a).dot(b - a) / a.distance_squared(b);
            let is_apart = |share| (from.lerp(to, share) - a).reject_from(b - a).length() > rule.precision.reach;
            let on_shared_rim =
                pair.may_share_rims && cosine > SHARED_RIM_COSINE && span.into_iter().any(is_apart) && {
                    let facets = [(target, wall.facet(cell as usize)), (other, their_wall.facet(beyond.cell as usize))];
                    let along = (to - from).normalize() + (ends[0] - ends[1]).normalize();
                    self.rims.is_shared(
                        facets,
                        [sample.point, beyond.ends[0].lerp(beyond.ends[1], beside)],
                        along,
                        rule,
                    )
                };
            if rank != Rank::None || on_shared_rim {
                let (border, slot, partner) = (index as u32, slot as u32, partner as u32);
                let concave = candidate.rises_from(&sample, rank);
                self.found.push(Stretch { border, span, slot, partner, beside, cosine, concave, on_shared_rim, rank });
            }
        });
    }
}

/// The shares of the way along a border between which another runs beside it, the other way.
fn overlap(border: &Border, [c, d]: [DVec3; 2]) -> Option<[f64; 2]> {
    let [a, b] = border.ends;
    let (along, against) = (b - a, (c - d).dot(b - a));
    if against <= 0.0 || against * against < ALONGSIDE_COSINE.powi(2) * along.length_squared() * c.distance_squared(d) {
        return None;
    }
    let share = |end: DVec3| ((end - a).dot(along) / along.length_squared()).clamp(0.0, 1.0);
    let span = [share(d), share(c)];
    (span[0] < span[1]).then_some(span)
}

impl Candidate {
    /// Whether the air between the two cells is less than a half turn.
    fn rises_from(&self, sample: &Sample, rank: Rank) -> bool {
        let sine = self.normal.cross(self.ends[1] - self.ends[0]).normalize_or_zero().dot(sample.normal);
        let faces_it = self.normal.dot(sample.normal) < 0.0 && sine >= -FLAT_JOINT;
        !matches!(rank, Rank::Back(_)) && (sine > 0.0 || faces_it)
    }
}

/// Gives each part of each border to the best of the stretches that cover it.
fn best_of(mut found: Vec<Stretch>) -> Vec<Stretch> {
    let order = |stretch: &Stretch| (stretch.border, !stretch.on_shared_rim, stretch.rank);
    found.sort_by(|a, b| order(a).partial_cmp(&order(b)).unwrap_or(std::cmp::Ordering::Equal));
    let (mut best, mut free) = (Vec::with_capacity(found.len()), Vec::<[f64; 2]>::new());
    for rivals in found.chunk_by(|a, b| a.border == b.border) {
        free.clear();
        free.push([0.0, 1.0]);
        for rival in rivals {
            let [from, to] = rival.span;
            let met = free.partition_point(|gap| gap[1] <= from)..free.partition_point(|gap| gap[0] < to);
            if met.is_empty() {
                continue;
            }
            best.extend(
                free[met.clone()].iter().map(|gap| Stretch { span: [gap[0].max(from), gap[1].min(to)], ..*rival }),
            );
            let left = [[free[met.start][0], from], [to, free[met.end - 1][1]]];
            free.splice(met, left.into_iter().filter(|gap| gap[0] < gap[1]));
        }
    }
    best
}

/// The true surfaces over the last two facets that were compared, by address.
#[derive(Default)]
struct Rims([Option<(usize, Bulge)>; 2]);

impl Rims {
    /// Whether two curved facets end on one curve, at a point of each in its own body's coordinates. The curve
    /// runs `along` a direction in those of the first.
    fn is_shared(&mut self, facets: [(&Instance, usize); 2], points: [DVec3; 2], along: DVec3, rule: &Rule) -> bool {
        let (back, sags) = (facets[1].0.to_other(facets[0].0), facets.map(|(own, facet)| own.body().sag(facet)));
        let apart = |[own, other]: [DVec3; 2]| (own - other.mapped(back.as_ref())).reject_from(along).length();
        if sags[0].min(sags[1]) == 0.0 || apart(points) > rule.precision.reach + sags[0] + sags[1] {
            return false;
        }
        let [(own, rise, doubt), (other, their_rise, their_doubt)] = [0, 1].map(|side| {
            let (body, index) = (facets[side].0.body(), facets[side].1);
            let address = std::ptr::from_ref(&body.facets[index]).addr();
            self.0[side].take_if(|(known, _)| *known != address);
            let (_, bulge) = self.0[side].get_or_insert_with(|| (address, body.bulge(index)));
            let rise = body.facets[index].plane.normal * bulge.height(points[side]);
            (points[side] + rise, rise, bulge.doubt(points[side], None))
        });
        // Where both are faceted alike, they have the same errors, and a step between them is the design's.
        let is_alike = rise.distance(turned(their_rise, back.as_ref())) <= ALIKE_BULGE * rise.length();
        apart([own, other]) <= rule.precision.reach + if is_alike { 0.0 } else { doubt + their_doubt }
    }
}
