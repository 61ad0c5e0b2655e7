//! Finding the items in a box, in a prism, along a ray, or nearest to a point.

use std::ops::ControlFlow::{self, Continue};

use glam::{DVec3, Vec3A};

use super::{Bvh, Node, PackedBox, Sweep, sweep};
use crate::geometry::{Aabb, Plane, Ray, set_bits};

/// The layer from `low` to `high` above a convex polygon.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prism<'a> {
    /// A box around the prism.
    pub bounds: Aabb,
    pub base: Plane,
    pub low: f64,
    pub high: f64,
    /// Planes that have the prism behind them. They repay their cost in a slender hierarchy, or for a tall prism.
    pub sides: &'a [Plane],
}

impl Bvh {
    /// Visits the items whose boxes meet `bounds`, until `visit` breaks off.
    pub fn search<B>(&self, bounds: &Aabb, visit: impl FnMut(usize) -> ControlFlow<B>) -> ControlFlow<B> {
        self.search_where(bounds, |node| self.may_meet(node, bounds), visit)
    }

    /// Like [`search`](Self::search), below only those nodes that pass a test.
    pub(super) fn search_where<B>(
        &self,
        bounds: &Aabb,
        enters: impl Fn(Node) -> bool,
        visit: impl FnMut(usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let query = PackedBox::around(bounds, self.origin);
        self.walk(|packed| packed.overlaps(&query), enters, visit)
    }

    /// Visits every item whose box meets `bounds`.
    pub fn for_each_in(&self, bounds: &Aabb, mut visit: impl FnMut(usize)) {
        let _: ControlFlow<()> = self.search(bounds, |item| {
            visit(item);
            Continue(())
        });
    }

    /// Whether the items below `node` may meet `bounds`, given that the node's box does.
    pub fn may_meet(&self, node: Node, bounds: &Aabb) -> bool {
        self.sweeps.get(node).is_none_or(|sweep| sweep.meets(sweep::sides(bounds)))
    }

    /// Visits the items whose boxes meet `prism`, until `visit` breaks off.
    pub fn search_prism<B>(&self, prism: &Prism, visit: impl FnMut(usize) -> ControlFlow<B>) -> ControlFlow<B> {
        let Some(root) = self.nodes.first() else { return Continue(()) };
        let query = PackedBox::around(&prism.bounds, self.origin);
        if prism.sides.is_empty() && prism.bounds.size().min_element() <= 4.0 * (prism.high - prism.low) {
            // The prism's normal is a coordinate axis, so testing its planes would reject no more than testing its box.
            return self.walk(|packed| packed.overlaps(&query), |_| true, visit);
        }
        // All three are doubled, like `PackedBox::sum`.
        let normal = prism.base.normal.as_vec3a();
        let middle = (prism.low + prism.high - 2.0 * prism.base.height(self.origin)) as f32;
        let thickness = (prism.high - prism.low) as f32 + (root.magnitude() + middle.abs()) * 16.0 * f32::EPSILON;
        let in_layer = |packed: &PackedBox| {
            (normal.dot(packed.sum()) - middle).abs() <= normal.abs().dot(packed.size()) + thickness
        };
        let layer = [prism.base.raised(prism.high), prism.base.raised(prism.low).flipped()];
        let sides = if self.is_slender() { &[] } else { prism.sides };
        let in_sides =
            |packed: &PackedBox| sides.iter().all(|side| side.heights(&packed.to_aabb(self.origin)).0 <= 0.0);
        self.walk(
            |packed| packed.overlaps(&query) && in_layer(packed) && in_sides(packed),
            |node| self.sweeps.get(node).is_none_or(|sweep| sweep.meets(layer.iter().chain(prism.sides).copied())),
            visit,
        )
    }

    /// Visits the items whose boxes the ray meets between the distances `from` and `to`, in no particular order.
    /// `visit` returns the distance to which the search goes on, so it may shorten the ray.
    pub fn cast(&self, ray: &Ray, from: f64, to: f64, visit: impl FnMut(usize) -> f64) {
        self.cast_where(ray, from, to, |_| true, visit);
    }

    /// Like [`cast`](Self::cast), below only those nodes that pass a test.
    pub(super) fn cast_where(
        &self,
        ray: &Ray,
        from: f64,
        to: f64,
        enters: impl Fn(Node) -> bool,
        mut visit: impl FnMut(usize) -> f64,
    ) {
        let Some(root) = self.nodes.first() else { return };
        let start = (ray.origin() - self.origin).as_vec3a();
        let margin = (root.magnitude() + start.abs().max_element()) * 8.0 * f32::EPSILON;
        let direction = ray.direction().as_vec3a();
        let inverse = direction.abs().max(Vec3A::splat(1e-20)).copysign(direction).recip();
        let (near, far) = (from as f32 - margin, std::cell::Cell::new(to as f32 + margin));
        let crossed = |packed: &PackedBox| {
            let a = (Vec3A::from_vec4(packed.min) - (start + margin)) * inverse;
            let b = (Vec3A::from_vec4(packed.max) - (start - margin)) * inverse;
            a.min(b).max(Vec3A::splat(near)).max_element() <= a.max(b).min(Vec3A::splat(far.get())).min_element()
        };
        let around = |plane: Plane| [plane.raised(margin.into()), plane.flipped().raised(margin.into())];
        let meets = |sweep: &Sweep| sweep.meets(ray.planes().into_iter().flat_map(around));
        let _: ControlFlow<()> = self.walk(
            crossed,
            |node| self.sweeps.get(node).is_none_or(meets) && enters(node),
            |item| {
                far.set(visit(item) as f32 + margin);
                Continue(())
            },
        );
    }

    /// Visits the items that may be nearer to `point` than the squared distance `limit`, near ones first.
    /// `visit` returns the new limit.
    pub fn nearest(&self, point: DVec3, mut limit: f64, visit: &mut impl FnMut(usize) -> f64) {
        if !self.nodes.is_empty() {
            self.approach(Self::ROOT, point, &mut limit, visit);
        }
    }

    fn approach(&self, node: Node, point: DVec3, limit: &mut f64, visit: &mut impl FnMut(usize) -> f64) {
        if let Some(children) = self.children(node) {
            let [a, b] = children.map(|child| (self.bounds(child).distance_squared(point), child));
            for (distance, child) in if a.0 <= b.0 { [a, b] } else { [b, a] } {
                if distance <= *limit {
                    self.approach(child, point, limit, visit);
                }
            }
        } else {
            for (item, bounds) in self.boxed_items(node) {
                if bounds.distance_squared(point) <= *limit {
                    *limit = visit(item);
                }
            }
        }
    }

    fn walk<B>(
        &self,
        meets: impl Fn(&PackedBox) -> bool,
        enters: impl Fn(Node) -> bool,
        mut visit: impl FnMut(usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut node = Self::ROOT;
        while let Some(packed) = self.nodes.get(node) {
            if !meets(packed) || !enters(node) {
                node += packed.second_tag();
                continue;
            }
            if packed.second_tag() == 1 {
                let items = &self.items[self.span(node)];
                for position in chosen(items, &meets) {
                    visit(items[position].first_tag())?;
                }
            }
            node += 1;
        }
        Continue(())
    }
}

/// The positions of a leaf's items that pass a test. All are tested first, which spares a branch for each.
#[inline(always)]
pub(super) fn chosen(items: &[PackedBox], test: impl Fn(&PackedBox) -> bool) -> impl Iterator<Item = usize> {
    set_bits(items.iter().rev().fold(0, |mask, item| mask << 1 | u64::from(test(item))))
}
