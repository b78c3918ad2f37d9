//! Each limit's refusal, and large inputs that are within them.

use crate::harness::{
    Folder, assert_contains, assert_near, assert_starts_with, codes, first_diagnostic, items,
    lines, polar, report, shown, shown_in, torsion,
};
use std::fs::File;

const MEGABYTE: usize = 1 << 20;

/// Asserts that a source is refused briefly, in words that name the limit.
#[track_caller]
fn assert_refused(source: &str, limit: &str) {
    let output = torsion(&["-"], source);

    assert_eq!(output.status, 2);
    assert_starts_with(&output.stderr, "error[E003]");
    assert_contains(&output.stderr, limit);
    assert!(output.stderr.len() < 2000);
}

#[test]
fn expressions_have_limits() {
    for (open, close) in [("(", ")"), ("[", "]"), ("-", ""), ("2^", ""), ("abs(", ")")] {
        let nested = format!("show {}1{}", open.repeat(5000), close.repeat(5000));
        assert_refused(&nested, "64 deep");
    }

    let sum = |operators| format!("show {}1", "1 + ".repeat(operators));
    assert_eq!(shown(&sum(10_000)), [10_001.0]);
    assert_refused(&sum(10_001), "10000 operators");
}

#[test]
fn values_have_limits() {
    let long_list = format!("show [{}1]", "1,".repeat(1_000_001));
    assert_refused(&long_list, "1000000 values");

    let long_title = format!("title \"{}\"", "x".repeat(9 * MEGABYTE));
    assert_refused(&long_title, "8 MB");

    // Three short lines hold 200³ numbers.
    let nested_lists = lines(3, |level| {
        let copies = vec![format!("a{level}"); 200].join(", ");
        format!("let a{} = [{copies}]", level + 1)
    });
    assert_refused(&format!("let a0 = 1\n{nested_lists}"), "1000000 numbers");
}

#[test]
fn questions_have_limits() {
    assert_refused(
        "let d = 1\ntable d from 0 to 1 step 1e-6: d",
        "1000000 rows",
    );

    let tables = "table d from 0 to 1 step 2e-6: d, d, d, d\n".repeat(9);
    assert_refused(&format!("let d = 1\n{tables}"), "cells in all");

    let names: Vec<_> = (0..13).map(|index| format!("x{index}")).collect();
    let unknowns = lines(names.len(), |index| format!("find min {}", names[index]));
    let product = names.join(" * ");
    assert_refused(&format!("{unknowns}require {product} >= 1"), "12 unknowns");
}

#[test]
fn shapes_have_limits() {
    let points = lines(5001, |index| format!("({index}, {}),", index * index));
    assert_refused(
        &format!("let s = polygon(points = [{points}] mm)"),
        "5000 points",
    );

    let thin_strip = "let s = polygon(points = [(0, 0), (1e5, 0), (1e5, 1), (0, 1)] mm)";
    assert_eq!(codes(thin_strip), ["E409"]);
}

#[test]
fn a_plastic_analysis_has_a_limit() {
    let segments = lines(5001, |index| {
        let next = index + 1;
        format!("segment s{index} to s{next} {{ length = 1 m, section = solid(d = 40 mm) }}")
    });
    let source = format!(
        "analysis plastic
        material m {{ G = 80 GPa, shear_yield = 100 MPa }}
        shaft s {{
          material = m
          {segments}
          support s0 fixed
          support s5001 fixed
          torque 1800 N*m at s9
        }}"
    );
    assert_eq!(codes(&source), ["E003"]);
}

#[test]
fn files_have_limits() {
    // Each file uses the next, and the last is empty.
    let folder = Folder::with(&[("f40.tor", "")]);
    for index in 0..40 {
        folder.write(
            &format!("f{index}.tor"),
            format!("use \"f{}.tor\"", index + 1),
        );
    }
    assert_contains(&folder.torsion(&["f0.tor"], "").stderr, "32 deep");
    assert_eq!(folder.torsion(&["f8.tor"], "").status, 0);
    assert_contains(&folder.torsion(&["f40.tor"], "").stderr, "is empty");

    let huge = File::create(folder.path("huge.tor")).unwrap();
    huge.set_len(64 * MEGABYTE as u64 + 1).unwrap();
    assert_contains(
        &folder.torsion(&["huge.tor"], "").stderr,
        "larger than 64 MB",
    );
}

#[test]
fn only_the_first_errors_are_printed() {
    for template in ["let a{} = 1 mm + 1 N", "let a{} = @", "show b{}"] {
        let report = report(&lines(5000, |index| {
            template.replace("{}", &index.to_string())
        }));

        let errors = items(&report["diagnostics"]);
        assert_eq!(errors.len(), 101);
        assert_eq!(errors[99]["line"], 100);
        assert_eq!(errors[100]["code"], "E003");
    }
}

#[test]
fn a_long_line_is_quoted_only_round_its_fault() {
    let source = format!("show {}b # {}", "1 + ".repeat(5000), "x".repeat(100_000));
    let errors = torsion(&["-"], &source).stderr;

    assert!(errors.len() < 1000, "{errors}");
    assert_contains(&errors, "+ b #");
}

/// Each value is used twice, so a second evaluation of any would never end.
#[test]
fn a_long_chain_of_values_is_evaluated_once() {
    let chain = lines(30_000, |index| {
        let next = index + 1;
        format!("let a{index} = (a{next} + a{next}) / 2 + 1")
    });
    assert_eq!(
        shown(&format!("{chain}let a30000 = 0\nshow a0")),
        [30_000.0]
    );
}

#[test]
fn a_long_shaft_keeps_its_digits() {
    const SEGMENTS: usize = 20_000;
    let diameter = |segment: usize| (40 + segment % 7) as f64;
    let torque = |station: usize| (station % 5) as f64 * 10.0 - 19.0;

    let segments = lines(SEGMENTS, |index| {
        let section = format!("solid(d = {} mm)", diameter(index));
        format!(
            "segment s{index} to s{} {{ length = 0.1 m, section = {section} }}",
            index + 1
        )
    });
    let loads = lines(SEGMENTS - 1, |index| {
        let station = index + 1;
        format!("torque {} N*m at s{station}", torque(station))
    });
    let source = format!(
        "material m {{ G = 80 GPa }}
        shaft s {{
          material = m
          {segments}
          {loads}
          support s0 fixed
          support s{SEGMENTS} fixed
        }}
        show s0.reaction -> N*m"
    );
    let report = torsion(&["-", "--brief", "--format", "json"], &source).json();

    // The reaction undoes the twist that the loads would give with the first wall taken away.
    let mut carried = 0.0;
    let mut twist = 0.0;
    let mut flexibility = 0.0;
    for segment in 0..SEGMENTS {
        if segment > 0 {
            carried += torque(segment);
        }
        let j = polar(diameter(segment), 0.0);
        twist += carried / j;
        flexibility += 1.0 / j;
    }
    assert_near(shown_in(&report)[0], -twist / flexibility, 1e-9);
}

#[test]
fn numbers_out_of_range_are_errors_at_their_place() {
    for (expression, code) in [
        ("1e308 * 10", "E411"),
        ("1e-300 * 1e-300", "E411"),
        ("1e999", "E411"),
        ("10^400", "E411"),
        ("1 / (2 - 2)", "E401"),
    ] {
        let error = first_diagnostic(&format!("let a = 1\nshow {expression}"));
        assert_eq!(error["code"], code, "{expression}");
        assert_eq!(error["line"], 2, "{expression}");
    }
}
