//! Every stressed part meets every limit of its material.
//!
//! The parts and the limits are read from the reference page, which is made from the catalog.

use crate::harness::{assert_near, items, number, read, shown_in, solved, string};

/// A sort of stressed part in pure shear. It is made of `tested`, and anything else of `other`.
pub(super) struct Specimen {
    /// The parts of the catalog that it stands for.
    parts: &'static [&'static str],
    pub source: &'static str,
    /// An expression for its stress.
    pub stress: &'static str,
    /// The end of the labels of its checks.
    pub place: &'static str,
}

pub(super) const SPECIMENS: [Specimen; 8] = [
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
    pub fn with_materials(&self, tested: &str) -> String {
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
