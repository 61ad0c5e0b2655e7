//! How near each method comes, and at what cost.

use arest::{CroftonSettings, Grid, LineModel, LoadOptions, Method, Object, Primitive, Query, Role, Sequence, Solid};

use crate::shapes::{self, Shape};
use crate::watch::{grid_of, heading, megabytes, paint, timed};

pub fn methods() {
    let primitive = |primitive| Object::primitive(primitive).unwrap();
    let pierced = vec![
        primitive(Primitive::Box { size: [20.0; 3] }),
        primitive(Primitive::Sphere { radius: 13.0 }).with_role(Role::Negative),
    ];
    let objects = |model: Vec<Shape>| model.iter().map(Shape::positive).collect::<Vec<_>>();
    let models = [
        ("Four ducts", objects(shapes::ducts()), Some(22.4)),
        ("A cube less a sphere", pierced, Some(2400.0 - 6.0 * 69.0 * std::f64::consts::PI)),
        (
            "Two rippled balls",
            objects(vec![Shape::ball(140, 0.2), Shape::ball(140, 0.15).moved([0.9, 0.2, 0.1])]),
            None,
        ),
        ("Five hull blocks", objects(shapes::ship(5)), None),
    ];
    heading(&["Model", "Method", "Error", "Time", "Memory"]);
    for (name, objects, known) in models {
        let run = |method| {
            let mut grid = grid_of(objects.iter().cloned());
            grid.set_method(method);
            paint(&mut grid)
        };
        let truth = known.unwrap_or_else(|| run(Method::Exact));
        for method in [Method::Exact, Method::Grid, Method::Adf, Method::Crofton, Method::Field] {
            let ((area, seconds), memory) = (timed(|| run(method)), megabytes(|| run(method)));
            let error = if known.is_none() && method == Method::Exact {
                "reference".into()
            } else {
                format!("{:+.4}%", 100.0 * (area / truth - 1.0))
            };
            println!("| {name} | {method} | {error} | {:.1} ms | {memory:.0} MB |", seconds * 1e3);
        }
    }
}

pub fn crofton() {
    let mut grid = grid_of([Shape::cube([0.0; 3]).positive(), Shape::cube([0.5; 3]).positive()]);
    grid.set_method(Method::Crofton);
    heading(&["Lines", "Sobol, chord", "Sobol, tangent", "Pseudo-random, chord"]);
    for lines in [1 << 12, 1 << 15, 1 << 18, 1 << 21] {
        let kinds = [
            (Sequence::Sobol, LineModel::Chord),
            (Sequence::Sobol, LineModel::Tangent),
            (Sequence::Random, LineModel::Chord),
        ];
        let errors = kinds.map(|(sequence, model)| {
            let squared_error = |seed| {
                let mut settings = CroftonSettings::default();
                (settings.sequence, settings.model, settings.seed, settings.lines) =
                    (sequence, model, seed, Some(lines));
                grid.set_crofton(settings).unwrap();
                (paint(&mut grid) / 10.5 - 1.0).powi(2)
            };
            format!("{:.3}%", 100.0 * ((0..16).map(squared_error).sum::<f64>() / 16.0).sqrt())
        });
        println!("| {lines} | {} |", errors.join(" | "));
    }
}

/// The thesis's accuracy in percent and its time in seconds, by resolution and by cell size in centimetres.
const BUNNY: [(u32, f64, f64); 7] = [
    (10, 79.0, 8.0),
    (20, 92.8, 10.0),
    (30, 96.4, 14.0),
    (50, 98.2, 37.0),
    (80, 99.0, 123.0),
    (100, 99.2, 253.0),
    (120, 99.4, 389.0),
];
const DUCTS: [(u32, f64, f64); 8] = [
    (8, 85.6, 1.5),
    (7, 91.3, 2.0),
    (6, 95.0, 2.0),
    (5, 97.9, 2.0),
    (4, 97.1, 3.0),
    (3, 99.1, 7.0),
    (2, 99.5, 19.0),
    (1, 98.8, 147.0),
];

pub fn thesis(mesh: &str) {
    let mut loaded = Grid::new();
    loaded.load(mesh, &LoadOptions::default()).and_then(|_| loaded.compute()).unwrap();
    let row = |label: String, (accuracy, seconds): (f64, f64), truth: f64, make: &dyn Fn() -> Grid| {
        let run = || {
            let mut grid = make();
            grid.compute().and_then(|()| grid.solid_area(Solid::Positive)).unwrap()
        };
        let ((area, time), memory) = (timed(run), megabytes(run));
        let ours = 100.0 - 100.0 * (area / truth - 1.0).abs();
        println!("| {label} | {ours:.2}% | {:.0} ms | {memory:.0} MB | {accuracy}% | {seconds} s |", time * 1e3);
    };
    let columns = |first| heading(&[first, "Accuracy", "Time", "Memory", "Thesis: accuracy", "Thesis: time"]);
    columns("Resolution");
    for (cells, accuracy, seconds) in BUNNY {
        row(format!("{cells}³"), (accuracy, seconds), loaded.area(Query::gross()).unwrap(), &|| {
            let mut grid = grid_of(loaded.objects().map(|(_, object)| object.clone()));
            grid.set_resolution([cells; 3]).map(|()| grid).unwrap()
        });
    }
    columns("Cell");
    for (centimetres, accuracy, seconds) in DUCTS {
        row(format!("{centimetres} cm"), (accuracy, seconds), 22.4, &|| {
            let mut grid = grid_of(shapes::ducts().iter().map(Shape::positive));
            grid.set_cell_size(f64::from(centimetres) / 100.0).map(|()| grid).unwrap()
        });
    }
}
