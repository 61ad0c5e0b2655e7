//! A body's triangles, with its openings cut, and all that the crates have to say against them.

use std::collections::BTreeSet;

use glam::{DVec3, Vec3};
use ifc_lite_core::{EntityDecoder, IfcSchema};
use ifc_lite_geometry::{BoolFailureReason, GeometryRouter, ProfileProcessor, RouterConfig, TessellationQuality};
use ifc_lite_processing::MeshData;
use ifc_lite_processing::element::{
    ElementJobKind, ElementMeshJob, MeshProductionContext, ProducedElementMeshes, produce_element_meshes,
};

use super::Built;
use super::element::Body;
use super::excerpt::Excerpt;
use super::file::File;
use super::log::listen;
use super::survey::Facts;
use crate::error::{Error, Result};
use crate::io::input::SMALLER;
use crate::io::polygons::mesh_of_triangles;
use crate::io::reading::Reading;
use crate::mesh::Mesh;
use crate::work::contain;

/// It gives a swept disc 48 facets. The circles of profiles have 36 at any quality.
const QUALITY: TessellationQuality = TessellationQuality::High;
/// The most text that one body may come to with each reference replaced by its record, in bytes.
const MAX_WEIGHT: u64 = 1 << 30;
/// About what the crates take for each byte of that text.
const WORK_BYTES: f64 = 16.0;
/// The coarsest rounding that a body is accepted with, in metres. Thin plates collapse beyond it.
const COARSEST: f64 = 1e-3;
/// The crates drop corners from round outlines within 10 mm. Told that the unit is this much longer, they keep to 0.1.
const FINER: f64 = 100.0;
/// The crates cut on a grid of this step.
const SNAP: f64 = 1.0 / 65536.0;
/// The crates do not mitre a sweep, but pinch it. Where its path turns by over this, in radians, 0.4% or more is lost.
const SHARP: f64 = 0.35;

pub(super) struct Solid {
    /// In metres, about `origin` in the body's frame.
    pub mesh: Mesh,
    pub origin: DVec3,
    pub rounding: f64,
    /// Why a piece is missing.
    pub missing: Option<String>,
    pub doubts: BTreeSet<String>,
}

pub(super) fn tessellate(body: &Body, file: &File, reading: &Reading) -> Result<Built<Solid>> {
    let facts = Facts::of_all(body.pieces.iter().map(|piece| &piece.facts));
    if facts.weight > MAX_WEIGHT {
        return Ok(Err("with all its instances it comes to over 1 GB of text, which is the limit".into()));
    }
    let _claim = reading.job.claim(WORK_BYTES * facts.weight as f64, "building an IFC element", SMALLER)?;
    let excerpt = Excerpt::new(body, file);
    let mut decoder = EntityDecoder::new(&excerpt.text).with_strict_reals();
    decoder.seed_unit_scales(file.metres * if facts.is_round { FINER } else { 1.0 }, file.radians);
    let router = GeometryRouter::from_config(RouterConfig {
        unit_scale: file.metres,
        tessellation_quality: QUALITY,
        local_frame: Some(false),
        ..RouterConfig::default()
    });
    let build = || Ok((produce(&excerpt.products, &mut decoder, &router)?, is_pinched(&excerpt.paths, &mut decoder)));
    let (outcome, mut logged) = listen(|| contain(build));
    let (produced, pinched) = match outcome {
        Ok(outcome) => outcome,
        Err(error) => return Ok(Err(format!("the IFC library failed on it ({error})"))),
    };

    let mut dropped: Vec<_> = router.take_unsupported_items().into_keys().collect();
    dropped.sort_unstable();
    let missing = (!dropped.is_empty()).then(|| format!("{} is not supported, or not sound", dropped.join(" and ")));
    logged.extend(pinched.then_some("a sweep is pinched at sharp corners of its path, and comes out too small"));
    let failures = produced.csg_failures.values().flatten().filter_map(|failure| doubt(&failure.reason));
    let doubts = failures.chain(logged.into_iter().map(String::from)).collect();

    let (vertices, triangles) = merge(&produced.meshes, reading)?;
    let extent = vertices.as_flattened().iter().fold(excerpt.magnitude, |most, x| x.abs().max(most)) as f32;
    let rounding = f64::from(extent.next_up() - extent);
    if rounding.is_nan() || rounding > COARSEST || !vertices.as_flattened().iter().all(|x| x.is_finite()) {
        return Ok(Err(format!(
            "its own coordinates reach {extent:.0} m, too far for single precision; export it with local placements"
        )));
    }
    let Some(mesh) = mesh_of_triangles(&vertices, triangles, reading)? else {
        let is_consumed = router.host_consumed_by_void(excerpt.products[0]);
        let why = if is_consumed { "its openings leave nothing of it" } else { "its body comes to no triangles" };
        return Ok(Err(missing.unwrap_or(why.into())));
    };
    // Openings are cut in metres, and Boolean operations are done in the file's unit.
    let unit = if body.pieces.len() > 1 {
        1.0
    } else if facts.is_cut {
        file.metres
    } else {
        0.0
    };
    let rounding = rounding.max(SNAP * unit);
    Ok(Ok(Solid { mesh, origin: excerpt.origin, rounding, missing, doubts }))
}

/// Builds the first of `products`, less the others.
fn produce(products: &[u32], decoder: &mut EntityDecoder, router: &GeometryRouter) -> Result<ProducedElementMeshes> {
    let (id, openings) = (products[0], &products[1..]);
    let entity = decoder.decode_by_id(id).map_err(|error| Error::Format(error.to_string()))?;
    let (ifc_type, kind) = (entity.ifc_type.clone(), ElementJobKind::Product);
    let job = ElementMeshJob { id, ifc_type, entity: &entity, kind, element_color: None, metadata: None };
    let context = MeshProductionContext {
        void_index: &(!openings.is_empty()).then(|| (id, openings.to_vec())).into_iter().collect(),
        geometry_style_index: &Default::default(),
        indexed_colour_full: &Default::default(),
        element_material_colors: &Default::default(),
        texture_index: &Default::default(),
        site_local_rotation: None,
    };
    Ok(produce_element_meshes(&job, &context, &Default::default(), decoder, router))
}

fn is_pinched(paths: &[u32], decoder: &mut EntityDecoder) -> bool {
    let curves = ProfileProcessor::new(IfcSchema::new());
    paths.iter().any(|&id| {
        let points =
            decoder.decode_by_id(id).ok().and_then(|path| curves.get_curve_points(&path, decoder, QUALITY).ok());
        let points: Vec<_> = points.iter().flatten().map(|point| DVec3::new(point.x, point.y, point.z)).collect();
        let steps = points.array_windows().filter(|[a, b]| a.distance(*b) > 1e-9 * a.length()).map(|&[a, b]| b - a);
        steps.collect::<Vec<_>>().array_windows().any(|[a, b]| a.angle_between(*b) > SHARP)
    })
}

/// What a failure of a Boolean operation means for the shape, if anything.
fn doubt(reason: &BoolFailureReason) -> Option<String> {
    Some(match reason {
        BoolFailureReason::NoBoundsOverlap | BoolFailureReason::CutterUnionUnavailable => return None,
        // The cut was made. Its cracks are found and reported like those of any mesh.
        BoolFailureReason::KernelError(message) if message.starts_with("open topology") => return None,
        other => format!("a cut may be wrong ({other})"),
    })
}

type Buffers = (Vec<[f64; 3]>, Vec<[u32; 3]>);

fn merge(meshes: &[MeshData], reading: &Reading) -> Result<Buffers> {
    let mut vertices = reading.vector(meshes.iter().map(|mesh| mesh.positions.len() / 3).sum())?;
    let mut triangles = reading.vector(meshes.iter().map(|mesh| mesh.indices.len() / 3).sum())?;
    for mesh in meshes {
        let (first, positions) = (vertices.len() as u32, mesh.positions.as_chunks::<3>().0);
        let sound =
            mesh.indices.as_chunks::<3>().0.iter().filter(|t| t.iter().all(|&i| (i as usize) < positions.len()));
        triangles.extend(sound.map(|triangle| triangle.map(|index| first + index)));
        vertices.extend(positions.iter().map(|&p| (DVec3::from(mesh.origin) + Vec3::from(p).as_dvec3()).to_array()));
    }
    Ok((vertices, triangles))
}
