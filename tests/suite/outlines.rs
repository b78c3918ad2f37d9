//! The finite elements, against closed forms, bounds and invariants.

use crate::harness::{assert_near, codes, polar, shown};
use std::f64::consts::{PI, TAU};

fn list(points: impl IntoIterator<Item = (f64, f64, f64)>) -> String {
    format!(
        "[{}] m",
        points
            .into_iter()
            .map(|(x, y, r)| format!("({x:e}, {y:e}, {r:e})"))
            .collect::<Vec<_>>()
            .join(", ")
    )
}

/// J and the section modulus, in SI units.
fn properties(section: &str) -> [f64; 2] {
    shown(&format!(
        "let s = {section}\nshow s.J -> m^4\nshow s.section_modulus -> m^3"
    ))
    .try_into()
    .unwrap()
}

#[track_caller]
fn assert_agree(found: [f64; 2], wanted: [f64; 2]) {
    assert_near(found[0], wanted[0], 1e-4);
    assert_near(found[1], wanted[1], 5e-3);
}

const DISC: &str = "[(-1, -1, 1), (1, -1, 1), (1, 1, 1), (-1, 1, 1)] m";

#[test]
fn rectangles_the_triangle_and_rings_are_exact() {
    for width in [1.0, 1.7, 10.0, 1000.0] {
        let outline = format!("polygon(points = [(0, 0), ({width}, 0), ({width}, 1), (0, 1)] m)");
        assert_agree(
            properties(&outline),
            properties(&format!("rectangle(width = {width} m, height = 1 m)")),
        );
    }
    assert_agree(
        properties("polygon(points = [(0, 0), (2, 0), (1, sqrt(3))] m)"),
        [3f64.sqrt() / 5.0, 0.4],
    );
    for bore in [0.01, 1.2, 1.96] {
        assert_agree(
            properties(&format!(
                "polygon(points = {DISC}, round_holes = [(0, 0, {bore})] m)"
            )),
            [polar(2.0, bore); 2],
        );
    }
}

/// Weber's circle with a circular notch, by points along the notch, which leave gentle inside corners.
#[test]
fn a_notched_circle_has_webers_stress() {
    let b = 0.2;
    let lip = f64::acos(b / 2.0);
    let notch = (0..=60)
        .map(|step| lip * (1.0 - f64::from(step) / 30.0))
        .map(|angle| (b * angle.cos(), b * angle.sin(), 0.0));
    let rim = (1..900)
        .map(|step| 2.0 * lip * (f64::from(step) / 450.0 - 1.0))
        .map(|angle| (1.0 + angle.cos(), angle.sin(), 0.0));
    let [j, modulus] = properties(&format!("polygon(points = {})", list(notch.chain(rim))));
    assert_near(j / modulus, 2.0 - b, 5e-3);
}

#[test]
fn a_tiny_hole_doubles_the_stress_beside_it() {
    let [j, modulus] = properties(&format!(
        "polygon(points = {DISC}, round_holes = [(0.8, 0, 0.001)] m)"
    ));
    assert_near(j / modulus, 2.0 * 0.8, 5e-3);
}

#[test]
fn turning_scaling_moving_and_untidy_points_change_nothing() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..12 {
        let count = random.u32(4..9);
        let mut corner = |index: u32| {
            let (angle, reach) = (
                TAU * (f64::from(index) + 0.4 * random.f64()) / f64::from(count),
                0.5 + random.f64(),
            );
            (reach * angle.cos(), reach * angle.sin(), 0.02)
        };
        let points: Vec<_> = (0..count).map(&mut corner).collect();
        let [j, modulus] = properties(&format!("polygon(points = {})", list(points.clone())));
        let (turn, scale) = (TAU * random.f64(), 10f64.powf(6.0 * random.f64() - 4.0));
        let middle = (
            0.5 * (points[0].0 + points[1].0),
            0.5 * (points[0].1 + points[1].1),
            0.0,
        );
        let untidy = [&[points[0], middle, points[1]], &points[1..], &points[..1]].concat();
        let moved = untidy.iter().rev().map(|(x, y, r)| {
            (
                scale * (x * turn.cos() - y * turn.sin() + 1e5),
                scale * (x * turn.sin() + y * turn.cos()),
                scale * r,
            )
        });
        assert_agree(
            properties(&format!("polygon(points = {})", list(moved))),
            [j * scale.powi(4), modulus * scale.powi(3)],
        );
    }
}

#[test]
fn thin_profiles_approach_thin_wall_theory() {
    let sizes = "depth = 1 m, width = 0.5 m, t_flange = 2 mm, t_web = 2 mm";
    let source = format!(
        "show i_beam({sizes}).J -> mm^4\nshow channel({sizes}).J -> mm^4\nshow angle(depth = 1 m, width = 1 m, t = 2 mm).J -> mm^4"
    );
    shown(&source)
        .into_iter()
        .for_each(|j| assert_near(j, 2000.0 * 8.0 / 3.0, 4e-3));
    let tube = "polygon(points = [(-1, -1), (1001, -1), (1001, 501), (-1, 501)] mm, holes = [[(1, 1), (999, 1), (999, 499), (1, 499)] mm])";
    assert_near(
        shown(&format!("show {tube}.J -> mm^4"))[0],
        4.0 * 25e10 * 2.0 / 3000.0,
        2e-3,
    );
}

fn bar(sections: [&str; 2], raiser: &str) -> String {
    let [first, second] = sections;
    format!(
        "shaft bar {{\nsegment A to B {{ section = {first} }}\nsegment B to C {{ section = {second} }}\nsupport A fixed\ntorque 1 kN*m at C\n{raiser}\n}}\n"
    )
}

#[test]
fn a_shallow_groove_has_the_k_of_antiplane_shear() {
    for section in ["solid(d = 2 m)", "hollow(d = 2 m, bore = 1 m)"] {
        let source = bar([section; 2], "groove B { depth = 0.2 mm, radius = 0.2 mm }") + "show B.K";
        assert_near(shown(&source)[0], 2.0, 5e-3);
    }
    // The stress is on the root's diameter.
    let found = shown(
        &(bar(
            ["solid(d = 60 mm)"; 2],
            "groove B { depth = 5 mm, radius = 2 mm }",
        ) + "show B.K\nshow B.stress -> Pa"),
    );
    assert_near(found[1], found[0] * 16e3 / (PI * 0.05f64.powi(3)), 1e-12);
}

fn shoulder(large: f64, radius: f64) -> f64 {
    shown(
        &(bar(
            [&format!("solid(d = {large} mm)"), "solid(d = 40 mm)"],
            &format!("fillet B {{ radius = {radius} mm }}"),
        ) + "show B.K"),
    )[0]
}

/// The fit is that of Peterson's Stress Concentration Factors (Pilkey), for h/r from 0.25 to 4.
#[test]
fn a_shoulder_is_near_the_published_fit() {
    for (large, radius) in [
        (44.0, 1.0),
        (44.0, 4.0),
        (50.0, 2.0),
        (50.0, 5.0),
        (60.0, 4.0),
        (60.0, 10.0),
        (80.0, 6.0),
    ] {
        let (ratio, step): (f64, f64) = (0.5 * (large - 40.0) / radius, (large - 40.0) / large);
        let terms = [
            [0.905, 0.783, -0.075],
            [-0.437, -1.969, 0.553],
            [1.557, 1.073, -0.578],
            [-1.061, 0.171, 0.086],
        ];
        let fit = terms.iter().rev().fold(0.0, |sum, [a, b, c]| {
            sum * step + a + b * ratio.sqrt() + c * ratio
        });
        let found = shoulder(large, radius);
        println!(
            "| {large} | {radius} | {found:.3} | {fit:.3} | {:+.1} % |",
            100.0 * (fit / found - 1.0)
        );
        assert!(
            (0.98..1.05).contains(&(fit / found)),
            "{large} {radius}: {found} against {fit}"
        );
    }
    assert_near(shoulder(50.0, 1e5), 1.0, 5e-3);
}

#[test]
fn a_search_works_through_the_mesh() {
    let shaft = bar(
        ["solid(d = 50 mm)", "solid(d = 40 mm)"],
        "fillet B { radius = r }",
    );
    let radius = shown(&format!(
        "find min r: mm\n{shaft}require B.K <= 1.5\nshow r -> mm"
    ))[0];
    assert!(shoulder(50.0, radius) <= 1.5 + 1e-4 && shoulder(50.0, 0.97 * radius) > 1.5);
    assert_near(
        shown(&format!(
            "solve r: mm where B.K == 1.5\n{shaft}show r -> mm"
        ))[0],
        radius,
        1e-2,
    );

    let keyed =
        |d: &str| format!("keyed(d = {d}, width = {d} / 4, depth = {d} / 8, radius = {d} / 50)");
    let source = format!(
        "find min d: m\nrequire 1 kN*m / {}.section_modulus <= 60 MPa\nshow d -> m",
        keyed("d")
    );
    assert_near(
        shown(&source)[0],
        (1e3 / 60e6 / properties(&keyed("1 m"))[1]).cbrt(),
        1e-6,
    );
}

#[test]
fn a_sharp_corner_has_a_twist_but_no_stress() {
    let shaft = |material: &str| {
        format!(
            "material m {{ {material} }}\nshaft s {{\nsegment A to B {{ length = 1 m, material = m, section = angle(depth = 80 mm, width = 60 mm, t = 10 mm) }}\nsupport A fixed\ntorque 10 N*m at B\n}}\nshow AB.twist\n"
        )
    };
    assert!(codes(&shaft("G = 80 GPa")).is_empty());
    assert_eq!(codes(&shaft("G = 80 GPa, allowable = 90 MPa")), ["E407"]);
    assert_eq!(codes(&(shaft("G = 80 GPa") + "show s.stress")), ["E407"]);
    assert!(
        crate::harness::torsion(&["-"], &shaft("G = 80 GPa"))
            .stdout
            .contains("unbounded")
    );
}

/// Thinner walls make ever larger meshes, and a search that wandered among them would take minutes.
#[test]
fn a_search_keeps_clear_of_hopelessly_thin_walls() {
    let beam = |t: &str| {
        format!(
            "i_beam(depth = 200 mm, width = 100 mm, t_flange = {t}, t_web = {t}, radius = 8 mm)"
        )
    };
    let stress = format!("500 N*m / {}.section_modulus", beam("t"));
    for question in [
        format!("find min t: mm\nrequire {stress} <= 90 MPa"),
        format!("solve t: mm where {stress} == 90 MPa"),
    ] {
        let found = shown(&format!("{question}\nshow t -> m"))[0];
        assert_near(
            500.0 / properties(&beam(&format!("{found} m")))[1],
            90e6,
            5e-3,
        );
    }
}

#[test]
fn the_end_of_the_budget_is_no_answer() {
    let beam = "i_beam(depth = h, width = 100 mm, t_flange = 8 mm, t_web = 6 mm, radius = 8 mm)";
    assert_eq!(
        codes(&format!(
            "find max h: mm\nrequire 50 N*m / {beam}.section_modulus <= 90 MPa"
        )),
        ["E409"]
    );
}
