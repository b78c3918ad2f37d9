//! Ways of writing numbers, units and statements.

use crate::harness::{POUND, assert_shows, codes, lines, report};
use std::f64::consts::{PI, TAU};

/// Asserts that each expression has its value, in a file with some declarations.
#[track_caller]
fn assert_each(declarations: &str, cases: &[(&str, f64)]) {
    let (expressions, values): (Vec<&str>, Vec<f64>) = cases.iter().copied().unzip();
    let shows = lines(cases.len(), |index| format!("show {}", expressions[index]));
    assert_shows(&format!("{declarations}\n{shows}"), &values, 1e-13);
}

#[test]
fn numbers() {
    let cases = [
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
    ];
    assert_each("", &cases);
}

#[test]
fn units() {
    let names_like_units = "
        let L = 2 m
        let N = 3
        let N2 = 4";
    let cases = [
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
    ];
    assert_each(names_like_units, &cases);
}

#[test]
fn speeds_count_radians_and_frequencies_count_turns() {
    let declarations = "
        let n = 1500 rpm
        let f = 25 Hz
        let P = 10 kW
        let T = P / n";
    let cases = [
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
    ];
    assert_each(declarations, &cases);

    let compared = "
        require 1500 rpm <= 25.1 Hz
        require 1500 rpm >= 24.9 Hz";
    assert_eq!(report(compared)["status"], "ok");
}

#[test]
fn statements_run_over_lines_only_where_they_must() {
    let source = r#"
let a = 1 +  # a comment
  2
let b = [1,
 2,
]
material m
{
 G = 1 GPa,
 density = 1000 kg/m^3, }
show "a # b \" c": a + b[2]"#;

    assert_shows(source, &[5.0], 0.0);
    assert_eq!(report(source)["shown"][0]["label"], "a # b \" c");
}

#[test]
fn keywords_are_free_as_names_and_order_is_free() {
    let source = "
        show torque * length -> N*m^2
        let torque = G * 1 m^3
        let length = 2 m
        let G = 3 Pa";
    assert_shows(source, &[6.0], 0.0);
}

#[test]
fn properties_read_as_given() {
    let declarations = "
        material a {
          E = 200 GPa, poisson = 0.25
          shear_yield = 150 MPa, allowable = a.shear_yield / 2
        }
        material b { base = a, poisson = 0 }
        shaft s {
          section = hollow(r = 20 mm, t = 5 mm), material = b
          segment A to B { length = 1 m }, segment B to C { length = 2 * AB.length }
        }";
    let cases = [
        ("a.G -> GPa", 80.0),
        ("b.G -> GPa", 100.0),
        ("b.allowable -> MPa", 75.0),
        ("BC.length -> m", 2.0),
        ("BC.section.bore -> mm", 30.0),
    ];
    assert_each(declarations, &cases);
}

#[test]
fn an_expectation_holds_to_half_its_last_digit() {
    for (value, expected, status) in [
        ("1.249 m", "1.2 m", "ok"),
        ("1.251 m", "1.2 m", "failed"),
        ("1.249 m", "1.20 m", "failed"),
        ("101 N", "100 N within 1 %", "ok"),
        ("102 N", "100 N within 1 N", "failed"),
    ] {
        let source = format!("let x = {value}\nexpect x == {expected}");
        assert_eq!(report(&source)["status"], status, "{source}");
    }
}

#[test]
fn rounding_decides_no_verdict() {
    let on_the_limit = "
        require 0.1 m + 0.2 m <= 300 mm
        require 1 <= 2 <= 2 and 3 > 2";
    assert_eq!(report(on_the_limit)["status"], "ok");
    assert_eq!(report("require 0.1 m + 0.2 m > 300 mm")["status"], "failed");
}

#[test]
fn one_fault_gives_one_error() {
    let stray_operator = "let a = 1 +* 2\nlet b = a + 1 mm\nshow b";
    let unclosed_bracket = "let a = (1 + 2\nlet b = a\nshow b";
    let undeclared_name = "show x\nshow 2*x";
    let modulus_with_no_unit = "\
material steel { G = 80 }
shaft s { segment A to B { length = 1 m, section = solid(d = 1 mm), material = steel } }
show AB.twist";
    let misspelt_keyword = "\
shaft s {
 segmnt A to B { section = solid(d = 1 mm) }
 support A fixed
 torque 1 N*m at B
}
show AB.stress";
    let unclosed_block = "\
shaft s {
 segment A to B { section = solid(d = 1 mm)
 support A fixed
 torque 1 N*m at B
}
show AB.stress";
    let shared_impossible_section = "\
let d = -1 mm
let s = solid(d = d)
shaft t { section = s, segment A to B, segment B to C }
show AB.J";

    for source in [
        stray_operator,
        unclosed_bracket,
        undeclared_name,
        modulus_with_no_unit,
        misspelt_keyword,
        unclosed_block,
        shared_impossible_section,
    ] {
        assert_eq!(codes(source).len(), 1, "{source}");
    }
}
