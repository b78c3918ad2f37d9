//! What an entry replaces, and that all which goes is said.

use super::BAR;
use crate::harness::{Folder, assert_contains, assert_lacks, torsion};

const SECOND_SEGMENT: &str = "\
segment B to C { length = 1 m, section = solid(d = d), material = steel }
let limit = 45 MPa
let first = AB.stress
let second = BC.stress
";

/// What some entries print after those of a shaft with two segments.
fn reply_to(entries: &str) -> String {
    let start = format!("{BAR}{SECOND_SEGMENT}");
    let before = torsion(&[], &start).stdout;
    let output = torsion(&[], &format!("{start}{entries}\n"));

    assert_lacks(&output.stderr, "error");
    output.stdout[before.len()..].to_owned()
}

/// Whether the design still has one statement after another is entered.
fn survives(old: &str, new: &str) -> bool {
    let reply = reply_to(&format!("{old}\n{new}\n:list"));
    assert!(reply.lines().any(|line| line == new), "{reply}");

    let is_listed = reply.lines().any(|line| line == old);
    let is_said_to_go = reply.contains(&format!("  replaces `{old}`"));
    assert_ne!(is_listed, is_said_to_go, "{reply}");
    is_listed
}

#[test]
fn checks_of_different_values_stand_together() {
    for (old, new) in [
        (
            "require 2 deg >= abs(AB.twist)",
            "require 2 deg >= abs(BC.twist)",
        ),
        ("require limit >= AB.stress", "require limit >= BC.stress"),
        ("require limit >= first", "require limit >= second"),
        (
            "require steel.allowable >= first",
            "require steel.allowable >= second",
        ),
        (
            "require first <= steel.allowable",
            "require second <= steel.allowable",
        ),
        (
            "require AB.stress >= BC.stress",
            "require AB.stress >= BC.stress / 2",
        ),
        ("require AB.stress <= limit", "require 1 MPa <= AB.stress"),
        (
            "require 0 <= AB.twist <= 2 deg",
            "require 0 <= BC.twist <= 2 deg",
        ),
        ("expect 1 m == AB.length", "expect 1 m == BC.length"),
        ("show AB.stress", "show BC.stress"),
    ] {
        assert!(survives(old, new), "{old}");
    }
}

#[test]
fn a_check_of_the_same_value_replaces_whichever_way_it_is_written() {
    for (old, new) in [
        (
            "require 2 deg >= abs(AB.twist)",
            "require 3 deg >= abs(AB.twist)",
        ),
        (
            "require 2 deg >= abs(AB.twist)",
            "require abs(AB.twist) < 3 deg",
        ),
        ("require limit >= first", "require first <= steel.allowable"),
        ("require d >= 20 mm", "require 30 mm <= d"),
        (
            "require 0 <= AB.twist <= 2 deg",
            "require AB.twist <= 3 deg and AB.twist >= 1 deg",
        ),
        (
            "require AB.twist <= 2 deg",
            "require 0 <= AB.twist <= 3 deg",
        ),
        ("expect 2 deg == AB.twist", "expect AB.twist == 1.4 deg"),
        ("show AB.twist", "show AB.twist -> rad"),
        ("let spare = 1 mm", "let spare = 2 mm"),
    ] {
        assert!(!survives(old, new), "{old}");
    }
}

#[test]
fn a_check_that_is_only_partly_restated_stays_and_says_so() {
    let old = "require AB.twist <= 2 deg and BC.twist <= 2 deg";
    let new = "require AB.twist <= 3 deg";

    assert!(survives(old, new));
    assert_contains(
        &reply_to(&format!("{old}\n{new}")),
        &format!("does not replace `{old}`"),
    );
}

#[test]
fn what_a_new_block_leaves_out_is_said() {
    let reply = reply_to("material steel { G = 80 GPa }");
    assert_contains(&reply, "dropped `allowable = 50 MPa` in material steel");
    assert_contains(&reply, "stress in AB");

    let reply = reply_to(
        "shaft main {\nsegment A to B { section = solid(d = d) }\nsegment B to C { section = solid(d = d) }\n}",
    );
    assert_contains(&reply, "dropped `torque 500 N*m at B` in shaft main");
    assert_contains(&reply, "dropped `material = steel` in segment BC");
}

#[test]
fn a_passing_check_never_goes_in_silence() {
    assert_contains(&reply_to(":drop steel.allowable"), "stress in AB");
    assert_contains(
        &reply_to("segment A to B { section = solid(d = d) }"),
        "stress in AB",
    );

    let reply = reply_to("require BC.twist <= 2 deg\n:drop second\n:drop BC");
    assert_contains(&reply, "dropped `require BC.twist <= 2 deg`");
    assert_contains(&reply, "stress in BC");

    let reply = reply_to("require \"stiff\": BC.twist <= 2 deg\n:undo");
    assert_contains(&reply, "stiff");
}

#[test]
fn diff_pairs_checks_by_the_value_that_they_bound() {
    let design = |checks: &str| {
        let folder = Folder::empty();
        folder.torsion(
            &[],
            &format!("{BAR}{SECOND_SEGMENT}{checks}\n:save out.tor\n"),
        );
        folder.read("out.tor")
    };
    let folder = Folder::with(&[
        ("old.tor", &design("require 2 deg >= AB.twist")),
        ("new.tor", &design("require 3 deg >= AB.twist")),
    ]);

    let diff = folder.torsion(&["diff", "old.tor", "new.tor"], "").stdout;
    let row = diff
        .lines()
        .find(|row| row.contains("require AB.twist <="))
        .unwrap();
    assert_contains(row, "2 deg >= AB.twist");
    assert_contains(row, "3 deg >= AB.twist");
}
