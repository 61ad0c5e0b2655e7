use arest::{Error, Grid, Method, Picture, Solid, View};

use crate::computed;
use crate::support::{CUBE, Folder, SLAB};

const FROM_ABOVE: View = View::Model { from: [0.0, 0.0, 1.0] };

fn draw(folder: &Folder, grid: &Grid, size: [u32; 2], view: View) -> arest::Result<Vec<Vec<[u8; 3]>>> {
    let mut picture = Picture::default();
    ([picture.width, picture.height], picture.view) = (size, view);
    grid.write_picture(folder.0.join("out.png"), &picture).map(|()| folder.pixels("out.png"))
}

fn is_red([red, green, blue]: [u8; 3]) -> bool {
    red > green.max(blue).saturating_add(15)
}

fn is_blue([red, _, blue]: [u8; 3]) -> bool {
    blue > red.saturating_add(15)
}

/// The share of the pixels that pass one test among those that pass another.
fn share(pixels: &[Vec<[u8; 3]>], part: fn([u8; 3]) -> bool, whole: fn([u8; 3]) -> bool) -> f64 {
    let count = |test: fn([u8; 3]) -> bool| pixels.iter().flatten().filter(|&&pixel| test(pixel)).count() as f64;
    count(part) / count(whole)
}

#[test]
fn a_joint_shows_red_through_the_paint_where_it_is() {
    let (folder, grid) = (Folder::new("joint"), computed(&[SLAB, ("corner", [1.0, 1.0, 0.0], [2.0, 2.0, 0.1])]));
    let pixels = draw(&folder, &grid, [300, 203], FROM_ABOVE).unwrap();
    assert_eq!((pixels[0].len(), pixels.len()), (300, 203));
    assert!((share(&pixels, is_red, |pixel| pixel != [255; 3]) - 1.0 / 9.0).abs() < 0.005);
    assert!(is_red(pixels[40][210]) && is_blue(pixels[40][90]) && is_blue(pixels[160][210]));
}

#[test]
fn negative_objects_are_muted_and_hide_nothing_from_the_eye() {
    let (folder, grid) =
        (Folder::new("veil"), computed(&[CUBE, ("negative roof", [-1.0, -1.0, 2.0], [2.0, 2.0, 3.0])]));
    let pixels = draw(&folder, &grid, [90, 90], FROM_ABOVE).unwrap();
    let roof = pixels[15][15];
    assert!(is_blue(pixels[45][45]) && roof != [255; 3] && !is_blue(roof) && !is_red(roof));
}

#[test]
fn flush_plates_have_a_line_between_them_and_threads_change_no_pixel() {
    let (folder, mut grid) = (Folder::new("seam"), computed(&[CUBE, ("next", [1.0, 0.0, 0.0], [2.0, 1.0, 1.0])]));
    let pixels = draw(&folder, &grid, [100, 60], FROM_ABOVE).unwrap();
    assert!(pixels[30][49][2] + 20 < pixels[30][40][2]);
    assert!((10..50).all(|row| pixels[row][40] == pixels[30][40]), "neither diagonals nor bands of rows show");
    grid.set_threads(1).unwrap();
    assert_eq!(draw(&folder, &grid, [100, 60], FROM_ABOVE).unwrap(), pixels);
}

#[test]
fn a_slice_shows_the_section_of_each_solid() {
    let folder = Folder::new("slices");
    let grid = computed(&[("block", [0.0; 3], [2.0; 3]), ("negative", [1.0, 0.0, 1.0], [2.0; 3])]);
    let slice = |solid| draw(&folder, &grid, [200, 200], View::Slice { solid, axis: 1, position: None }).unwrap();
    // The outline is darker than any of the inside.
    let inside = |solid| share(&slice(solid), |pixel| is_blue(pixel) && pixel[2] > 70, |_| true);
    for (solid, quarters) in [(Solid::Negative, 1.0), (Solid::Intersection, 1.0), (Solid::Difference, 3.0)] {
        assert!((inside(solid) / inside(Solid::Positive) - quarters / 4.0).abs() < 0.015, "{solid:?}");
    }
    let difference = slice(Solid::Difference);
    assert!(!is_blue(difference[60][140]) && is_blue(difference[60][60]) && is_blue(difference[140][140]));
}

#[test]
fn parts_in_contact_are_sliced_as_one_block_and_a_gap_shows() {
    let folder = Folder::new("sliced-joint");
    let slice = |blocks: &[_]| {
        let view = View::Slice { solid: Solid::Positive, axis: 1, position: None };
        draw(&folder, &computed(blocks), [120, 80], view).unwrap().concat()
    };
    let whole = slice(&[("whole", [0.0; 3], [2.0, 1.0, 1.0])]);
    let differing = |start| {
        let halves = slice(&[CUBE, ("next", [start, 0.0, 0.0], [2.0, 1.0, 1.0])]);
        halves.iter().zip(&whole).filter(|(a, b)| (0..3).any(|channel| a[channel].abs_diff(b[channel]) > 1)).count()
    };
    assert_eq!([differing(1.0), differing(0.7)], [0, 0]);
    assert!(differing(1.01) > 100);
}

#[test]
fn a_slice_is_drawn_without_room_for_the_surface_of_the_solid() {
    let leaf = |index: i32| ("leaf", [index as f64 / 512.0, 0.0, 0.0], [(index + 1) as f64 / 512.0, 1.0, 1.0]);
    let (folder, mut grid) = (Folder::new("little-room"), computed(&(0..2048).map(leaf).collect::<Vec<_>>()));
    // A point outside needs no surface, so its first answer shows how much the grid itself takes.
    let holds_the_grid = |&megabytes: &usize| {
        grid.set_memory_limit(megabytes << 20);
        grid.signed_distances(Solid::Positive, &[[-1.0; 3]]).is_ok()
    };
    let megabytes = (1..100).find(holds_the_grid).unwrap();
    grid.set_memory_limit((megabytes + 1) << 20);
    assert!(matches!(grid.signed_distances(Solid::Positive, &[[0.5; 3]]), Err(Error::OutOfMemory(_))));
    let view = View::Slice { solid: Solid::Positive, axis: 0, position: Some(1.0 / 1024.0) };
    let pixels = draw(&folder, &grid, [60, 60], view).unwrap();
    assert!(is_blue(pixels[30][30]) && !is_blue(pixels[2][2]));
}

#[test]
fn what_cannot_be_drawn_is_refused_and_nothing_is_drawn_blank() {
    let (folder, mut grid) = (Folder::new("refusals"), computed(&[CUBE]));
    let slice = |axis, position| View::Slice { solid: Solid::Union, axis, position };
    let views =
        [View::Model { from: [f64::NAN, 0.0, 1.0] }, slice(3, None), slice(0, Some(1.5)), slice(0, Some(f64::NAN))];
    for (size, view) in
        views.map(|view| ([16; 2], view)).into_iter().chain([([0, 16], FROM_ABOVE), ([16, 8193], FROM_ABOVE)])
    {
        assert!(matches!(draw(&folder, &grid, size, view), Err(Error::InvalidArgument(_))), "{size:?} {view:?}");
    }
    grid.set_memory_limit(50 << 20);
    assert!(matches!(draw(&folder, &grid, [8192; 2], FROM_ABOVE), Err(Error::OutOfMemory(_))));
    grid.set_method(Method::Grid);
    assert_eq!(draw(&folder, &grid, [16; 2], slice(0, None)), Err(Error::NotComputed));
    grid.compute().unwrap();
    assert!(matches!(draw(&folder, &grid, [16; 2], FROM_ABOVE), Err(Error::Unsupported(_))));
    assert!(!folder.0.join("out.png").exists());

    let mut empty = Grid::new();
    empty.compute().unwrap();
    for view in [View::default(), slice(0, None)] {
        assert_eq!(draw(&folder, &empty, [16; 2], view).unwrap(), [[[255; 3]; 16]; 16]);
    }
}
