use super::*;
use crate::error::Error;
use crate::field::estimate_bytes;
use crate::work::{Monitor, Workers};

#[test]
fn a_lattice_is_padded_by_a_hundredth_of_the_diagonal() {
    let flat = Aabb { min: DVec3::ZERO, max: DVec3::new(30.0, 40.0, 0.0) };
    let lattice = Lattice::with_resolution(&flat, [31, 82, 4]).unwrap();
    assert_eq!(lattice, Lattice { origin: DVec3::splat(-0.5), cell: DVec3::new(1.0, 0.5, 0.25) });
}

#[test]
fn impossible_lattices_are_refused() {
    let unit = Aabb { min: DVec3::ZERO, max: DVec3::ONE };
    assert!(matches!(Lattice::with_cell_size(&unit, 1e-300), Err(Error::Limit(_))));
    assert!(matches!(Lattice::with_resolution(&unit, [1, u32::MAX, 1]), Err(Error::Limit(_))));
    assert!(matches!(Lattice::with_cell_size(&unit, f64::NAN), Err(Error::InvalidArgument(_))));
    assert!(matches!(Lattice::with_resolution(&unit, [1, 0, 1]), Err(Error::InvalidArgument(_))));
}

#[test]
fn nothing_and_a_point_have_no_surface() {
    for bodies in [vec![], vec![cuboid([3.0; 3], [3.0; 3])]] {
        let fields = fields_on(&bodies, Lattice::with_resolution(&bounds(&bodies), [8; 3]).unwrap());
        for solid in SOLIDS {
            assert_eq!(area(&fields, solid), 0.0);
            assert_eq!(fields.surface(solid, &Task::unwatched()), Ok((vec![], vec![])));
        }
    }
}

#[test]
fn memory_follows_the_surface_of_parts_far_apart() {
    let bodies = [cuboid([0.0; 3], [1.0; 3]), cuboid([1e5; 3], [1e5 + 1.0; 3])];
    let fields = fields(&bodies, 0.05);
    assert_near(area(&fields, Solid::Union), 12.0, 1e-4);
    let lattice = Lattice::with_cell_size(&bounds(&bodies), 0.05).unwrap();
    let estimate = estimate_bytes(&lattice, DVec3::splat(4.0), 24);
    assert!((fields.bytes() as f64) < estimate && estimate < 1e6);
}

#[test]
fn a_lattice_too_fine_for_the_memory_limit_is_refused() {
    let (workers, bodies) = (Workers::start(1), [cuboid([0.0; 3], [1.0; 3])]);
    let task = Task::start(&workers, &Monitor::default(), 1 << 30, 0);
    let lattice = Lattice::with_cell_size(&bounds(&bodies), 1e-5).unwrap();
    assert!(matches!(Fields::build(&bodies, lattice, GAP, &task), Err(Error::OutOfMemory(_))));
}

#[test]
fn any_number_of_threads_gives_the_same_bits_and_full_progress() {
    let bodies = turned(&[ball(1.0), negative(Boundary { holed: true, ..cuboid([0.0; 3], [1.5; 3]) })], 1);
    let lattice = Lattice::with_cell_size(&bounds(&bodies), 0.05).unwrap();
    let [one, three] = [1, 3].map(|threads| {
        let (workers, monitor) = (Workers::start(threads), Monitor::default());
        let task = Task::start(&workers, &monitor, usize::MAX, 0);
        let fields = Fields::build(&bodies, lattice, GAP, &task).unwrap();
        assert_near(monitor.progress(), 0.6, 1e-3);
        let area = fields.area(Solid::Difference, &task).unwrap();
        assert_near(monitor.progress(), 1.0, 1e-3);
        let surface = fields.surface(Solid::Difference, &task).unwrap();
        monitor.cancel();
        assert_eq!(fields.area(Solid::Positive, &task), Err(Error::Cancelled));
        (area, surface)
    });
    assert_eq!(one, three);
}
