//! The Crofton estimate, its standard error, and the cross-check.

use arest::{CroftonSettings, LineModel, Method, ObjectId};

use crate::shapes::{Shape, ducts};
use crate::{assert_near, computed, grid_of, paint, paint_of, under};

pub fn lines(count: u64, seed: u64) -> CroftonSettings {
    let mut settings = CroftonSettings::default();
    (settings.lines, settings.seed) = (Some(count), seed);
    settings
}

#[test]
fn the_standard_error_is_honest() {
    let mut grid = grid_of(ducts().iter().map(Shape::positive));
    let mut target = CroftonSettings::default();
    target.target_error = 0.02;
    for (model, settings) in
        [(LineModel::Chord, lines(4096, 0)), (LineModel::Tangent, lines(4096, 0)), (LineModel::Chord, target)]
    {
        let mut scores = [Vec::new(), Vec::new()];
        for seed in 0..if settings.lines.is_some() { 150 } else { 50 } {
            let mut settings = settings;
            (settings.model, settings.seed) = (model, seed);
            grid.set_crofton(settings).unwrap();
            grid = under(Method::Crofton, grid);
            scores[0].push((paint(&grid) - 22.4) / grid.standard_error(None).unwrap());
            scores[1].push((paint_of(&grid, 1) - 5.6) / grid.standard_error(Some(ObjectId(1))).unwrap());
        }
        // Errors in units of their standard error have a mean of 0 and a spread of 1, within what so few can show.
        for scores in scores {
            let count = scores.len() as f64;
            assert_near(scores.iter().sum::<f64>() / count, 0.0, 3.5 / count.sqrt());
            assert_near(
                (scores.iter().map(|score| score * score).sum::<f64>() / count).sqrt(),
                1.03,
                2.5 / count.sqrt(),
            );
        }
    }
}

#[test]
fn the_target_error_is_met_with_one_part_far_from_the_rest() {
    let grid = under(Method::Crofton, grid_of([0.0, 1.0, 1e5].map(|x| Shape::cube([x, 0.0, 0.0]).positive())));
    assert!(2.0 * grid.standard_error(None).unwrap() <= 0.002 * paint(&grid));
    assert_near(paint(&grid), 16.0, 0.004);
    assert_near(paint_of(&grid, 3), 6.0, 0.01);
}

#[test]
fn the_cross_check_names_the_object_that_a_coarse_grid_gets_wrong() {
    let (slab, pin) = (Shape::cuboid([0.0; 3], [4.0, 4.0, 0.5]), Shape::cuboid([0.05, 0.05, 0.5], [0.65, 0.65, 1.0]));
    let mut grid = computed([slab.positive(), pin.positive(), Shape::cube([6.0, 0.0, 0.0]).positive()]);
    grid.set_cell_size(50.0).unwrap();
    grid.set_crofton(lines(1 << 18, 0)).unwrap();
    let check = under(Method::Exact, grid).cross_check().unwrap();
    assert_eq!(
        check.estimates.iter().map(|estimate| estimate.method).collect::<Vec<_>>(),
        [Method::Exact, Method::Grid, Method::Adf, Method::Crofton, Method::Field]
    );
    // The field method sees nothing that is so much smaller than its cells.
    check.estimates[..4].iter().for_each(|estimate| assert_near(estimate.paint_area, 40.0 + 1.2 + 6.0, 0.012));
    assert_eq!(check.disagreements[0].object, ObjectId(1));
    assert_near(check.disagreements[0].difference, 0.36, 1e-9);
}
