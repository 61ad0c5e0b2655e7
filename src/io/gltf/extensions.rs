//! What a file says about itself, which has to be known before the rest can be understood.

use serde::Deserialize;

use crate::error::Result;
use crate::io::optional::left_out;
use crate::io::reading::{Reading, quoted};

/// How the names of extensions start that are supported or leave the surface alone.
const HARMLESS: &[&str] = &[
    "KHR_mesh_quantization",
    "EXT_mesh_gpu_instancing",
    "KHR_node_visibility",
    "KHR_node_selectability",
    "KHR_node_hoverability",
    "KHR_materials_",
    "EXT_materials_",
    "KHR_texture_",
    "EXT_texture_",
    "MSFT_texture_",
    "KHR_lights_",
    "EXT_lights_",
    "KHR_techniques_",
    "KHR_animation_",
    "KHR_audio",
    "KHR_interactivity",
    "KHR_physics_",
    "KHR_xmp",
    "EXT_structural_metadata",
    "EXT_feature_metadata",
    "EXT_mesh_features",
    "EXT_instance_features",
    "EXT_mesh_manifold",
    "EXT_mesh_primitive_edge_visibility",
    "CESIUM_primitive_outline",
];
const COMPRESSIONS: [&str; 3] = ["KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression"];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Preamble {
    asset: Asset,
    #[serde(default)]
    extensions_required: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Asset {
    version: String,
    min_version: Option<String>,
}

impl Preamble {
    pub fn check(&self, reading: &Reading) -> Result<()> {
        let too_late =
            self.asset.min_version.as_ref().filter(|least| least.parse().is_ok_and(|least: f64| least > 2.0));
        let foreign = Some(&self.asset.version).filter(|version| version.split('.').next() != Some("2"));
        if let Some(version) = foreign.or(too_late).map(quoted) {
            return Err(reading.fault(format_args!("asset: glTF version {version} is not supported; export glTF 2.0")));
        }
        for name in &self.extensions_required {
            if COMPRESSIONS.contains(&name.as_str()) {
                if cfg!(not(feature = "compressed-gltf")) {
                    return Err(left_out("a glTF under Draco or meshopt compression", "compressed-gltf", reading));
                }
            } else if !HARMLESS.iter().any(|start| name.starts_with(start)) {
                let name = quoted(name);
                return Err(reading.fault(format_args!(
                    "extensionsRequired: the extension {name} is not supported; export the file without it"
                )));
            }
        }
        Ok(())
    }
}
