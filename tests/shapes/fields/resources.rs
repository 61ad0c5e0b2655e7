//! Threads, cancel, memory and limits.

use std::thread;

use arest::{Error, FieldOptions, Grid};

use super::{computed, is_closed, with_cell};
use crate::shapes::Shape;

fn balls() -> Grid {
    computed([Shape::ball(16, 0.2).positive(), Shape::ball(12, 0.3).moved([0.9, 0.2, 0.1]).positive()])
}

#[test]
fn any_number_of_threads_gives_the_same_closed_mesh() {
    let mut grid = balls();
    let [one, three] = [1, 3].map(|threads| {
        grid.set_threads(threads).unwrap();
        let field = grid.field(&with_cell(0.06)).unwrap();
        field.offset(0.12).unwrap().difference(&field.offset(-0.3).unwrap()).unwrap().contour().unwrap().mesh
    });
    assert!(one.vertices() == three.vertices() && one.triangles() == three.triangles() && is_closed(&one));
}

#[test]
fn too_much_work_is_refused_or_can_be_cancelled() {
    let mut grid = balls();
    let fine = grid.field(&with_cell(2e-4)).unwrap();
    thread::scope(|scope| {
        let worker = scope.spawn(|| fine.offset(0.1));
        while !worker.is_finished() {
            fine.monitor().cancel();
            thread::yield_now();
        }
        assert!(matches!(worker.join().unwrap(), Err(Error::Cancelled)));
    });
    assert!(matches!(fine.offset(1e-6), Err(Error::Limit(why)) if why.contains("larger cell size or offset")));
    assert!(matches!(fine.voxels(None), Err(Error::Limit(_))));
    assert!(
        [fine.offset(f64::NAN), fine.shell(0.0), fine.blend(&fine, -1.0), grid.field(&with_cell(0.0))]
            .iter()
            .all(|refused| matches!(refused, Err(Error::InvalidArgument(_))))
    );
    grid.set_memory_limit(4 << 20);
    assert!(matches!(grid.field(&with_cell(2e-4)).unwrap().offset(0.1), Err(Error::OutOfMemory(_))));
    grid.set_faceted(true);
    assert!(matches!(grid.field(&FieldOptions::default()), Err(Error::NotComputed)));
}
