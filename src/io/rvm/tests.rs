use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DQuat, DVec3};

use crate::error::Error;
use crate::io::testing::{Folder, assert_refused, names, read, read_within, triangles, try_read};
use crate::io::{Item, Model, Purpose, ReadOptions, Shape, read_file, read_memory};
use crate::work::Task;
use crate::{Grid, LoadOptions, Query};

const ROUNDS: usize = 600;
const BOX: u32 = 2;
const CYLINDER: u32 = 8;
const UPRIGHT: [f64; 12] = [1e-3, 0.0, 0.0, 0.0, 1e-3, 0.0, 0.0, 0.0, 1e-3, 0.0, 0.0, 0.0];

/// A file in the making.
struct Rvm(Vec<u8>);

fn numbers(values: &[f64]) -> Vec<u32> {
    values.iter().map(|&value| (value as f32).to_bits()).collect()
}

fn text(text: &str) -> Vec<u32> {
    let padded = [text.as_bytes(), &[0; 4]].concat();
    let words = padded.as_chunks().0.iter().map(|&word| u32::from_be_bytes(word));
    [words.len() as u32].into_iter().chain(words).collect()
}

impl Rvm {
    fn new() -> Self {
        let head = ["Maker", "", "Today", "User", "Unicode UTF-8"].map(text).concat();
        Self(Vec::new()).chunk(b"HEAD", 2, &head).chunk(b"MODL", 1, &["Project", "/Model"].map(text).concat())
    }

    fn chunk(mut self, name: &[u8; 4], version: u32, words: &[u32]) -> Self {
        let next = (self.0.len() + 4 * (7 + words.len())) as u32;
        self.0.extend(
            [&name.map(u32::from)[..], &[next, 1, version], words].concat().iter().flat_map(|w| w.to_be_bytes()),
        );
        self
    }

    fn begin(self, name: &str) -> Self {
        self.chunk(b"CNTB", 2, &[text(name), numbers(&[7.0, 8.0, 9.0]), vec![1]].concat())
    }

    fn end(self) -> Self {
        self.chunk(b"CNTE", 1, &[])
    }

    fn shape(self, name: &[u8; 4], kind: u32, matrix: [f64; 12], rest: &[u32]) -> Self {
        let spare = vec![0; if name == b"PRIM" { 6 } else { 7 }];
        self.chunk(name, 1, &[&[kind], &numbers(&matrix)[..], &spare, rest].concat())
    }

    fn solid(self, kind: u32, dimensions: &[f64]) -> Self {
        self.shape(b"PRIM", kind, UPRIGHT, &numbers(dimensions))
    }

    fn cube(self, name: &str) -> Self {
        self.begin(name).solid(BOX, &[1000.0; 3]).end()
    }

    fn done(self) -> Vec<u8> {
        self.chunk(b"END:", 1, &[]).0
    }
}

fn gross_and_paint(bytes: &[u8]) -> (f64, f64) {
    let mut grid = Grid::new();
    grid.load_bytes(bytes, "plant.rvm", &LoadOptions::default()).unwrap();
    grid.compute().unwrap();
    (grid.area(Query::gross()).unwrap(), grid.area(Query::paint()).unwrap())
}

fn volume(item: &Item) -> f64 {
    triangles(item).iter().map(|t| DVec3::from(t[0]).cross(t[1].into()).dot(t[2].into()) / 6.0).sum()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() <= share, "{found} is not {expected}");
}

#[test]
fn shapes_that_are_primitives_have_their_true_area() {
    let cases: [(u32, &[f64], f64); 9] = [
        (1, &[2000.0, 2000.0, 0.0, 0.0, 0.0, 0.0, 1000.0], 4.0 + 4.0 * 2f64.sqrt()),
        (BOX, &[1000.0, 2000.0, 3000.0], 22.0),
        (3, &[1000.0, 2000.0, 500.0, FRAC_PI_2], 1.5 * FRAC_PI_2 * 3.0 + 1.0),
        (4, &[2000.0, 500.0, FRAC_PI_2], PI * PI + PI / 2.0),
        (5, &[1000.0, 1000.0], 3.0 * PI),
        (6, &[2000.0, 1000.0], 9.0 * PI),
        (7, &[3000.0, 0.0, 4000.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], 24.0 * PI),
        (CYLINDER, &[1000.0, 2000.0], 6.0 * PI),
        (9, &[2000.0], 4.0 * PI),
    ];
    for (kind, dimensions, area) in cases {
        let file = Rvm::new().solid(kind, dimensions).done();
        assert!(matches!(read(&file).objects[0].shape, Shape::Primitive(_)), "kind {kind}");
        assert_near(gross_and_paint(&file).0, area, 1e-7);
    }
}

#[test]
fn other_shapes_are_meshes_that_face_outward() {
    let cases: [(u32, &[f64], f64); 5] = [
        (1, &[2000.0, 2000.0, 0.0, 0.0, 700.0, 300.0, 3000.0], 4.0),
        (5, &[2000.0, 500.0], 4.0 / 3.0 * PI),
        (7, &[2000.0, 1000.0, 3000.0, 1000.0, 0.0, 0.0, 0.0, 0.0, 0.0], 7.0 * PI),
        (7, &[1000.0, 1000.0, 3000.0, 0.0, 0.0, 0.5, 0.0, 0.0, -0.3], 3.0 * PI),
        // A tube that is bent about its own middle sweeps a wedge of a ball.
        (4, &[0.0, 1000.0, FRAC_PI_2], PI / 3.0),
    ];
    for (kind, dimensions, expected) in cases {
        assert_near(volume(&read(Rvm::new().solid(kind, dimensions).done()).objects[0]), expected, 2e-3);
    }
}

#[test]
fn a_snout_has_half_of_its_offset_at_each_end_and_slopes_along_x() {
    let file = Rvm::new().solid(7, &[1000.0, 1000.0, 4000.0, 600.0, 0.0, 0.0, 0.0, PI / 4.0, 0.0]).done();
    let corners = triangles(&read(file).objects[0]).concat();
    for point in [[-1.3, 0.0, -2.0], [1.3, 0.0, 3.0], [-0.7, 0.0, 1.0]] {
        assert!(corners.iter().any(|&corner| DVec3::from(corner).distance(point.into()) < 1e-6), "{point:?}");
    }
}

#[test]
fn a_stretched_primitive_is_a_mesh() {
    let mut stretched = UPRIGHT;
    stretched[0] *= 2.0;
    let cases: [(u32, &[f64], f64); 3] = [
        (CYLINDER, &[1000.0, 1000.0], PI),
        (4, &[2000.0, 1000.0, TAU], 4.0 * PI * PI),
        (6, &[2000.0, 1000.0], 13.0 / 6.0 * PI),
    ];
    for (kind, dimensions, plain) in cases {
        let model = read(Rvm::new().shape(b"PRIM", kind, stretched, &numbers(dimensions)).done());
        assert_near(volume(&model.objects[0]), 2.0 * plain, 2e-3);
    }
}

#[test]
fn a_shape_without_thickness_is_one_face() {
    let cases: [(u32, &[f64], f64); 4] = [
        (BOX, &[0.0, 2000.0, 3000.0], 6.0),
        (CYLINDER, &[1000.0, 0.0], PI),
        (3, &[1000.0, 2000.0, 0.0, PI], 1.5 * PI),
        (3, &[1000.0, 1000.0, 2000.0, PI], TAU),
    ];
    for (kind, dimensions, area) in cases {
        let file = Rvm::new().solid(kind, dimensions).done();
        assert_near(gross_and_paint(&file).0, area, 1e-3);
        assert!(read(file).warnings[0].contains("without thickness"));
    }
}

#[test]
fn pipes_that_meet_askew_and_far_away_hide_their_caps() {
    let turn = DQuat::from_axis_angle(DVec3::new(1.0, 2.0, 3.0).normalize(), 0.7);
    let pipe = |file: Rvm, along: f64| {
        let columns = [DVec3::X, DVec3::Y, DVec3::Z].map(|axis| turn * axis * 1e-3);
        let middle = DVec3::new(3000.0, -2500.0, 40.0) + turn * DVec3::Z * along;
        let matrix = [columns[0], columns[1], columns[2], middle].map(|column| column.to_array());
        file.shape(b"PRIM", CYLINDER, matrix.as_flattened().try_into().unwrap(), &numbers(&[100.0, 1000.0]))
    };
    let mut grid = Grid::new();
    grid.set_tolerance(1e-3).unwrap();
    let file = pipe(pipe(Rvm::new(), 0.0), 1.0).done();
    grid.load_bytes(&file, "pipes.rvm", &LoadOptions::default()).unwrap();
    grid.compute().unwrap();
    assert_near(grid.area(Query::paint()).unwrap(), TAU * 0.1 * 2.0 + TAU * 0.01, 1e-3);
    assert!(read(file).objects.iter().all(|item| item.rounding == 2048.0 * f64::from(f32::EPSILON)));
}

#[test]
fn contours_within_a_polygon_are_holes_and_islands() {
    let square = |low: f64, high: f64| {
        let corners = [[low, low], [high, low], [high, high], [low, high]];
        [vec![4], corners.iter().flat_map(|&[x, y]| numbers(&[x * 1e3, y * 1e3, 0.0, 0.0, 0.0, 1.0])).collect()]
            .concat()
    };
    let group = [vec![1, 4], square(1.0, 4.0), square(0.0, 5.0), square(2.0, 3.0), square(6.0, 8.0)].concat();
    let model = read(Rvm::new().shape(b"PRIM", 11, UPRIGHT, &group).shape(b"PRIM", 11, UPRIGHT, &group).done());
    assert_near(crate::io::testing::upward_area(&model), 2.0 * (25.0 - 9.0 + 1.0 + 4.0), 1e-12);
    assert_eq!(model.objects[0].mesh().identity(), model.objects[1].mesh().identity());
    assert_eq!(model.warnings, [""; 0]);
}

#[test]
fn groups_give_names_and_assemblies() {
    let model = read(Rvm::new().begin("/SITE").begin("/ZONE").cube("/Rör").end().cube("/B").end().done());
    assert_eq!(names(&model), ["/Rör", "/B"]);
    assert_eq!(model.objects[0].assembly.names(), ["/SITE", "/ZONE"]);
    assert_eq!(model.objects[1].assembly.names(), ["/SITE"]);
}

#[test]
fn two_groups_of_one_name_are_two_assemblies() {
    let model = read(Rvm::new().begin("/S").cube("/A").cube("/B").end().begin("/S").cube("/C").end().done());
    let [a, b, c] = [0, 1, 2].map(|index| model.objects[index].assembly.identity());
    assert!(a == b && b != c);
}

#[test]
fn a_branch_that_holds_groups_holds_its_own_shapes_too() {
    let tube = |file: Rvm| file.solid(CYLINDER, &[100.0, 1000.0]);
    let open = || tube(tube(Rvm::new().begin("/PIPE").begin("/BRANCH")).cube("/VALVE"));
    for file in [open().end().end(), open()] {
        let model = read(file.done());
        assert_eq!(names(&model), ["/BRANCH", "/VALVE", "/BRANCH"]);
        assert!(model.objects.iter().all(|item| item.assembly.names() == ["/PIPE", "/BRANCH"]));
    }
}

#[test]
fn volumes_are_read_only_when_asked_for() {
    let volume = |file: Rvm, name| file.shape(name, BOX, UPRIGHT, &numbers(&[2000.0; 3]));
    let file = volume(volume(Rvm::new().cube("/A"), b"OBST"), b"INSU").done();
    assert_eq!(gross_and_paint(&file), (6.0, 6.0));
    let options = ReadOptions { obstructions: true, insulation: true, ..ReadOptions::default() };
    let model = read_memory(&file, "plant.rvm", &options, &Task::unwatched()).unwrap();
    let purposes: Vec<_> = model.objects.iter().map(|item| item.purpose).collect();
    assert_eq!(purposes, [Purpose::Part, Purpose::Obstruction, Purpose::Insulation]);
}

#[test]
fn what_cannot_be_built_is_named() {
    let file = Rvm::new().cube("/Sound").begin("/New").solid(12, &[1.0, 2.0]).end();
    let file = file.begin("/Flattened").shape(b"PRIM", BOX, [0.0; 12], &numbers(&[1.0; 3])).end();
    let file =
        file.begin("/Endless").solid(CYLINDER, &[1.0, f64::NAN]).end().begin("/Axis").solid(10, &[5.0, 9.0]).end();
    let model = read(file.done());
    assert_eq!(names(&model), ["/Sound"]);
    assert_eq!(model.skipped.len(), 3);
    for (name, why) in [("/New", "kind 12"), ("/Flattened", "singular"), ("/Endless", "not finite")] {
        assert!(model.skipped.iter().any(|line| line.contains(name) && line.contains(why)), "{name}");
    }
    assert!(model.warnings[0].contains("/Axis"));
}

#[test]
fn later_versions_wrong_offsets_and_a_spare_end_are_read() {
    let group = [text("/Later"), vec![0; 5]].concat();
    let file = Rvm::new().chunk(b"COLR", 1, &[1, 2]).chunk(b"CNTB", 3, &group).solid(BOX, &[1.0; 3]);
    let mut file = file.chunk(b"CNTE", 4, &[7, 7]).cube("/B").end().done();
    file[16..20].copy_from_slice(&12u32.to_be_bytes());
    assert_eq!(names(&read(file)), ["/Later", "/B"]);
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    let file = Rvm::new().cube("/A").cube("/B").done();
    (16..file.len() - 12).for_each(|length| assert_refused(&file[..length], &["cut short"]));
}

#[test]
fn limits_hold() {
    let deep = (0..300).fold(Rvm::new(), |file, _| file.begin("/G")).done();
    assert!(matches!(try_read(deep), Err(Error::Limit(message)) if message.contains("256")));
    let dishes = (1..1000).fold(Rvm::new(), |file, height| file.solid(5, &[2000.0, height.into()])).done();
    assert!(matches!(read_within(dishes, 1, 4 << 20), Err(Error::OutOfMemory(_))));
}

fn with_attributes(test: &str, name: &str, content: impl AsRef<[u8]>) -> Model {
    let folder = Folder::new(test);
    let path = folder.write("plant.v2.rvm", Rvm::new().begin("/SITE").cube("/A").cube("BOX 1 of /SITE").end().done());
    folder.write(name, content);
    read_file(&path, &ReadOptions::default(), &Task::unwatched()).unwrap()
}

const RECORDS: &str = "CADC_Attributes_File v1.0 , start: NEW , end: END , name_end: := , sep: &end&\r\n\
    NEW Header Information\r\n Source:= PDMS &end& Date:= 1 May\r\nEND\r\n\
    NEW /SITE\r\n NEW /A\r\n  Type:= EQUI &end& ENDPREP:= 'Kühler, 2:=3'\r\n END\r\n\
    \tNEW BOX 1 of /SITE\r\n  TYPE := BOX\r\n END\r\nEND\r\n";

#[test]
fn attributes_come_from_the_file_beside_it() {
    let wide: Vec<u8> = "\u{FEFF}".encode_utf16().chain(RECORDS.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for (name, content) in [("plant.v2.att", RECORDS.as_bytes()), ("PLANT.v2.Txt", &wide)] {
        let model = with_attributes("rvm-attributes", name, content);
        let pairs = |index: usize| model.objects[index].attributes.iter().collect::<Vec<_>>();
        assert_eq!(pairs(0), [("ENDPREP", "Kühler, 2:=3"), ("type", "EQUI")]);
        assert_eq!(pairs(1), [("type", "BOX")]);
        assert_eq!((model.files.len(), model.warnings.len()), (2, 0));
    }
}

#[test]
fn a_group_inherits_the_attributes_that_it_lacks() {
    let records = "CADC_Attributes_File\nNEW /SITE\nIspec:= WARM\nArea:= 7\nNEW /A\nISPEC:= COLD\nEND\nEND\n";
    let model = with_attributes("rvm-inherited", "plant.v2.att", records);
    let pairs = |index: usize| model.objects[index].attributes.iter().collect::<Vec<_>>();
    assert_eq!(pairs(0), [("Area", "7"), ("ISPEC", "COLD")]);
    assert_eq!(pairs(1), [("Area", "7"), ("Ispec", "WARM")]);
}

#[test]
fn a_faulty_attribute_file_gives_a_warning() {
    let others = RECORDS.replace('/', "/X");
    for (content, words) in [(&RECORDS[..190], "cut short"), ("Notes", "does not start"), (&others, "names none")] {
        let model = with_attributes("rvm-faults", "plant.v2.att", content);
        assert_eq!(model.objects.len(), 2);
        assert!(model.warnings[0].contains(words), "{:?}", model.warnings);
    }
}

#[test]
fn a_mutated_file_is_refused_or_gives_sound_shapes() {
    let seeds: [&[u8]; 2] =
        [include_bytes!("../../../fuzz/seeds/rvm/shapes"), include_bytes!("../../../fuzz/seeds/rvm/facets")];
    let odd = [0.0, -0.0, -1.0, 1.0, 2.0, 1e-30, 1e14, f32::MAX, f32::NAN, f32::INFINITY].map(f32::to_bits);
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..ROUNDS {
        let mut file = seeds[round % 2].to_vec();
        let words = &mut file.as_chunks_mut::<4>().0[4..];
        for _ in 0..random.usize(1..8) {
            let choices = [odd[random.usize(..odd.len())], random.u32(..14), random.u32(..)];
            words[random.usize(..words.len())] = choices[random.usize(..3)].to_be_bytes();
        }
        for item in read_within(file, 1, 64 << 20).map_or(Vec::new(), |model| model.objects) {
            assert!(item.transform.validate().is_ok() && item.rounding.is_finite(), "round {round}");
            assert!(!matches!(item.shape, Shape::Primitive(primitive) if primitive.geometry().is_err()));
            accepted += 1;
        }
    }
    assert!(accepted > ROUNDS);
}
