//! Sections of any outline, and searches through them.

use crate::harness::{
    MESH_STIFFNESS, MESH_STRESS, assert_contains, assert_near, assert_shows, codes, polar, shown,
    torsion,
};
use fastrand::Rng;
use std::f64::consts::TAU;

/// A circle of radius 1 m: a square whose corners are rounded until they meet.
const DISC: &str = "[(-1, -1, 1), (1, -1, 1), (1, 1, 1), (-1, 1, 1)] m";

/// A corner of an outline, in metres.
#[derive(Clone, Copy)]
struct Corner {
    x: f64,
    y: f64,
    radius: f64,
}

impl Corner {
    fn sharp(x: f64, y: f64) -> Self {
        Self { x, y, radius: 0.0 }
    }
}

fn polygon(corners: &[Corner]) -> String {
    let written = |Corner { x, y, radius }: &Corner| format!("({x:e}, {y:e}, {radius:e})");
    let points: Vec<_> = corners.iter().map(written).collect();
    format!("polygon(points = [{}] m)", points.join(", "))
}

/// J and the section modulus, in SI units.
struct Properties {
    j: f64,
    modulus: f64,
}

impl Properties {
    fn of(section: &str) -> Self {
        let [j, modulus] = shown(&format!(
            "let s = {section}
            show s.J -> m^4
            show s.section_modulus -> m^3"
        ));
        Self { j, modulus }
    }

    /// The peak stress over G·θ′, which in a round bar is its radius.
    fn stress_radius(&self) -> f64 {
        self.j / self.modulus
    }
}

#[track_caller]
fn assert_properties(section: &str, wanted: &Properties) {
    let found = Properties::of(section);
    assert_near(found.j, wanted.j, MESH_STIFFNESS);
    assert_near(found.modulus, wanted.modulus, MESH_STRESS);
}

#[test]
fn rectangles_the_triangle_and_rings_are_exact() {
    for width in [1.0, 1.7, 10.0, 1000.0] {
        let outline = format!("polygon(points = [(0, 0), ({width}, 0), ({width}, 1), (0, 1)] m)");
        let by_series = Properties::of(&format!("rectangle(width = {width} m, height = 1 m)"));
        assert_properties(&outline, &by_series);
    }

    let triangle = "polygon(points = [(0, 0), (2, 0), (1, sqrt(3))] m)";
    assert_properties(
        triangle,
        &Properties {
            j: 3f64.sqrt() / 5.0,
            modulus: 0.4,
        },
    );

    for bore in [0.01, 1.2, 1.96] {
        let ring = format!("polygon(points = {DISC}, round_holes = [(0, 0, {bore})] m)");
        let j = polar(2.0, bore);
        assert_properties(&ring, &Properties { j, modulus: j });
    }
}

/// Weber's circle of radius a, with a circular notch of radius b centred on its rim, has a peak
/// stress of G·θ′·(2a − b). It is drawn by points, which leave gentle inside corners on the notch.
#[test]
fn a_notched_circle_has_webers_stress() {
    let notch_radius = 0.2;
    let lip_angle = f64::acos(notch_radius / 2.0);

    let mut corners = Vec::new();
    for step in 0..=60 {
        let angle = lip_angle * (1.0 - f64::from(step) / 30.0);
        corners.push(Corner::sharp(
            notch_radius * angle.cos(),
            notch_radius * angle.sin(),
        ));
    }
    for step in 1..900 {
        let angle = 2.0 * lip_angle * (f64::from(step) / 450.0 - 1.0);
        corners.push(Corner::sharp(1.0 + angle.cos(), angle.sin()));
    }

    let notched = Properties::of(&polygon(&corners));
    assert_near(notched.stress_radius(), 2.0 - notch_radius, MESH_STRESS);
}

#[test]
fn a_tiny_hole_doubles_the_stress_beside_it() {
    let pierced = format!("polygon(points = {DISC}, round_holes = [(0.8, 0, 0.001)] m)");
    assert_near(
        Properties::of(&pierced).stress_radius(),
        2.0 * 0.8,
        MESH_STRESS,
    );
}

/// A star-shaped outline with rounded corners, which cannot cross itself.
fn random_outline(rng: &mut Rng) -> Vec<Corner> {
    let count = rng.u32(4..9);
    let mut corners = Vec::new();
    for index in 0..count {
        let angle = TAU * (f64::from(index) + 0.4 * rng.f64()) / f64::from(count);
        let reach = 0.5 + rng.f64();
        corners.push(Corner {
            x: reach * angle.cos(),
            y: reach * angle.sin(),
            radius: 0.02,
        });
    }
    corners
}

/// The same outline backwards, with a needless point, a repeated one and a closing one.
fn untidy(corners: &[Corner]) -> Vec<Corner> {
    let (first, second) = (corners[0], corners[1]);
    let middle = Corner::sharp(0.5 * (first.x + second.x), 0.5 * (first.y + second.y));

    let mut untidy = [&[first, middle, second], &corners[1..], &[first]].concat();
    untidy.reverse();
    untidy
}

#[test]
fn turning_scaling_moving_and_untidy_points_change_nothing() {
    const SHIFT: f64 = 1e5;

    let mut rng = Rng::with_seed(7);
    for _ in 0..12 {
        let corners = random_outline(&mut rng);
        let original = Properties::of(&polygon(&corners));

        let (sin, cos) = (TAU * rng.f64()).sin_cos();
        let scale = 10f64.powf(6.0 * rng.f64() - 4.0);
        let mut moved = Vec::new();
        for Corner { x, y, radius } in untidy(&corners) {
            moved.push(Corner {
                x: scale * (x * cos - y * sin + SHIFT),
                y: scale * (x * sin + y * cos),
                radius: scale * radius,
            });
        }

        let scaled = Properties {
            j: original.j * scale.powi(4),
            modulus: original.modulus * scale.powi(3),
        };
        assert_properties(&polygon(&moved), &scaled);
    }
}

#[test]
fn thin_profiles_approach_thin_wall_theory() {
    // Each is 2000 mm of strip, 2 mm thick, with J = bt³/3.
    let open = "
        show i_beam(depth = 1 m, width = 0.5 m, t_flange = 2 mm, t_web = 2 mm).J -> mm^4
        show channel(depth = 1 m, width = 0.5 m, t_flange = 2 mm, t_web = 2 mm).J -> mm^4
        show angle(depth = 1 m, width = 1 m, t = 2 mm).J -> mm^4";
    assert_shows(open, &[2000.0 * 8.0 / 3.0; 3], 4e-3);

    // The mid-line is 1000 mm by 500 mm, and J = 4A²t/b.
    let closed = "
        show polygon(
          points = [(-1, -1), (1001, -1), (1001, 501), (-1, 501)] mm,
          holes = [[(1, 1), (999, 1), (999, 499), (1, 499)] mm]).J -> mm^4";
    assert_shows(closed, &[4.0 * 25e10 * 2.0 / 3000.0], 2e-3);
}

#[test]
fn a_sharp_corner_has_a_twist_but_no_stress() {
    let source = "
        material m { G = 80 GPa }
        shaft s {
          segment A to B {
            length = 1 m
            material = m
            section = angle(depth = 80 mm, width = 60 mm, t = 10 mm)
          }
          support A fixed
          torque 10 N*m at B
        }
        show AB.twist";
    assert!(codes(source).is_empty());
    assert_contains(&torsion(&["-"], source).stdout, "unbounded");

    let checked = source.replace("G = 80 GPa", "G = 80 GPa, allowable = 90 MPa");
    assert_eq!(codes(&checked), ["E407"]);
    assert_eq!(codes(&format!("{source}\nshow s.stress")), ["E407"]);
}

#[test]
fn a_search_over_similar_shapes_follows_the_cube_law() {
    let keyed =
        |d: &str| format!("keyed(d = {d}, width = {d} / 4, depth = {d} / 8, radius = {d} / 50)");
    let source = format!(
        "find min d: m
        require 1 kN*m / {}.section_modulus <= 60 MPa
        show d -> m",
        keyed("d")
    );

    let unit_modulus = Properties::of(&keyed("1 m")).modulus;
    assert_shows(&source, &[(1e3 / 60e6 / unit_modulus).cbrt()], 1e-6);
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
        let [thickness] = shown(&format!("{question}\nshow t -> m"));
        let chosen = Properties::of(&beam(&format!("{thickness} m")));
        assert_near(500.0 / chosen.modulus, 90e6, MESH_STRESS);
    }
}

#[test]
fn the_end_of_the_budget_is_no_answer() {
    let source = "
        find max h: mm
        require 50 N*m / i_beam(
          depth = h, width = 100 mm, t_flange = 8 mm, t_web = 6 mm, radius = 8 mm
        ).section_modulus <= 90 MPa";
    assert_eq!(codes(source), ["E409"]);
}
