//! A body's triangles, with its openings cut, and all that the crates have to say against them.

use std::collections::BTreeSet;

use glam::{DVec3, Vec3};
use ifc_lite_core::EntityDecoder;
use ifc_lite_geometry::{BoolFailureReason, GeometryRouter, RouterConfig, TessellationQuality};
use ifc_lite_processing::MeshData;
use ifc_lite_processing::element::{
    ElementJobKind, ElementMeshJob, MeshProductionContext, ProducedElementMeshes, produce_element_meshes,
};

use super::built::Built;
use super::element::Body;
use super::excerpt::Excerpt;
use super::file::File;
use super::log::listen;
use super::shape::Draft;
use super::skins::remove_skins;
use super::stated::Size;
use super::survey::Facts;
use super::voids::restore_voids;
use crate::error::{Error, Result};
use crate::io::input::SMALLER;
use crate::io::polygons::mesh_of_triangles;
use crate::io::reading::Reading;
use crate::margins::readers::ifc::{COARSEST, FINER, SNAP};
use crate::mesh::Mesh;
use crate::work::contain;

/// The circles of profiles have 36 at any quality.
const QUALITY: TessellationQuality = TessellationQuality::High;
/// The most text that one body may come to with each reference replaced by its record, in bytes.
const MAX_WEIGHT: u64 = 1 << 30;
/// About what the crates take for each byte of that text.
const WORK_BYTES: f64 = 16.0;

pub(super) struct Solid {
    /// In metres, about `origin` in the body's frame.
    pub mesh: Mesh,
    pub origin: DVec3,
    pub rounding: f64,
    pub size: Size,
    /// Why a piece is missing.
    pub missing: Option<String>,
    pub doubts: BTreeSet<String>,
}

pub(super) fn tessellate(body: &Body, file: &File, reading: &Reading) -> Result<Built<Solid>> {
    let facts = Facts::of_all(body.pieces.iter().map(|piece| &piece.facts));
    if facts.weight > MAX_WEIGHT {
        return Ok(Err("with all its instances it comes to over 1 GB of text, which is the limit".into()));
    }
    let _claim = reading.task.claim(WORK_BYTES * facts.weight as f64, "building an IFC element", SMALLER)?;
    let excerpt = match contain(|| Excerpt::new(body, file, reading)) {
        Ok(Ok(excerpt)) => excerpt,
        Ok(Err(why)) | Err(Error::Internal(why)) => return Ok(Err(why)),
        Err(error) => return Err(error),
    };
    let grown = (excerpt.text.len() as f64 - facts.weight as f64).max(0.0);
    let _more = reading.task.claim(WORK_BYTES * grown, "building an IFC element", SMALLER)?;
    let mut decoder = EntityDecoder::new(&excerpt.text).with_strict_reals();
    decoder.seed_unit_scales(file.metres * if excerpt.is_round { FINER } else { 1.0 }, file.radians);
    let router = GeometryRouter::from_config(RouterConfig {
        unit_scale: file.metres,
        tessellation_quality: QUALITY,
        local_frame: Some(false),
        ..RouterConfig::default()
    });
    let (outcome, logged) = listen(|| contain(|| produce(&excerpt.products, &mut decoder, &router)));
    let produced = match outcome {
        Ok(outcome) => outcome,
        Err(error) => return Ok(Err(format!("the IFC library failed on it ({error})"))),
    };

    let mut dropped: Vec<_> = router.take_unsupported_items().into_keys().collect();
    dropped.sort_unstable();
    let unsupported = || format!("{} is not supported, or not sound", dropped.join(" and "));
    let missing = (!dropped.is_empty()).then(|| excerpt.fault.clone().unwrap_or_else(unsupported));
    let guessed =
        excerpt.fault.iter().filter(|_| missing.is_none()).map(|why| format!("the shape may be wrong, since {why}"));
    let failures = produced.csg_failures.values().flatten().filter_map(|failure| doubt(&failure.reason));
    let doubts = failures.chain(logged.into_iter().map(String::from)).chain(guessed).chain(excerpt.doubts).collect();

    let mut pieces = produced.meshes.iter().map(|mesh| piece(mesh, reading)).collect::<Result<Vec<_>>>()?;
    let coordinates = || pieces.iter().flat_map(|piece| &piece.vertices).flat_map(DVec3::to_array);
    let extent = coordinates().fold(excerpt.magnitude, |most, x| x.abs().max(most)) as f32;
    let rounding = f64::from(extent.next_up() - extent);
    if rounding.is_nan() || rounding > COARSEST || !coordinates().all(f64::is_finite) {
        return Ok(Err(format!(
            "its own coordinates reach {extent:.0} m, too far for single precision; export it with local placements"
        )));
    }
    // Openings are cut in metres, and Boolean operations are done in the file's unit.
    let unit = if body.pieces.len() > 1 {
        1.0
    } else if facts.is_cut {
        file.metres
    } else {
        0.0
    };
    let rounding = rounding.max(SNAP * unit);
    let (mut whole, mut size) = (Draft::default(), Size::default());
    let are_items = pieces.len() >= body.pieces[0].facts.items as usize;
    for mut piece in pieces.drain(..) {
        if are_items && (unit > 0.0 || facts.has_voids) {
            restore_voids(&mut piece, rounding, reading.task)?;
        }
        if unit > 0.0 {
            remove_skins(&mut piece, file.precision, rounding, reading.task)?;
        }
        size.add(&piece);
        whole.add(piece);
    }
    let vertices: Vec<_> = whole.vertices.iter().map(DVec3::to_array).collect();
    let Some(mesh) = mesh_of_triangles(&vertices, whole.triangles, reading)? else {
        let is_consumed = router.host_consumed_by_void(excerpt.products[0]);
        let why = if is_consumed { "its openings leave nothing of it" } else { "its body comes to no triangles" };
        return Ok(Err(missing.or(excerpt.fault).unwrap_or(why.into())));
    };
    Ok(Ok(Solid { mesh, origin: excerpt.origin, rounding, size, missing, doubts }))
}

/// Builds the first of `products`, less the others.
fn produce(products: &[u32], decoder: &mut EntityDecoder, router: &GeometryRouter) -> Result<ProducedElementMeshes> {
    let (id, openings) = (products[0], &products[1..]);
    let entity = decoder.decode_by_id(id).map_err(|error| Error::Format(error.to_string()))?;
    let (ifc_type, kind) = (entity.ifc_type.clone(), ElementJobKind::Product);
    let task = ElementMeshJob { id, ifc_type, entity: &entity, kind, element_color: None, metadata: None };
    let context = MeshProductionContext {
        void_index: &(!openings.is_empty()).then(|| (id, openings.to_vec())).into_iter().collect(),
        geometry_style_index: &Default::default(),
        indexed_colour_full: &Default::default(),
        element_material_colors: &Default::default(),
        texture_index: &Default::default(),
        site_local_rotation: None,
    };
    Ok(produce_element_meshes(&task, &context, &Default::default(), decoder, router))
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

fn piece(mesh: &MeshData, reading: &Reading) -> Result<Draft> {
    let (positions, indices) = (mesh.positions.as_chunks::<3>().0, mesh.indices.as_chunks::<3>().0);
    let mut piece = Draft { vertices: reading.vector(positions.len())?, triangles: reading.vector(indices.len())? };
    piece
        .triangles
        .extend(indices.iter().filter(|triangle| triangle.iter().all(|&at| (at as usize) < positions.len())));
    piece.vertices.extend(positions.iter().map(|&at| DVec3::from(mesh.origin) + Vec3::from(at).as_dvec3()));
    piece.weld();
    Ok(piece)
}
