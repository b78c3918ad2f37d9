//! Each limit's refusal, and large inputs that are within them.

use crate::harness::{Folder, assert_near, codes, command, polar, report, shown, torsion};
use std::process::Stdio;

#[track_caller]
fn assert_refused(source: &str, words: &str) {
    let output = torsion(&["-"], source);
    assert_eq!(output.status, 2);
    assert!(
        output.stderr.starts_with("error[E003]") && output.stderr.contains(words),
        "{}",
        output.stderr
    );
    assert!(output.stderr.len() < 2000);
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn expressions_and_values_have_limits() {
    for (open, close) in [("(", ")"), ("[", "]"), ("-", ""), ("2^", ""), ("abs(", ")")] {
        assert_refused(
            &format!("show {}1{}", open.repeat(5000), close.repeat(5000)),
            "64 deep",
        );
    }
    assert_eq!(
        shown(&format!("show {}1", "1 + ".repeat(10_000))),
        [10_001.0]
    );
    assert_refused(
        &format!("show {}1", "1 + ".repeat(10_001)),
        "10000 operators",
    );
    assert_refused(
        &format!("show [{}1]", "1,".repeat(1_000_001)),
        "1000000 values",
    );
    assert_refused(&format!("title \"{}\"", "x".repeat(9 << 20)), "8 MB");
    let doubling = lines(3, |level| {
        format!(
            "let a{} = [{}]",
            level + 1,
            vec![format!("a{level}"); 200].join(", ")
        )
    });
    assert_refused(&format!("let a0 = 1\n{doubling}"), "1000000 numbers");
}

#[test]
fn questions_and_shapes_have_limits() {
    assert_refused(
        "let d = 1\ntable d from 0 to 1 step 1e-6: d",
        "1000000 rows",
    );
    assert_refused(
        &format!(
            "let d = 1\n{}",
            "table d from 0 to 1 step 2e-6: d, d, d, d\n".repeat(9)
        ),
        "cells in all",
    );
    let names: Vec<_> = (0..13).map(|index| format!("x{index}")).collect();
    assert_refused(
        &format!(
            "{}require {} >= 1",
            lines(13, |index| format!("find min x{index}")),
            names.join(" * ")
        ),
        "12 unknowns",
    );
    let points = lines(5001, |index| format!("({index}, {}),", index * index));
    assert_refused(
        &format!("let s = polygon(points = [{points}] mm)"),
        "5000 points",
    );
    assert_eq!(
        codes("let s = polygon(points = [(0, 0), (1e5, 0), (1e5, 1), (0, 1)] mm)"),
        ["E409"]
    );
    let segments = lines(5001, |index| {
        format!(
            "segment s{index} to s{} {{ length = 1 m, section = solid(d = 40 mm) }}",
            index + 1
        )
    });
    let held = "support s0 fixed\nsupport s5001 fixed\ntorque 1800 N*m at s9";
    assert_eq!(
        codes(&format!(
            "analysis plastic\nmaterial m {{ G = 80 GPa, shear_yield = 100 MPa }}\nshaft s {{\nmaterial = m\n{segments}{held}\n}}"
        )),
        ["E003"]
    );
}

#[test]
fn files_have_limits() {
    let folder = Folder::with(&[("f40.tor", "")]);
    (0..40).for_each(|index| {
        folder.write(
            &format!("f{index}.tor"),
            format!("use \"f{}.tor\"", index + 1),
        )
    });
    assert!(folder.torsion(&["f0.tor"], "").stderr.contains("32 deep"));
    assert_eq!(folder.torsion(&["f8.tor"], "").status, 0);
    std::fs::File::create(folder.path("huge.tor"))
        .unwrap()
        .set_len((64 << 20) + 1)
        .unwrap();
    assert!(
        folder
            .torsion(&["huge.tor"], "")
            .stderr
            .contains("larger than 64 MB")
    );
    assert!(folder.torsion(&["f40.tor"], "").stderr.contains("is empty"));
}

#[test]
fn only_the_first_errors_are_printed() {
    for line in ["let a{} = 1 mm + 1 N", "let a{} = @", "show b{}"] {
        let found = report(&lines(5000, |index| line.replace("{}", &index.to_string())));
        let found = found["diagnostics"].as_array().unwrap();
        assert_eq!(
            (found.len(), &found[99]["line"], &found[100]["code"]),
            (101, &100.into(), &"E003".into())
        );
    }
    let output = torsion(
        &["-"],
        &format!("show {}b # {}", "1 + ".repeat(5000), "x".repeat(100_000)),
    );
    assert!(
        output.stderr.len() < 1000 && output.stderr.contains("+ b #"),
        "{}",
        output.stderr
    );
}

/// Each value is used twice, so a second evaluation of any would never end.
#[test]
fn a_long_chain_of_values_is_evaluated_once() {
    let chain = lines(30_000, |index| {
        format!("let a{index} = (a{0} + a{0}) / 2 + 1", index + 1)
    });
    assert_eq!(
        shown(&format!("{chain}let a30000 = 0\nshow a0")),
        [30_000.0]
    );
}

#[test]
fn a_long_shaft_keeps_its_digits() {
    const COUNT: usize = 20_000;
    let (diameter, torque) = (
        |index: usize| (40 + index % 7) as f64,
        |index: usize| (index % 5) as f64 * 10.0 - 19.0,
    );
    let segments = lines(COUNT, |index| {
        format!(
            "segment s{index} to s{} {{ length = 0.1 m, section = solid(d = {} mm) }}",
            index + 1,
            diameter(index)
        )
    });
    let loads = lines(COUNT - 1, |index| {
        format!("torque {} N*m at s{}", torque(index + 1), index + 1)
    });
    let source = format!(
        "material m {{ G = 80 GPa }}\nshaft s {{\nmaterial = m\n{segments}{loads}support s0 fixed\nsupport s{COUNT} fixed\n}}\nshow s0.reaction -> N*m"
    );
    let (mut applied, mut twist, mut flexibility) = (-torque(0), 0.0, 0.0);
    for index in 0..COUNT {
        applied += torque(index);
        twist += applied / polar(diameter(index), 0.0);
        flexibility += 1.0 / polar(diameter(index), 0.0);
    }
    let found: serde_json::Value =
        serde_json::from_str(&torsion(&["-", "--brief", "--format", "json"], &source).stdout)
            .unwrap();
    assert_near(
        found["shown"][0]["value"].as_f64().unwrap(),
        -twist / flexibility,
        1e-9,
    );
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
        let found = &report(&format!("let a = 1\nshow {expression}"))["diagnostics"][0];
        assert_eq!(
            (&found["code"], &found["line"]),
            (&code.into(), &2.into()),
            "{expression}"
        );
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command(&["examples/first.tor"])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
    if let Ok(full) = std::fs::File::options().write(true).open("/dev/full") {
        let output = command(&["examples/first.tor"])
            .stdout(full)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("the disk is full"));
    }
}
