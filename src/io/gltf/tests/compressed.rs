//! Draco and meshopt. Each sample is a line of JSON and then the binary data, which the reference encoders made from
//! the surface that [`terrain`] gives.

use glam::DVec3;

use super::*;

const DRACO: &[u8] = include_bytes!("samples/draco");
const FILTERED: &[u8] = include_bytes!("samples/meshopt-filters");
const LOSSLESS: [&[u8]; 3] = [
    include_bytes!("samples/meshopt-0"),
    include_bytes!("samples/meshopt-1"),
    include_bytes!("samples/meshopt-floats"),
];

type Triangle = [[i64; 3]; 3];

fn parts(sample: &[u8]) -> (Value, &[u8]) {
    let end = sample.iter().position(|&byte| byte == b'\n').unwrap();
    (serde_json::from_slice(&sample[..end]).unwrap(), &sample[end + 1..])
}

fn packed((document, data): (Value, &[u8])) -> Vec<u8> {
    let mut file = Vec::new();
    pack(&mut file, document.to_string().into_bytes(), data).unwrap();
    file
}

/// In order, and each from its least corner, since the encoders keep only the way they turn.
fn sorted(triangles: impl Iterator<Item = Triangle>) -> Vec<Triangle> {
    let mut triangles: Vec<_> = triangles.map(|[a, b, c]| [a, b, c].min([b, c, a]).min([c, a, b])).collect();
    triangles.sort_unstable();
    triangles
}

fn terrain() -> Vec<Triangle> {
    let at = |i: i64, k: i64| [i * 37, k * 29, i * k * k % 211];
    let cell = |i, k| [[at(i, k), at(i + 1, k), at(i, k + 1)], [at(i, k + 1), at(i + 1, k), at(i + 1, k + 1)]];
    sorted((0..17 * 17).flat_map(|number| cell(number / 17, number % 17)))
}

fn to_whole_numbers(model: &Model) -> Vec<Triangle> {
    sorted(triangles(&model.objects[0]).into_iter().map(|corners| corners.map(|xyz| xyz.map(|x| x.round() as i64))))
}

#[test]
fn every_form_gives_the_surface_that_was_encoded_and_its_rounding() {
    let lossy = [(DRACO, 17.0 * 37.0 / 4095.0), (FILTERED, 0.5)];
    for (sample, step) in LOSSLESS.map(|sample| (sample, 0.0)).into_iter().chain(lossy) {
        let model = read(packed(parts(sample)));
        assert!(to_whole_numbers(&model) == terrain());
        assert!((model.objects[0].rounding - step).abs() < 1e-7, "{} is not {step}", model.objects[0].rounding);
    }
}

#[test]
fn filtered_quaternions_turn_the_instances() {
    let model = read(packed(parts(FILTERED)));
    for (item, x) in model.objects.iter().zip([[1.0, 0.0, 0.0], [0.28, 0.0, -0.96], [0.28, 0.0, -0.96]]) {
        assert!(DVec3::from(item.transform.apply([1.0, 0.0, 0.0])).abs_diff_eq(x.into(), 1e-3));
    }
    let ups: Vec<_> = model.objects.iter().map(|item| item.transform.apply([0.0, 1.0, 0.0])[1].round()).collect();
    assert_eq!(ups, [1.0, 1.0, -1.0]);
}

#[test]
fn streams_that_belie_their_counts_are_refused() {
    let meshopt = |view, key| format!("/bufferViews/{view}/extensions/KHR_meshopt_compression/{key}");
    let faults = [
        (LOSSLESS[1], meshopt(0, "count"), json!(1e15), "meshopt"),
        (LOSSLESS[1], meshopt(0, "count"), json!(400), "meshopt"),
        (LOSSLESS[1], meshopt(0, "byteStride"), json!(0), "meshopt"),
        (LOSSLESS[1], meshopt(1, "byteLength"), json!(100), "meshopt"),
        (LOSSLESS[2], meshopt(1, "count"), json!(1731), "meshopt"),
        (DRACO, "/bufferViews/0/byteLength".into(), json!(200), "Draco"),
        (DRACO, "/accessors/1/count".into(), json!(30), "Draco"),
    ];
    for (sample, pointer, value, cause) in faults {
        let (mut document, data) = parts(sample);
        *document.pointer_mut(&pointer).unwrap() = value;
        assert_refused(packed((document, data)), &[cause]);
    }
    assert!(matches!(read_within(packed(parts(DRACO)), 1, 100_000), Err(Error::OutOfMemory(_))));
}
