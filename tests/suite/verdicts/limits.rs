//! Every stressed part meets every limit of its material, or is listed as not checked.
//!
//! The parts and the limits are read from the reference page, which is made from the catalog.

use crate::harness::{
    Folder, assert_contains, assert_lacks, assert_near, items, lines, number, read, shown_in,
    solved, string, torsion,
};
use serde_json::Value;

/// A sort of stressed part in pure shear. It is made of `tested`, and anything else of `other`.
struct Specimen {
    /// The parts of the catalog that it stands for.
    parts: &'static [&'static str],
    source: &'static str,
    /// An expression for its stress.
    stress: &'static str,
    /// The end of the labels of its checks.
    place: &'static str,
}

const SPECIMENS: [Specimen; 8] = [
    Specimen {
        parts: &["segment", "shaft"],
        source: "shaft s {
          segment A to B { section = solid(d = 40 mm), material = tested }
          support A fixed
          torque 500 N*m at B
        }",
        stress: "AB.stress",
        place: "in AB",
    },
    Specimen {
        parts: &["wall"],
        source: "section tube {
          cell inside { enclosed = 3900 mm^2 }
          wall thick { length = 130 mm, t = 3 mm, cells = [inside], material = tested }
          wall thin { length = 130 mm, t = 2 mm, cells = [inside], material = other }
        }
        shaft s {
          segment A to B { section = tube }
          support A fixed
          torque 500 N*m at B
        }",
        stress: "AB.thick.stress",
        place: "in AB.thick",
    },
    Specimen {
        parts: &["station"],
        source: "shaft s {
          segment A to B { section = solid(d = 40 mm), material = tested }
          support A fixed
          torque 500 N*m at B
          notch A { K = 2 }
        }",
        stress: "A.stress",
        place: "at A",
    },
    Specimen {
        parts: &["station"],
        source: "shaft s {
          segment A to B { section = solid(d = 40 mm), material = other }
          segment B to C { section = solid(d = 50 mm), material = tested }
          support A fixed
          torque 500 N*m at C
          notch B { K = 2 }
        }",
        stress: "2 * BC.stress",
        place: "at B, tested side",
    },
    Specimen {
        parts: &["station", "wall"],
        source: "section tube {
          cell inside { enclosed = 3900 mm^2 }
          wall thin { length = 130 mm, t = 2 mm, cells = [inside], material = other }
          wall thick { length = 130 mm, t = 3 mm, cells = [inside], material = tested }
        }
        shaft s {
          segment A to B { section = tube }
          support A fixed
          torque 500 N*m at B
          notch A { K = 2 }
        }",
        stress: "2 * AB.thick.stress",
        place: "at A, tested side",
    },
    Specimen {
        parts: &["coupling", "bolts"],
        source: "coupling flange {
          torque = 5 kN*m
          bolts outer { count = 6, d = 10 mm, circle = 300 mm, material = tested }
        }",
        stress: "flange.outer.stress",
        place: "in flange.outer",
    },
    Specimen {
        parts: &["joint", "fasteners"],
        source: "joint plate {
          fasteners { d = 20 mm, positions = [(0, 0), (80, 0)] mm, material = tested }
          force (0, -5) kN at (200, 0) mm
        }",
        stress: "plate.stress",
        place: "in plate",
    },
    Specimen {
        parts: &["spring", "spring group"],
        source: "spring coil { wire = 10 mm, mean_diameter = 75 mm, coils = 10, material = tested }
        spring last { wire = 14 mm, mean_diameter = 120 mm, coils = 8, material = other }
        spring both = series(coil, last)
        force 500 N on both",
        stress: "coil.stress",
        place: "in coil",
    },
];

/// A material's property that limits a stress.
struct Limit {
    property: &'static str,
    /// The start of the labels of its checks.
    noun: &'static str,
    /// The stress that it limits, over the shear stress, in pure shear.
    ratio: f64,
}

const LIMITS: [Limit; 3] = [
    Limit {
        property: "allowable",
        noun: "stress",
        ratio: 1.0,
    },
    Limit {
        property: "allowable_normal",
        noun: "principal stress",
        ratio: 1.0,
    },
    Limit {
        property: "shear_yield",
        noun: "yield",
        ratio: 1.0,
    },
];

impl Specimen {
    /// Its source, with these further properties for the material that is tested.
    fn with_materials(&self, tested: &str) -> String {
        format!(
            "material tested {{ G = 80 GPa, {tested} }}
            material other {{ G = 80 GPa, allowable = 1500 MPa }}
            {}\n",
            self.source
        )
    }
}

/// A property or a result of a part, as the reference lists it.
struct Listed {
    part: String,
    name: String,
    /// What it takes or gives, such as "a stress".
    sort: String,
}

fn catalog() -> Vec<Listed> {
    let reference = read("docs/reference.md");
    let (_, from_parts) = reference.split_once("\n## Parts").unwrap();
    let (parts, _) = from_parts.split_once("\n## ").unwrap();

    let mut listed = Vec::new();
    for entry in parts.split("\n### ").skip(1) {
        let part = entry.lines().next().unwrap();
        for row in entry.lines().filter(|line| line.starts_with("| `")) {
            let cells: Vec<_> = row.split('|').map(str::trim).collect();
            listed.push(Listed {
                part: part.to_owned(),
                name: cells[1].trim_matches('`').to_owned(),
                sort: cells[2].to_owned(),
            });
        }
    }
    listed
}

#[test]
fn every_stressed_part_and_every_limit_in_the_catalog_is_tested() {
    let mut stresses = catalog();
    stresses.retain(|listed| listed.sort == "a stress" || listed.sort == "a material");
    assert!(stresses.len() > SPECIMENS.len() + LIMITS.len());

    for Listed { part, name, .. } in &stresses {
        if part != "material" {
            let mut tested = SPECIMENS.iter().flat_map(|specimen| specimen.parts);
            assert!(
                tested.any(|tested| tested == part),
                "no specimen for `{part}`, which has `{name}`"
            );
        } else if name != "base" {
            let mut tested = LIMITS.iter().map(|limit| limit.property);
            assert!(
                tested.any(|tested| tested == name),
                "the limit `{name}` is not tested"
            );
        }
    }
}

#[test]
fn every_limit_is_held_against_every_stressed_part() {
    for specimen in &SPECIMENS {
        let question = format!("show {} -> Pa", specimen.stress);
        let shear = shown_in(&solved(&(specimen.with_materials("") + &question)))[0];

        for limit in &LIMITS {
            let label = format!("{} {}", limit.noun, specimen.place);
            for (used, status) in [(0.99, "ok"), (1.01, "failed")] {
                let property = format!("{} = {} Pa", limit.property, limit.ratio * shear / used);
                let report = solved(&specimen.with_materials(&property));

                let mut checks = items(&report["checks"]).iter();
                let Some(check) = checks.find(|check| string(&check["label"]) == label) else {
                    panic!("there is no check of the {label}");
                };
                assert_near(number(&check["utilisation"]), used, 1e-9);
                assert_eq!(report["status"], status, "{label}");
            }
        }
    }
}

/// The labels of the parts that a report lists as not checked.
fn not_checked(report: &Value) -> Vec<&str> {
    let parts = report["not_checked"].as_array().into_iter().flatten();
    parts.map(|part| string(&part["label"])).collect()
}

#[test]
fn every_stressed_part_with_no_limit_is_listed_with_its_stress() {
    for specimen in &SPECIMENS {
        let question = format!("show {} -> Pa", specimen.stress);
        let report = solved(&(specimen.with_materials("") + &question));
        assert_eq!(report["status"], "ok");

        // A side that is not checked goes by its segment or wall, and not by its material.
        let place = specimen.place.trim_end_matches(" tested side");
        let mut parts = items(&report["not_checked"]).iter();
        let part =
            parts.find(|part| string(&part["label"]).starts_with(&format!("stress {place}")));
        let part = part.unwrap_or_else(|| panic!("the stress {place} is not listed"));
        assert_near(number(&part["stress"]), shown_in(&report)[0], 1e-9);
        assert_eq!(part["reason"], "no_limit");

        for limit in &LIMITS {
            let limited = specimen.with_materials(&format!("{} = 900 MPa", limit.property));
            assert_eq!(solved(&limited).get("not_checked"), None, "{limited}");
        }
    }
}

/// Parts with no material. CD carries no load, and `spare` has not taken up its gap.
const BARE_PARTS: &str = "
    shaft s {
      segment A to B { section = solid(d = 40 mm) }
      segment B to C { section = box(width = 40 mm, height = 60 mm, t = 3 mm) }
      segment C to D { section = solid(d = 20 mm) }
      support A fixed
      torque 800 N*m at C
      notch B { K = 2 }
    }
    joint plate {
      fasteners { d = 20 mm, positions = [(0, 0), (80, 0)] mm }
      force (0, -5) kN at (200, 0) mm
    }
    material wire { G = 80 GPa }
    spring one { wire = 10 mm, mean_diameter = 75 mm, coils = 10, material = wire }
    spring two { wire = 14 mm, mean_diameter = 120 mm, coils = 8, material = wire }
    spring spare { stiffness = 10 N/mm, gap = 1 m }
    spring pad { stiffness = 800 N/mm }
    spring pair = parallel(one, spare)
    spring mount = series(pair, two, pad)
    force 500 N on mount
";

#[test]
fn a_requirement_covers_the_parts_whose_stress_it_limits() {
    const ALL: [&str; 7] = ["AB", "B", "BC", "one", "pad", "plate", "two"];

    for (requirement, covered) in [
        ("AB.stress <= 1 GPa", &["AB"][..]),
        ("1 GPa > B.von_mises", &["B"]),
        ("s.stress <= 1 GPa", &["AB", "B", "BC"]),
        (
            "safety >= 2\nlet safety = 1 GPa / max(AB.stress, BC.stress)",
            &["AB", "BC"],
        ),
        ("1 GPa - AB.stress >= 0", &["AB"]),
        ("1 GPa * AB.stress^-1 >= 2", &["AB"]),
        (
            "BC.web.stress <= 1 GPa and BC.flange.stress <= 1 GPa",
            &["BC"],
        ),
        ("max(plate.stresses) <= 1 GPa", &["plate"]),
        ("pair.stress <= 1 GPa", &["one"]),
        ("mount.stress <= 1 GPa", &["one", "two"]),
        ("BC.web.stress <= 1 GPa", &[]),
        ("plate.stresses[1] <= 1 GPa", &[]),
        ("AB.stress >= 1 MPa", &[]),
        ("AB.stress_at(1 mm) <= 1 GPa", &[]),
        ("min(AB.stress, BC.stress) <= 1 GPa", &[]),
    ] {
        let report = solved(&format!("{BARE_PARTS}require {requirement}"));
        let parts = items(&report["not_checked"]).iter();
        let mut listed: Vec<_> = parts.map(|part| string(&part["part"])).collect();
        listed.sort_unstable();

        let mut wanted = ALL.to_vec();
        wanted.retain(|part| !covered.contains(part));
        assert_eq!(listed, wanted, "{requirement}");
    }
}

#[test]
fn nothing_is_listed_unless_the_file_checks_a_stress() {
    let by_force = solved(&format!("{BARE_PARTS}require one.force <= 1 kN"));
    assert_eq!(by_force.get("not_checked"), None);

    let unused_material = solved(&format!(
        "{BARE_PARTS}material steel {{ allowable = 60 MPa }}"
    ));
    assert_eq!(not_checked(&unused_material).len(), 7);
}

#[test]
fn yield_is_no_check_on_a_shaft_in_plastic_analysis() {
    let source = SPECIMENS[0].with_materials("shear_yield = 150 MPa") + "analysis plastic";
    assert_eq!(not_checked(&solved(&source)), ["stress in AB"]);
}

const HALF_CHECKED: &str = "material steel { allowable = 60 MPa }
shaft s {
  segment A to B { section = solid(d = 60 mm), material = steel }
  segment B to C { section = solid(d = 20 mm) }
  support A fixed
  torque 800 N*m at C
  notch B { K = 2 }
}
";

#[test]
fn the_verdict_names_what_is_not_checked_in_every_format() {
    for options in [
        &["-"][..],
        &["-", "--brief"],
        &["-", "--format", "markdown"],
        &["-", "--format", "html"],
    ] {
        let text = torsion(options, HALF_CHECKED).clean_stdout("");
        assert_contains(
            &text,
            "Both checks pass, but the BC side of B and BC are not checked.",
        );
        assert_lacks(&text, "verdict passes");
    }
}

#[test]
fn the_commands_for_records_and_the_prompt_say_what_is_not_checked() {
    let whole = HALF_CHECKED.replace("solid(d = 20 mm)", "solid(d = 60 mm), material = steel");
    let folder = Folder::with(&[
        ("half.tor", HALF_CHECKED),
        ("whole.tor", &whole),
        ("bare.tor", "show 1"),
    ]);
    let printed = |arguments: &[&str], input| folder.torsion(arguments, input).clean_stdout("");

    let tested = printed(&["test", "half.tor", "whole.tor"], "");
    assert_contains(
        &tested,
        "half.tor:4: stress in BC: not checked (509.3 MPa, no material)",
    );
    assert_lacks(&tested, "no checks");
    assert_contains(
        &printed(&["test", "bare.tor"], ""),
        "this file has no checks",
    );

    let changes = printed(&["diff", "whole.tor", "half.tor"], "");
    let words: Vec<_> = changes.split_whitespace().collect();
    assert_contains(
        &words.join(" "),
        "stress in BC ok not checked 509.3 MPa, no material",
    );

    assert_contains(
        &printed(&["repl", "half.tor"], ":report\n"),
        "BC are not checked.",
    );
}

#[test]
fn a_long_list_is_cut_short_in_text_and_whole_in_json() {
    let segments = lines(30, |index| {
        let (next, diameter) = (index + 1, 60 - index);
        format!("segment s{index}: P{index} to P{next} {{ section = solid(d = {diameter} mm) }}")
    });
    let source = format!(
        "material steel {{ allowable = 60 MPa }}
        shaft s {{\n{segments}support P0 fixed\ntorque 100 N*m at P30\n}}"
    );
    assert_eq!(not_checked(&solved(&source)).len(), 30);

    let text = torsion(&["-"], &source).clean_stdout("");
    assert_contains(&text, "not checked  and 10 more");
    assert_contains(&text, "s29, s28, s27, s26 and 26 more are not checked.");
}
