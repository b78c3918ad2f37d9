//! Tests that name whatever was forgotten when a keyword was added.

use super::{Body, Program, check};
use crate::catalog::{InShaft, Meaning, Part};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Project, Role};
use crate::syntax::{self, Home, IN_JOINT, IN_SHAFT, Keyword, Naming, TOP_LEVEL};
use strum::IntoEnumIterator;

/// Has everything that the examples refer to. `#shaft` and the like mark where an example can go.
const MODEL: &str = "
let d = 40 mm
spring coil { stiffness = 10 N/mm }
shaft main {
  section = solid(d = 40 mm)
  segment A to B { length = 1 m }
  segment B to C { length = 1 m }
  segment C to D { length = 1 m }
  #shaft
}
section wing {
  point a = (0, 0) mm
  point b = (0, 9) mm
  #section
}
coupling flange {
  #coupling
}
joint plate {
  #joint
}
#top
";

/// Checks the model with a keyword's example in its first home.
fn check_example(keyword: Keyword) -> (Program, Vec<Diagnostic>) {
    let marker = format!("#{}", keyword.homes()[0].map_or("top", Keyword::word));
    assert!(MODEL.contains(&marker), "the model has no {marker}");
    let example = keyword.example().replace("{ ... }", "{}");

    let mut project = Project::default();
    let mut diagnostics = Vec::new();
    let source = project.sources.add("", MODEL.replace(&marker, &example));
    project
        .files
        .push((syntax::parse(source, &mut diagnostics), Role::Main));
    let program = check(&project, &mut diagnostics);

    // Only the example's own faults count, and it may well declare a name that the model has.
    let start = MODEL.find(&marker).unwrap();
    let is_in_example = |fault: &Diagnostic| {
        fault
            .span()
            .is_some_and(|span| (start..=start + example.len()).contains(&(span.start as usize)))
    };
    diagnostics.retain(|fault| is_in_example(fault) && fault.code != Code::Duplicate);
    (program, diagnostics)
}

#[test]
fn every_example_checks_in_its_home() {
    for keyword in Keyword::iter() {
        assert_eq!(Keyword::leading(keyword.example()), Some(keyword));
        assert!(!keyword.help().is_empty(), "{keyword:?} has no doc comment");

        let (_, mut faults) = check_example(keyword);
        if keyword.example().contains("{ ... }") {
            faults.retain(|fault| fault.code != Code::MissingProperty);
        }
        // The model's section is drawn by points, and a section cannot also list cells.
        if keyword == Keyword::Cell {
            faults.retain(|fault| fault.code != Code::Conflict);
        }
        assert!(faults.is_empty(), "{}: {faults:?}", keyword.example());
    }
}

#[test]
fn every_part_at_a_station_reaches_its_train() {
    for keyword in Keyword::iter() {
        let Meaning::InShaft(InShaft::AtStation(at_station)) = keyword.meaning() else {
            continue;
        };
        assert_eq!(
            keyword.description().naming,
            Naming::RefersToStation,
            "{keyword:?}"
        );

        let (program, _) = check_example(keyword);
        let mut parts = Vec::new();
        for node in &program.nodes {
            if let Body::Train(train) = &node.body {
                parts.extend(train.parts.of(at_station.role));
            }
        }
        assert_eq!(parts.len(), 1, "{keyword:?}");
        assert!(keyword.stands_for(parts[0].properties.part), "{keyword:?}");
    }
}

/// The places where the checker takes up a statement of some meaning. Elsewhere it would be lost.
fn homes_that_are_checked(meaning: Meaning) -> &'static [Home] {
    match meaning {
        Meaning::Setting(_)
        | Meaning::Use
        | Meaning::Value
        | Meaning::Question(_)
        | Meaning::Declaration(_) => &[TOP_LEVEL],
        Meaning::Load(_) => &[TOP_LEVEL, IN_SHAFT, IN_JOINT],
        Meaning::InShaft(_) => &[IN_SHAFT],
        Meaning::InSection(_) => &[Some(Keyword::Section)],
        Meaning::Fasteners(Part::Bolts) => &[Some(Keyword::Coupling)],
        Meaning::Fasteners(_) => &[IN_JOINT],
    }
}

#[test]
fn every_keyword_stands_only_where_its_meaning_is_checked() {
    for keyword in Keyword::iter() {
        let checked = homes_that_are_checked(keyword.meaning());
        for home in keyword.homes() {
            assert!(checked.contains(home), "{keyword:?} in {home:?}");
        }
    }
}

#[test]
fn every_block_has_a_part_and_every_part_can_be_written() {
    for keyword in Keyword::iter().filter(|keyword| keyword.takes_a_block()) {
        assert!(keyword.meaning().part(None).is_some(), "{keyword:?}");
    }

    // A shape or a group of springs is written as an expression.
    for part in Part::iter() {
        let is_expression = part == Part::SpringGroup || Part::shapes().any(|shape| shape == part);
        let has_keyword = Keyword::iter().any(|keyword| keyword.stands_for(part));
        assert_ne!(is_expression, has_keyword, "{part:?}");
    }
}

#[test]
fn a_keyword_that_is_also_a_property_says_so() {
    for keyword in Keyword::iter() {
        let is_property = Part::iter().any(|part| part.property(keyword.word()).is_some());
        assert_eq!(
            keyword.description().is_also_property,
            is_property,
            "{keyword:?}"
        );
    }
}
