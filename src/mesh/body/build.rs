//! Making a body of a shell.

use std::sync::OnceLock;

use super::axes::Axes;
use super::{Body, Curvature, Exposure, Form, convexity, exposure, facets};
use crate::error::Result;
use crate::geometry::{Aabb, Bvh};
use crate::mesh::repair::Shell;
use crate::mesh::{Faces, Origin, Precision};
use crate::work::Task;

/// What is the same for all the bodies of one mesh.
#[derive(Clone, Copy)]
pub(in crate::mesh) struct Given<'a> {
    /// Of the host's triangles.
    pub areas: &'a [f64],
    pub faces: &'a Faces,
    /// Whether the bodies may get axes of their own.
    pub may_turn: bool,
    pub curve_angle: f64,
}

impl Body {
    /// From a shell that faces outward and, unless it is a `sheet`, is closed.
    pub(in crate::mesh) fn new(
        shell: &Shell,
        sheet: bool,
        given: &Given,
        precision: &Precision,
        task: &Task,
    ) -> Result<Self> {
        let Given { areas, faces, may_turn, curve_angle } = *given;
        let mut merged = facets::merge(shell, areas, faces, precision, task)?;
        let mut vertices = task.collect(shell.vertices.iter().copied())?;
        let mut bounds = Aabb::around(vertices.iter().copied());
        let axes = may_turn.then(|| Axes::of(&merged, &vertices, &bounds)).flatten().map(Box::new);
        if let Some(axes) = &axes {
            axes.adopt(&mut merged, &mut vertices);
            bounds = Aabb::around(vertices.iter().copied());
        }
        let has = |origin| merged.facets.iter().any(|facet| facet.origin == origin);
        let mut body = Self {
            form: match (sheet, has(Origin::Span)) {
                (true, _) => Form::Sheet,
                (false, true) => Form::Ragged,
                (false, false) => Form::Closed,
            },
            painted: true,
            is_back: false,
            open: false,
            inside_out: false,
            simple: true,
            bounds,
            precision: *precision,
            curvature: Curvature::up_to(curve_angle),
            axes,
            area: 0.0,
            paint_alone: OnceLock::new(),
            bores: OnceLock::new(),
            facets: merged.facets,
            tree: Bvh::default(),
            vertices,
            corners: merged.corners,
            across: merged.across,
            sources: merged.sources,
            faces: Box::default(),
            exposures: Vec::new(),
            dipoles: OnceLock::new(),
        };
        if !faces.numbers.is_empty() {
            body.faces = task.collect((0..body.facets.len()).map(|facet| faces.of(body.sources(facet)[0])))?.into();
            body.curvature.allow_for(body.least_cosine_in_faces());
        }
        body.find_sags(task)?;
        // The sags needed the polygons' own areas.
        for index in 0..body.faces.len() {
            body.facets[index].area *= faces.scale(body.sources(index)[0]);
        }
        body.area = body.facets.iter().map(|facet| facet.area).sum();
        let rise = |index: usize| body.facets[index].plane.normal * body.sag(index);
        let bounds = |index: usize| {
            let (Aabb { min, max }, rise) = (Aabb::around(body.points(&body.facets[index])), rise(index).abs());
            Aabb { min: min - rise, max: max + rise }
        };
        let mut tree = Bvh::build(body.facets.len(), bounds, task)?;
        tree.tighten(|index| {
            let rise = rise(index);
            body.points(&body.facets[index]).flat_map(move |point| [point - rise, point + rise])
        });
        body.tree = tree;
        task.check()?;
        match convexity::of(&body, shell, &merged.of_face, precision) {
            convexity::Convexity::HalfSpaces => body.form = Form::Convex,
            convexity::Convexity::Convex => {}
            convexity::Convexity::Other => {
                let exposures = exposure::of(&body, shell, &merged.of_face, precision, task)?;
                body.simple =
                    body.form == Form::Closed && exposures.iter().all(|&exposure| exposure == Exposure::Clear);
                if exposures.iter().any(|&exposure| exposure != Exposure::Clear) {
                    body.exposures = exposures;
                }
            }
        }
        Ok(body)
    }
}
