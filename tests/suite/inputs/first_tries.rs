//! Files written by guessing at the language. Taking the editor's fixes must lead to the right answer.

use crate::editor::client::Editor;
use crate::harness::{
    Folder, assert_contains, assert_near, assert_shows, codes, first_diagnostic, items, polar,
    shown, solved, string, torsion,
};
use serde_json::{Value, json};
use std::f64::consts::{PI, TAU};

const G: f64 = 80e9;
const MOST_FIXES: usize = 20;

/// A bar with a wall and a torque. Each test spoils some of its lines.
const BAR: &str = "material steel { G = 80 GPa }
shaft main {
  segment A to B { length = 2 m, section = solid(d = 50 mm), material = steel }
  support A fixed
  torque 600 N*m at B
}
show B.rotation -> rad
";

fn rigidity() -> f64 {
    G * polar(0.05, 0.0)
}

/// A text after the first fix that the editor offers is taken, again and again until none is left.
fn mended(text: &str) -> String {
    let whole_file = json!({
        "start": { "line": 0, "character": 0 },
        "end": { "line": 99, "character": 0 },
    });
    let mut text = text.to_owned();
    let mut editor = Editor::open(&text);

    for _ in 0..MOST_FIXES {
        let params = json!({ "range": whole_file, "context": { "diagnostics": [] } });
        let actions = editor.ask("textDocument/codeAction", params);
        let Some(action) = items(&actions).first() else {
            return text;
        };

        let changes = action["edit"]["changes"].as_object().unwrap();
        let edit = &changes.values().next().unwrap()[0];
        let [start, end] = ["start", "end"].map(|end| offset(&text, &edit["range"][end]));
        text.replace_range(start..end, string(&edit["newText"]));
        editor.change(&text);
    }
    panic!("the fixes go round in a circle:\n{text}");
}

/// The byte at a position in a text that is all ASCII.
fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let lines_above: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    lines_above + column
}

#[track_caller]
fn assert_mends_to(text: &str, wanted: &[f64]) {
    assert!(!codes(text).is_empty(), "there is nothing to mend:\n{text}");
    assert_shows(&mended(text), wanted, 1e-6);
}

/// Ways to spoil `BAR`: a piece of it, and what people write in its place.
const SLIPS: &[(&str, &[&str])] = &[
    (
        "support A fixed",
        &[
            "fixed A",
            "fix at A",
            "A fixed",
            "support fixed at A",
            "support A",
            "support at A: clamped",
            "support A fixed\n  bearing B",
        ],
    ),
    (
        "torque 600 N*m at B",
        &[
            "torque 600 N*m on B",
            "torque at B = 600 N*m",
            "torque B 600 N*m",
            "torque = 600 N*m at B",
            "moment 600 N*m at B",
            "torque 600 N*m/m from A to B",
            "torque 600 N*m/m from B to A",
            "torque 600 N*m/m over AB",
            "torque 600 N*m/m on AB",
            "torque 600 N*m/m at AB",
            "distributed torque 600 N*m/m on AB",
            "distributed 600 N*m/m from A to B",
            "torque 0 N*m/m to 900 N*m/m from A to B",
            "power 6 kW at B\n  speed 10 rad/s",
            "power 6 kW at B at 10 rad/s",
        ],
    ),
    (
        "segment A to B",
        &[
            "segment AB",
            "segment A-B",
            "segment from A to B",
            "segment A B",
        ],
    ),
    (
        "length = 2 m",
        &["L = 2 m", "length 2 m", "L 2 m", "length: 2 m"],
    ),
    (
        "section = solid(d = 50 mm)",
        &[
            "diameter = 50 mm",
            "d 50 mm",
            "radius = 25 mm",
            "section solid(d = 50 mm)",
            "solid(D = 50 mm)",
        ],
    ),
    ("material = steel", &["material steel", "G = 80 GPa"]),
    ("shaft main", &["shaft", "bar main", "shaft main:"]),
    ("G = 80 GPa", &["G 80 GPa", "shear_modulus = 80 GPa"]),
    (
        "show B.rotation",
        &[
            "print B.rotation",
            "find B.rotation",
            "B.rotation",
            "show B.phi",
            "show rotation(B)",
            "show rotation of B",
            "show phi = B.rotation",
        ],
    ),
    ("  torque 600 N*m at B\n}", &["}\ntorque 600 N*m at B"]),
    (
        "}\nshow B.rotation -> rad",
        &["  show B.rotation -> rad\n}"],
    ),
];

#[test]
fn each_slip_in_a_bar_is_mended() {
    for (sound, slips) in SLIPS {
        for slip in *slips {
            assert_mends_to(&BAR.replace(sound, slip), &[600.0 * 2.0 / rigidity()]);
        }
    }
}

#[test]
fn lines_with_no_shaft_are_given_one() {
    let text = BAR.replace("shaft main {\n", "").replace("\n}", "");
    assert_mends_to(&text, &[600.0 * 2.0 / rigidity()]);
}

#[test]
fn an_unknown_with_an_equation_becomes_a_solve() {
    let bar = BAR
        .replace("600 N*m", "T")
        .replace("B.rotation -> rad", "T -> N*m");
    for question in [
        "find T: N*m\nrequire B.rotation == 0.02 rad",
        "find T in N*m\nrequire B.rotation = 0.02 rad",
        "find T: N*m\nexpect B.rotation == 0.02 rad",
        "solve for T: N*m\nrequire B.rotation == 0.02 rad",
        "find T: N*m such that B.rotation = 0.02 rad",
        "find T: N*m\nrequire B.rotation <= 0.02 rad",
        "maximize T in N*m\ncheck B.rotation <= 0.02 rad",
        "find max T: N*m\nrequire B.rotation == 0.02 rad",
    ] {
        assert_mends_to(&format!("{question}\n{bar}"), &[0.02 * rigidity() / 2.0]);
    }
}

#[test]
fn two_unknowns_become_one_solve_with_one_error() {
    let text = "find a: mm\nfind b: mm\nrequire a + b == 50 mm\nrequire a - b == 10 mm\nshow a, b";
    assert_eq!(codes(text), ["E101"]);
    assert_mends_to(text, &[30.0, 20.0]);
    assert_mends_to(&text.replace("\nfind b", ", b"), &[30.0, 20.0]);
}

#[test]
fn a_tube_keeps_its_two_diameters_apart() {
    for tube in [
        "section = hollow(D = 50 mm, d = 30 mm)",
        "section = hollow(d = 30 mm, OD = 50 mm)",
        "section = hollow(outer = 50 mm, inner = 30 mm)",
        "d = 30 mm, D = 50 mm",
        "od = 50 mm, thickness = 10 mm",
    ] {
        let text = BAR.replace("section = solid(d = 50 mm)", tube);
        assert_mends_to(&text, &[600.0 * 2.0 / (G * polar(0.05, 0.03))]);
    }
}

#[test]
fn a_taper_and_a_given_rotation_are_mended() {
    // A bar whose diameter doubles twists 7/24 as much as one that stays thin.
    let taper = BAR.replace("50 mm)", "50 mm) to solid(d = 100 mm)");
    assert_mends_to(&taper, &[7.0 / 24.0 * 600.0 * 2.0 / rigidity()]);

    let by_sizes = BAR.replace("section = solid(d = 50 mm)", "d = 50 mm to 100 mm");
    assert_mends_to(&by_sizes, &[7.0 / 24.0 * 600.0 * 2.0 / rigidity()]);

    let turned = BAR.replace("torque 600 N*m", "rotation 2 deg");
    assert_mends_to(&turned, &[2.0 * PI / 180.0]);
}

#[test]
fn a_torque_spread_over_two_segments_loads_both() {
    let text = "shaft s {
        section = solid(d = 50 mm)
        segment left: A to B { length = 1 m }
        segment B to C { length = 2 m }
        support A fixed
        torque 100 N*m/m from A to C
    }
    show A.reaction -> N*m";
    assert_mends_to(text, &[-300.0]);
}

#[test]
fn a_spring_in_a_textbooks_letters_is_mended() {
    let deflection = 8.0 * 90.0 * 0.048_f64.powi(3) * 9.0 / (G * 0.006_f64.powi(4));
    for properties in [
        "d = 6 mm, D = 48 mm, n = 9, G = 80 GPa, load = 90 N",
        "force = 90 N, wire = 6 mm, diameter = 48 mm, turns = 9, G = 80 GPa",
        "diameter = 6 mm, R = 24 mm, P = 90 N, coils = 9, G = 80 GPa",
    ] {
        let text = format!("spring coil {{ {properties} }}\nshow coil.extension -> m");
        assert_mends_to(&text, &[deflection]);
    }

    let pair = "spring a { k = 2 N/mm }\nspring b { rate = 3 N/mm }
        parallel a, b { force = 100 N }\nshow a.deflection -> mm";
    assert_mends_to(pair, &[20.0]);
}

#[test]
fn gears_get_a_name_and_teeth() {
    let text = "shaft motor { station A, torque 100 N*m at A }
        shaft drum { segment C to D { section = solid(d = 50 mm) }, support D fixed }
        gears A to C { ratio = 2.5 }
        show abs(CD.torque) -> N*m";
    assert_mends_to(text, &[250.0]);
}

#[test]
fn a_couplings_bolts_get_their_block() {
    let text = "coupling c { bolts = 6, torque = 3 kN*m, diameter = 12 mm, pcd = 200 mm }
        show c.stress -> Pa";
    let area = TAU * 0.012_f64.powi(2) / 8.0;
    assert_mends_to(text, &[3000.0 / (6.0 * 0.1 * area)]);
}

#[test]
fn no_fix_loses_a_limit_or_halves_a_size() {
    for text in [
        BAR.replace("support A fixed", "support A fixed, allowable = 5 MPa"),
        "let s = ellipse(a = 20 mm, b = 10 mm)".to_owned(),
    ] {
        assert_eq!(mended(&text), text);
    }
}

#[test]
fn a_yield_stress_is_first_read_as_tensile() {
    assert_mends_to(
        "material m { yield = 240 MPa }\nshow m.shear_yield -> MPa",
        &[120.0],
    );
}

#[test]
fn what_is_not_modelled_is_one_error_that_says_so() {
    for (text, instead) in [
        ("key k { shaft = 20 mm, width = 6 mm }", "keyed"),
        ("weld w { throat = 4 mm }", "throat"),
        (
            "shaft s { station A, flywheel at A }",
            "angular acceleration",
        ),
        ("material m { endurance = 200 MPa }", "peak load"),
        ("material m { temperature = 300 }", "when hot"),
        (
            "spring s { stiffness = 2 N/mm, helix_angle = 20 deg }",
            "close-coiled",
        ),
        ("spring s { stiffness = 2 N/mm }\nshow s.rotation", "bends"),
        (
            &BAR.replace("600 N*m at B", "9 N*m/m^2 * x along AB"),
            "linear",
        ),
    ] {
        assert_eq!(codes(text), ["E410"], "{text}");
        let error = first_diagnostic(text);
        assert_contains(string(&error["message"]), "not modelled");
        assert_contains(string(&error["help"]), instead);
    }
}

#[test]
fn one_show_gives_several_values() {
    let text = "let a = 2 m\nshow a -> mm, \"twice\": 2 * a -> cm,\n  a / 1 m\n";
    let report = solved(text);
    let labels: Vec<_> = items(&report["shown"])
        .iter()
        .map(|shown| string(&shown["label"]))
        .collect();
    assert_eq!(labels, ["a", "twice", "a / 1 m"]);
    assert_shows(text, &[2000.0, 400.0, 2.0], 1e-12);

    let printed = Folder::empty().torsion(&[], text).stdout;
    assert_contains(&printed, "2000 mm");
    assert_contains(&printed, "400");
    assert_eq!(
        torsion(&["fmt", "-"], "show 1 m->mm ,2 m\n").stdout,
        "show 1 m -> mm, 2 m\n"
    );
}

#[test]
fn points_may_be_written_in_square_brackets() {
    let [square, round, named] = shown(
        "let corners = [[0, 0], [30, 0, 4], [0, 40]] mm
        show polygon(points = [[0, 0], [30, 0, 4], [0, 40]] mm).J
        show polygon(points = [(0, 0), (30, 0, 4), (0, 40)] mm).J
        show polygon(points = corners).J",
    );
    assert_near(square, round, 1e-12);
    assert_near(named, round, 1e-12);

    let joint = "material m { curve = [[0.002, 150 MPa], [0.05, 250 MPa]] }
        joint j { fasteners { d = 10 mm, positions = [[0, 0], [100, 0]] mm }, force [0, 2] kN at [50, 0] mm }
        show j.forces[1] -> N";
    assert_shows(joint, &[1000.0], 1e-9);

    for points in [
        "[[0, 0], [30], [0, 40]]",
        "[[0, 0], [30, 0, 1, 1], [0, 40]]",
    ] {
        assert_eq!(
            codes(&format!("let p = polygon(points = {points} mm)")),
            ["E207"]
        );
    }
}

#[test]
fn a_radius_may_miss_by_the_rounding_of_its_corners() {
    // A triangle round a circle of radius 10 mm, whose corners are at ±17.3205 mm.
    let circle = |x: &str| {
        format!(
            "let s = polygon(points = [(-{x}, -10, 10), ({x}, -10, 10), (0, 20, 10)] mm)
            show s.J -> m^4, s.section_modulus -> m^3"
        )
    };
    let j = polar(0.02, 0.0);
    assert_shows(&circle("17.32"), &[j, j / 0.01], 2e-3);
    assert_eq!(codes(&circle("17")), ["E402"]);
}

#[test]
fn a_taper_or_a_box_under_another_name_is_mended() {
    // A taper from d₁ to d₂ twists by 32TL(d₁² + d₁d₂ + d₂²) / (3πG·d₁³d₂³).
    let tapered = BAR.replace("solid(d = 50 mm)", "tapered(d1 = 60 mm, d2 = 40 mm)");
    let squares = 0.06 * 0.06 + 0.06 * 0.04 + 0.04 * 0.04;
    let twist = 32.0 * 600.0 * 2.0 * squares / (3.0 * PI * G * (0.06f64 * 0.04).powi(3));
    assert_mends_to(&tapered, &[twist]);

    // Bredt's J = 4A²t/s, on the mid-line.
    let tube = "thin_tube(width = 104 mm, height = 54 mm, t = 4 mm)";
    let j = 4.0 * (0.1f64 * 0.05).powi(2) * 0.004 / 0.3;
    assert_mends_to(&BAR.replace("solid(d = 50 mm)", tube), &[1200.0 / (G * j)]);
}

#[test]
fn a_group_of_rivets_is_shown_a_whole_joint_that_solves() {
    let error = first_diagnostic("rivets group {\n  d = 16 mm\n}");
    let example = string(&error["help"]).split('`').nth(1).unwrap();

    // Two rivets 80 mm apart carry the torque as a couple.
    let [force] = shown(&format!("{example}\nshow plate.forces[1] -> N"));
    assert_near(force, 1000.0 / 0.08, 1e-12);
}
