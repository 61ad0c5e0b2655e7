//! A curved face as a constrained Delaunay triangulation in the plane of its parameters.
//!
//! Each parameter is rescaled to count how far the surface turns, in facets. Triangles that are well shaped in that plane
//! follow the surface, and are long where it is straight. A band round a surface is laid out over more than one period,
//! of which one is kept, so that it needs no seam.

use std::collections::HashSet;

use glam::{DVec2, DVec3};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::draft::Draft;
use super::source::Record;
use super::surface::Surface;
use crate::io::ifc::built::Built;
use crate::io::ifc::survey::digest;
use crate::margins::readers::ifc::{CLEAR_OF_BOUND, FACET_TURN, GRAIN, MAX_CELLS, STRAIGHT_CELLS};

/// The sides of the bounds are sorted into this many columns.
const COLUMNS: usize = 256;

/// A bound's points, each with its place in the plane.
pub(super) struct Trace {
    pub nodes: Vec<(DVec2, DVec3)>,
    /// From its first place to where it ends. That is a period if it goes round the surface.
    pub turn: DVec2,
}

impl Trace {
    pub fn bounds(&self) -> [DVec2; 2] {
        self.nodes.iter().fold([DVec2::MAX, DVec2::MIN], |[low, high], node| [low.min(node.0), high.max(node.0)])
    }
}

/// Values of a parameter, each with the cells up to it. Both rise.
struct Scale(Vec<[f64; 2]>);

impl Scale {
    fn new(surface: &Surface, axis: usize, [low, high]: [DVec2; 2]) -> Self {
        let (from, to, along) = (low[axis], high[axis], &surface.axes[axis]);
        let breaks =
            along.breaks.iter().map(|&at| along.near(at, from.midpoint(to))).filter(|&at| from < at && at < to);
        let mut values: Vec<f64> =
            (0..=64).map(|step| from + (to - from) * f64::from(step) / 64.0).chain(breaks).collect();
        values.sort_by(f64::total_cmp);
        values.dedup_by(|a, b| *a - *b < 1e-9 * (to - from));
        let directions = |value: f64| {
            [0.1, 0.3, 0.5, 0.7, 0.9].map(|share| {
                let mut place = low.lerp(high, share);
                place[axis] = value.max(from + 1e-5 * (to - from)).min(to - 1e-5 * (to - from));
                let [own, other] = [axis, 1 - axis].map(|axis| surface.slope(place, axis));
                [own, own.cross(other)].map(DVec3::normalize_or_zero)
            })
        };
        let directions: Vec<_> = values.iter().map(|&value| directions(value)).collect();
        let mut turned = vec![0.0];
        for [a, b] in directions.array_windows() {
            let most = a.as_flattened().iter().zip(b.as_flattened()).map(|(a, b)| a.distance(*b)).fold(0.0, f64::max);
            turned.push(turned[turned.len() - 1] + (most / FACET_TURN).min(4.0));
        }
        let all = turned[turned.len() - 1];
        let cells = (all - 0.02).ceil().clamp(STRAIGHT_CELLS, MAX_CELLS);
        // A share goes by the parameter itself, which keeps straight stretches open.
        let even = 0.1 * all + 0.01;
        let count = |(value, turned): (f64, f64)| {
            [value, cells * (turned + even * (value - from) / (to - from)) / (all + even)]
        };
        Self(values.into_iter().zip(turned).map(count).collect())
    }

    fn cells(&self) -> f64 {
        (self.0[self.0.len() - 1][1] / STRAIGHT_CELLS).round() * STRAIGHT_CELLS
    }

    /// From a value to cells if `given` is 0, and back if it is 1.
    fn convert(&self, number: f64, given: usize) -> f64 {
        let next = self.0.partition_point(|pair| pair[given] < number).clamp(1, self.0.len() - 1);
        let (a, b) = (self.0[next - 1], self.0[next]);
        a[1 - given] + (b[1 - given] - a[1 - given]) * (number - a[given]) / (b[given] - a[given])
    }
}

#[derive(Clone, Copy)]
struct Vertex {
    place: DVec2,
    point: DVec3,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.place.x, self.place.y)
    }
}

/// Its x is the parameter that goes round, if one does.
pub(super) struct Chart<'a> {
    surface: &'a Surface,
    /// The surface's parameters that are x and y.
    order: [usize; 2],
    scales: [Scale; 2],
    is_band: bool,
    sides: Vec<[Vertex; 2]>,
}

impl<'a> Chart<'a> {
    /// `round` is the parameter in which the face goes all round the surface.
    pub fn new(surface: &'a Surface, traces: Vec<Trace>, round: Option<usize>, face: &Record) -> Built<Self> {
        let [mut low, mut high] =
            traces.iter().map(Trace::bounds).fold([DVec2::MAX, DVec2::MIN], |a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        if let Some(axis) = round {
            (low[axis], high[axis]) =
                (surface.axes[axis].start(), surface.axes[axis].start() + surface.axes[axis].range());
        }
        if !(0..2).all(|axis| high[axis] - low[axis] > 1e-9 * low[axis].abs().max(surface.axes[axis].range())) {
            return Err(face.fault("has bounds that enclose no part of its surface"));
        }
        face.source.spend(64 + surface.axes.iter().map(|axis| axis.breaks.len()).sum::<usize>())?;
        let order = if round == Some(1) { [1, 0] } else { [0, 1] };
        let scales = order.map(|axis| Scale::new(surface, axis, [low, high]));
        let mut chart = Self { surface, order, scales, is_band: round.is_some(), sides: Vec::new() };
        let (period, cells) = (high[order[0]] - low[order[0]], chart.scales[0].cells());
        for trace in traces {
            let vertex = |&(place, point): &(DVec2, DVec3)| {
                let turns = if chart.is_band { ((place[order[0]] - low[order[0]]) / period).floor() } else { 0.0 };
                let x = chart.scales[0].convert(place[order[0]] - turns * period, 0) + turns * cells;
                chart.vertex(DVec2::new(x, chart.scales[1].convert(place[order[1]], 0)), point)
            };
            let mut vertices: Vec<Vertex> = trace.nodes.iter().map(vertex).collect();
            vertices.push(vertices[0].moved((trace.turn[order[0]] / period).round() * cells));
            let sides = vertices.array_windows().flat_map(|side| chart.copies(*side)).collect::<Vec<_>>();
            chart.sides.extend(sides);
        }
        Ok(chart)
    }

    /// In a band it is shifted a little by its point, so that ties are broken the same way in each period.
    fn vertex(&self, mut place: DVec2, point: DVec3) -> Vertex {
        if self.is_band {
            place.x += (digest(point.to_array().map(f64::to_bits)) % 4096) as f64 * 4.0 * GRAIN;
        }
        Vertex { place: (place / GRAIN).round() * GRAIN, point }
    }

    /// Vertices in each period that comes near to the one that is kept.
    fn copies<const N: usize>(&self, vertices: [Vertex; N]) -> impl Iterator<Item = [Vertex; N]> + use<N> {
        let (cells, periods) = (self.scales[0].cells(), if self.is_band { -2..=2 } else { 0..=0 });
        let all = periods.map(move |turns| vertices.map(|vertex| vertex.moved(f64::from(turns) * cells)));
        all.filter(move |copy| copy.iter().any(|vertex| (-0.5..1.5).contains(&(vertex.place.x / cells))))
    }

    /// The corners of the cells that are clear of the bounds.
    fn lattice(&self, face: &Record) -> Built<Vec<Vertex>> {
        let [columns, rows] = self.scales.each_ref().map(|scale| scale.cells() as i32);
        let mut blocked = HashSet::new();
        for [a, b] in self.sides.iter().map(|side| side.map(|end| end.place)).filter(|_| rows > 1) {
            let steps = (a.distance(b) / 0.1).ceil().clamp(1.0, 20.0 * MAX_CELLS);
            face.source.spend(steps as usize / 16)?;
            let places = (0..=steps as u32).map(|step| a.lerp(b, f64::from(step) / steps));
            let near = places.filter(|place| place.distance(place.round()) < CLEAR_OF_BOUND).map(DVec2::round);
            blocked.extend(near.map(|corner| ((corner.x as i32).rem_euclid(columns.max(1)), corner.y as i32)));
        }
        face.source.spend((columns * rows) as usize)?;
        let corners = (i32::from(!self.is_band)..columns).flat_map(|x| (1..rows).map(move |y| (x, y)));
        let vertex = |(x, y): (i32, i32)| {
            let (cell, mut place) = (DVec2::new(x.into(), y.into()), DVec2::ZERO);
            (0..2).for_each(|axis| place[self.order[axis]] = self.scales[axis].convert(cell[axis], 1));
            self.vertex(cell, self.surface.at(place))
        };
        Ok(corners.filter(|corner| !blocked.contains(corner)).map(vertex).collect())
    }

    pub fn triangulate(&self, face: &Record) -> Built<Draft> {
        let mut mesh = ConstrainedDelaunayTriangulation::<Vertex>::new();
        let mut insert = |vertex| mesh.insert(vertex).map_err(|_| face.fault("has a bound that is out of range"));
        let ends = self.sides.iter().map(|&[a, b]| Ok([insert(a)?, insert(b)?])).collect::<Built<Vec<_>>>()?;
        for [vertex] in self.lattice(face)?.into_iter().flat_map(|vertex| self.copies([vertex])) {
            insert(vertex)?;
        }
        let crossed = ends.iter().filter(|[a, b]| a != b && mesh.try_add_constraint(*a, *b).is_empty()).count();
        if crossed > 0 {
            face.source.doubt("the bounds of a curved face cross each other");
        }

        let cells = self.scales[0].cells();
        let column = |x: f64| ((x / cells * COLUMNS as f64) as usize).min(COLUMNS - 1);
        let mut columns = vec![Vec::new(); COLUMNS];
        for [a, b] in self.sides.iter().map(|side| side.map(|end| end.place)) {
            if a.x.max(b.x) >= 0.0 && a.x.min(b.x) <= cells {
                columns[column(a.x.min(b.x))..=column(a.x.max(b.x))].iter_mut().for_each(|sides| sides.push([a, b]));
            }
        }
        let mut draft =
            Draft { vertices: mesh.vertices().map(|vertex| vertex.data().point).collect(), triangles: Vec::new() };
        for triangle in mesh.inner_faces().map(|triangle| triangle.vertices()) {
            let sum = triangle.iter().map(|vertex| vertex.data().place).sum::<DVec2>();
            let (middle, sides) = (sum / 3.0, &columns[column(sum.x / 3.0)]);
            face.source.spend(sides.len() / 256)?;
            let is_below = |[a, b]: &&[DVec2; 2]| {
                (a.x <= middle.x) != (b.x <= middle.x) && ((b - a).perp_dot(middle - a) > 0.0) == (a.x < b.x)
            };
            if (0.0..3.0 * cells).contains(&sum.x) && sides.iter().filter(is_below).count() % 2 == 1 {
                draft.triangles.push(triangle.map(|vertex| vertex.index() as u32));
            }
        }
        Ok(if self.order[0] == 1 { draft.flipped() } else { draft })
    }
}

impl Vertex {
    fn moved(self, x: f64) -> Self {
        Self { place: self.place + DVec2::X * x, ..self }
    }
}
