//! Ways of writing numbers, units and statements.

use crate::harness::{assert_shows, codes, report};
use std::f64::consts::{PI, TAU};

const POUND: f64 = 4.448_221_615_260_5;

fn assert_each(prelude: &str, cases: &[(&str, f64)]) {
    let source: String = cases
        .iter()
        .map(|(text, _)| format!("show {text}\n"))
        .collect();
    assert_shows(
        &format!("{prelude}\n{source}"),
        &cases.iter().map(|case| case.1).collect::<Vec<_>>(),
        1e-13,
    );
}

#[test]
fn numbers() {
    assert_each(
        "",
        &[
            (".5", 0.5),
            ("1_200", 1200.0),
            ("−1.2e3", -1200.0),
            ("2^3^2", 512.0),
            ("-2^2", -4.0),
            ("2^-1", 0.5),
            ("3 × 4 · 2", 24.0),
            ("12*10^6 Pa -> MPa", 12.0),
            ("12 x 10^6 Pa -> MPa", 12.0),
            ("12 × 10⁶ Pa -> MPa", 12.0),
            ("10^6 Pa -> MPa", 1.0),
            ("40(10^3) N -> kN", 40.0),
            ("5*10^-3 m -> mm", 5.0),
            ("3/4 in -> mm", 19.05),
            ("1 1/2 in -> mm", 38.1),
            ("1½ in -> mm", 38.1),
            ("6 m / 2 m", 3.0),
            ("2*3/4 in -> in", 1.5),
            ("floor(30 mm / 0.1 mm)", 300.0),
            ("sin(30 deg)", 0.5),
            ("sin(180°)", 0.0),
            ("atan(1) -> deg", 45.0),
            ("max([1, 5] mm, 2 mm) -> mm", 5.0),
            ("sum(1, 2, 3)", 6.0),
            ("[(1, 2), (3, 4)] mm[2][1] -> mm", 3.0),
        ],
    );
}

#[test]
fn units() {
    assert_each(
        "let L = 2 m\nlet N = 3\nlet N2 = 4",
        &[
            ("1 kN.m -> N m", 1e3),
            ("1 lb-ft -> N · m", POUND * 0.3048),
            ("1 N∙m -> Nmm", 1e3),
            ("1 lb·in. -> in.-lb", 1.0),
            ("1 N*m/m -> N", 1.0),
            ("5 kN*L -> kNm", 10.0),
            ("5 kN * N -> kN", 15.0),
            ("5 rpm*N2 -> rpm", 20.0),
            ("25mm -> cm", 2.5),
            ("1 mm**2 + 1 mm² + 1 mm2 + 1 mm^2 -> mm^2", 4.0),
            ("1 m/s^2 -> m*s^-2", 1.0),
            ("2 inches -> millimetres", 50.8),
            ("1 Gpa -> Mpa", 1e3),
            ("1 HP -> ft*lbs/sec", 550.0),
            ("1 long_ton -> short_ton", 1.12),
            ("1 slug*ft/s^2 -> lbf", 1.0),
            ("(1 + 2) mm -> µm", 3e3),
            ("50 % * 4", 2.0),
            ("2 m*min(1, 3) -> m", 2.0),
            ("sqrt(9 mm^2) -> mm", 3.0),
            ("pi rad -> deg", 180.0),
        ],
    );
}

#[test]
fn speeds_count_radians_and_frequencies_count_turns() {
    assert_each(
        "let n = 1500 rpm\nlet f = 25 Hz\nlet P = 10 kW\nlet T = P / n",
        &[
            ("n -> Hz", 25.0),
            ("f -> rpm", 1500.0),
            ("2*f -> rad/s", 50.0 * TAU),
            ("2*pi*f -> rad/s", 25.0 * TAU),
            ("T -> N*m", 200.0 / PI),
            ("P / (2*pi*f) -> N*m", 200.0 / PI),
            ("P / f / (2*pi) -> N*m", 200.0 / PI),
            ("P / T -> rpm", 1500.0),
            ("P / (2*pi*T) -> Hz", 25.0),
            ("n / (2*pi) -> Hz", 25.0),
            ("max(n, 30 Hz) -> rpm", 1800.0),
            ("1 / (0.04 s) -> Hz", 25.0),
            ("n * 1 min -> rev", 1500.0),
            (
                "16*P / (pi * 1 MPa * n) -> m^3",
                16e4 / (PI * 1e6 * 50.0 * PI),
            ),
        ],
    );
    assert_eq!(
        report("require 1500 rpm <= 25.1 Hz\nrequire 1500 rpm >= 24.9 Hz")["status"],
        "ok"
    );
}

#[test]
fn statements_run_over_lines_only_where_they_must() {
    let source = "let a = 1 +  # a comment\n  2\nlet b = [1,\n 2,\n]\nmaterial m\n{\n G = 1 GPa,\n density = 1 kg/m^3, }\nshow \"a # b \\\" c\": a + b[2]";
    assert_shows(source, &[5.0], 0.0);
    assert_eq!(report(source)["shown"][0]["label"], "a # b \" c");
}

#[test]
fn keywords_are_free_as_names_and_order_is_free() {
    assert_shows(
        "show torque * length -> N*m^2\nlet torque = G * 1 m^3\nlet length = 2 m\nlet G = 3 Pa",
        &[6.0],
        0.0,
    );
}

#[test]
fn properties_read_as_given() {
    let source = "material a { E = 200 GPa, poisson = 0.25, shear_yield = 150 MPa, allowable = a.shear_yield / 2 }
        material b { base = a, poisson = 0 }
        shaft s { section = hollow(r = 20 mm, t = 5 mm), material = b, segment A to B { length = 1 m }, segment B to C { length = 2 * AB.length } }";
    assert_each(
        source,
        &[
            ("a.G -> GPa", 80.0),
            ("b.G -> GPa", 100.0),
            ("b.allowable -> MPa", 75.0),
            ("BC.length -> m", 2.0),
            ("BC.section.bore -> mm", 30.0),
        ],
    );
}

#[test]
fn an_expectation_holds_to_half_its_last_digit() {
    for (line, status) in [
        ("1.249 m == 1.2 m", "ok"),
        ("1.251 m == 1.2 m", "failed"),
        ("1.249 m == 1.20 m", "failed"),
        ("101 N == 100 N within 1 %", "ok"),
        ("102 N == 100 N within 1 N", "failed"),
    ] {
        assert_eq!(
            report(&format!(
                "let x = {}\nexpect x == {}",
                line.split("==").next().unwrap(),
                line.split("==").nth(1).unwrap()
            ))["status"],
            status,
            "{line}"
        );
    }
}

#[test]
fn rounding_decides_no_verdict() {
    assert_eq!(
        report("require 0.1 m + 0.2 m <= 300 mm\nrequire 1 <= 2 <= 2 and 3 > 2")["status"],
        "ok"
    );
    assert_eq!(report("require 0.1 m + 0.2 m > 300 mm")["status"], "failed");
}

#[test]
fn one_fault_gives_one_error() {
    for source in [
        "let a = 1 +* 2\nlet b = a + 1 mm\nshow b",
        "let a = (1 + 2\nlet b = a\nshow b",
        "show x\nshow 2*x",
        "material steel { G = 80 }\nshaft s { segment A to B { length = 1 m, section = solid(d = 1 mm), material = steel } }\nshow AB.twist",
        "shaft s {\n segmnt A to B { section = solid(d = 1 mm) }\n support A fixed\n torque 1 N*m at B\n}\nshow AB.stress",
        "shaft s {\n segment A to B { section = solid(d = 1 mm)\n support A fixed\n torque 1 N*m at B\n}\nshow AB.stress",
        "let d = -1 mm\nlet s = solid(d = d)\nshaft t { section = s, segment A to B, segment B to C }\nshow AB.J",
    ] {
        assert_eq!(codes(source).len(), 1, "{source}");
    }
}
