//! Parts that cannot be built, limits, cancel and damage.

use std::time::{Duration, Instant};

use super::curved::octant;
use super::writing::*;
use super::{assert_near, assert_warns, built, volume};
use crate::error::Error;
use crate::io::testing::{assert_refused, read, read_within, triangles, try_read};
use crate::io::{ReadOptions, read_memory};
use crate::work::{Monitor, Task, Workers};

fn dome(radius: f64) -> String {
    file(panel(&sphere(radius), &plate(0.01, &octant(radius), ""), ""))
}

#[test]
fn a_part_that_cannot_be_built_is_named_with_the_reason_and_the_rest_is_read() {
    let square = rectangle([0.0; 2], [1.0; 2]);
    let spline = |knots| {
        tag(
            "NURBS3D",
            format!("<NURBSproperties degree='1'/><KnotVector value='{knots}'/>") + &controls(&[(X, 1.0), (Y, 1.0)]),
        )
    };
    let cutback = tag("EndCutEnd1", lengths(&[("CutbackDistance", 3.0)]));
    for (part, name, why) in [
        (plate(0.0, &square, ""), "plate", "the Thickness of its PlateMaterial is 0 m"),
        (plate(0.01, "", ""), "plate", "it has no OuterContour"),
        (plate(0.01, &polyline(&[ORIGIN, X, Y]), ""), "plate", "its OuterContour is open by 1000 mm"),
        (plate(0.01, &polygon(&[ORIGIN, X, Y, [2.0, 1.0, 0.0]]), ""), "plate", "its contour crosses itself"),
        (plate(0.01, &square, "").replace("0.01", "0,01"), "plate", "holds \"0,01\", which is not a number"),
        (plate(0.01, &square, "").replace("Um", "UKg"), "plate", "has the unit \"UKg\""),
        (plate(0.01, &tag("Clothoid3D", ""), ""), "plate", "a curve is a Clothoid3D"),
        (plate(0.01, &spline("0 0 1"), ""), "plate", "2 control points and 3 knots"),
        (plate(0.01, &spline("1 1 0 0"), ""), "plate", "knots do not rise"),
        (stiffener(""), "bar", "its SectionRef leads to nothing in the file"),
        (stiffener("") + &section("UserDefinedBarSection", &[]), "bar", "without its shape"),
        (stiffener(&cutback) + &flat_bar(), "bar", "its end cuts leave nothing of it"),
        (
            bar("Stiffener", &line(ORIGIN, X), [0.0; 2], &inclination(X, X, Y)) + &flat_bar(),
            "bar",
            "points along its trace",
        ),
        (bar("Pillar", "", [0.0; 2], "") + &flat_bar(), "bar", "it has no TraceLine"),
    ] {
        let model = read(file(deck("") + &part));
        assert_near(model.objects.iter().map(volume).sum(), 0.08, 1e-9);
        let [skipped] = &model.skipped[..] else { panic!("{why}: {:?}", model.skipped) };
        assert!(skipped.contains(&format!("{name:?}")) && skipped.contains(why), "{skipped}");
        assert_refused(file(part), &[why]);
    }
}

#[test]
fn what_is_left_out_of_a_part_gives_a_warning() {
    let round = hole_shape("ParametricCircle", &[("Diameter", 0.5)]);
    for (content, warning) in [
        (deck(&tag("CutBy", hole(X, X, Y))), "a hole is not cut, since its HoleRef leads to nothing"),
        (deck(&tag("CutBy", hole([9.0, 0.0, 0.0], X, Y))) + &round, "none of the plates that were built: \"manhole\""),
    ] {
        assert_warns(&file(content), warning);
    }
    assert!(built(&file(deck("")).replace("3.1.0", "4.0")).warnings[0].contains("\"4.0\""));
    assert_refused(file(""), &["no plates"]);
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let steep = tag("NURBS3D", "<NURBSproperties degree='26'/>");
    for (model, why) in [
        (file(plate(0.01, &steep, "")), "degree 26, and the limit is 25"),
        (file(plate(0.01, &circle(ORIGIN, Z, 1e7), "")), "\"plate\": it would take over 131072 points"),
        (dome(1e5), "vertices in one part or surface"),
    ] {
        assert!(matches!(try_read(&model), Err(Error::Limit(_))));
        assert_refused(model, &[why]);
    }
    assert!(matches!(read_within(dome(20.0), 2, 4 << 20), Err(Error::OutOfMemory(_))));
}

#[test]
fn a_cancel_stops_the_building() {
    let (workers, monitor, model) = (Workers::start(2), Monitor::default(), dome(200.0));
    let task = Task::start(&workers, &monitor, usize::MAX, 0);
    std::thread::scope(|scope| {
        let reader = scope.spawn(|| read_memory(model.as_bytes(), "dome", &ReadOptions::default(), &task).err());
        std::thread::sleep(Duration::from_millis(50));
        let start = Instant::now();
        monitor.cancel();
        assert_eq!(reader.join().unwrap(), Some(Error::Cancelled));
        assert!(start.elapsed() < Duration::from_secs(5));
    });
}

const SEEDS: [&str; 2] =
    [include_str!("../../../../fuzz/seeds/ocx/flat.3docx"), include_str!("../../../../fuzz/seeds/ocx/curved.3docx")];

#[test]
fn the_number_of_threads_changes_nothing() {
    for seed in SEEDS {
        let [one, three] = [1, 3].map(|threads| read_within(seed, threads, usize::MAX).unwrap());
        assert!(one.objects.iter().map(triangles).eq(three.objects.iter().map(triangles)));
        assert_eq!(built(seed).warnings, [""; 0]);
    }
}

#[test]
fn damaged_numbers_never_panic_and_lose_no_part_in_silence() {
    const ODD: [&str; 12] = ["0", "-1", "1", "0.5", "1e-9", "1e-4", "0.0011", "1e-300", "3", "9e7", "NaN", ""];
    let rounds = std::env::var("AREST_MUTATIONS").map_or(60, |rounds| rounds.parse().unwrap());
    let parts = SEEDS.map(|seed| read(seed).objects.iter().filter(|item| item.purpose == Default::default()).count());
    for round in 0..rounds {
        let (mut random, seed) = (fastrand::Rng::with_seed(round as u64), round % SEEDS.len());
        let mut words: Vec<_> = SEEDS[seed].split_inclusive([' ', '"']).map(String::from).collect();
        let numeric: Vec<_> = (0..words.len())
            .filter(|&index| words[index].trim_end_matches([' ', '"']).parse::<f64>().is_ok())
            .collect();
        for _ in 0..random.usize(1..6) {
            let word = &mut words[*random.choice(&numeric).unwrap()];
            *word = format!("{}{}", random.choice(ODD).unwrap(), &word[word.len() - 1..]);
        }
        if let Ok(model) = read_within(words.concat(), 1, 32 << 20) {
            let built = model.objects.iter().filter(|item| item.purpose == Default::default()).count();
            assert_eq!(built + model.skipped.len(), parts[seed], "round {round}");
        }
    }
}
