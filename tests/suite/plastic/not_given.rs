//! A file that leaves out a G or a length reports only what holds for every value of it.

use crate::harness::{
    assert_contains, assert_shows, codes, first_diagnostic, lines, report, string, torsion,
};
use crate::random_train::between;
use fastrand::Rng;
use serde_json::Value;
use std::f64::consts::PI;

/// In the text of a random shaft, these mark where the properties that may be left out go.
const MODULUS: &str = "<G>";
const LENGTH: &str = "<length>";

/// The fully plastic torque of a bar of 30 mm, in newton-metres.
const CAPACITY: f64 = PI / 12.0 * 150e6 * 27e-6;

/// The materials and the spring that a random shaft may use.
const DECLARATIONS: &str = "
    material known { G = 80 GPa, shear_yield = 150 MPa }
    material unknown { <G> shear_yield = 150 MPa }
    material hard { curve = [(0.002, 150 MPa), (0.2, 250 MPa)] }
    material wire { <G> density = 7850 kg/m^3 }
    spring coil { wire = 20 mm, mean_diameter = 100 mm, coils = 6, material = wire }";

fn random_segment(from: usize, materials: &[&str], rng: &mut Rng) -> String {
    let ends = format!("n{from} to n{}", from + 1);
    let length = if rng.u8(..5) == 0 {
        LENGTH
    } else {
        "length = 1 m,"
    };
    let material = materials[rng.usize(..materials.len())];
    let section = format!("solid(d = {} mm)", rng.u8(30..34));
    let core = format!(
        "segment s{from}: {ends} {{ {length} material = {material}, section = {section} }}"
    );

    let extra = match rng.u8(..10) {
        0 => format!(
            "segment jacket{from}: {ends} {{ {length} material = {material}, \
             section = hollow(d = 36 mm, bore = 35 mm) }}"
        ),
        1 if length != LENGTH => format!("torque 900 N*m/m along s{from}"),
        _ => String::new(),
    };
    format!("{core}\n{extra}")
}

fn random_holder(station: usize, rng: &mut Rng) -> String {
    let angle = rng.u8(1..12);
    match rng.u8(..9) {
        0 => format!("rotate {angle} deg at n{station}"),
        1 => format!("rotate 0 deg at n{station}"),
        2 => format!("support n{station} fixed {{ rotation = {angle} deg }}"),
        3 | 4 => format!("support n{station} fixed {{ slack = {angle} deg }}"),
        5 => format!("support n{station} elastic {{ stiffness = 9 kN*m/rad }}"),
        _ => format!("support n{station} fixed"),
    }
}

/// A short shaft, held and loaded in any way, and often past yield.
fn random_shaft(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let materials: &[&str] = match rng.u8(..3) {
        0 => &["unknown"],
        1 => &["unknown", "known"],
        _ => &["unknown", "known", "known", "hard"],
    };

    let count = rng.usize(1..=3);
    let mut statements = Vec::new();
    for from in 0..count {
        statements.push(random_segment(from, materials, &mut rng));
    }

    let surely_held = rng.usize(..=count);
    for station in 0..=count {
        if station == surely_held && rng.u8(..8) == 0 {
            statements.push(format!(
                "support n{station} elastic {{ spring = coil, arm = 200 mm }}"
            ));
        } else if station == surely_held || rng.u8(..3) == 0 {
            statements.push(random_holder(station, &mut rng));
        } else if rng.u8(..4) != 0 {
            let torque = between(&mut rng, 0.75, 1.05) * CAPACITY;
            let sign = if rng.bool() { "" } else { "-" };
            statements.push(format!("torque {sign}{torque} N*m at n{station}"));
        }
    }

    let shows = lines(count, |index| {
        format!("show s{index}.residual_stress_at(10 mm) -> Pa")
    });
    let shaft = format!(
        "{DECLARATIONS}\nshaft s {{\n{}\n}}\n",
        statements.join("\n")
    );
    if seed.is_multiple_of(5) {
        shaft
    } else {
        format!("analysis plastic\n{shaft}{shows}")
    }
}

/// Asserts that every number in one report is also in another. Gives how many there are.
fn assert_numbers_agree(found: &Value, wanted: &Value, place: &str) -> usize {
    let mut count = 0;
    if let Some(fields) = found.as_object() {
        for (name, field) in fields {
            count += assert_numbers_agree(field, &wanted[name], &format!("{place}.{name}"));
        }
    } else if let Some(items) = found.as_array() {
        for (index, item) in items.iter().enumerate() {
            count += assert_numbers_agree(item, &wanted[index], place);
        }
    } else if let Some(found) = found.as_f64() {
        let wanted = wanted.as_f64().unwrap_or(f64::NAN);
        let allowed = 1e-5 * found.abs() + 1e-9;
        assert!(
            (found - wanted).abs() <= allowed,
            "{place}: {found}, and not {wanted}"
        );
        count += 1;
    }
    count
}

/// The lines of the report that give a load at which the shaft yields, fails or collapses.
fn limit_loads(source: &str) -> Vec<String> {
    let text = torsion(&["-"], source).stdout;
    let loads = text.lines().filter(|line| line.contains("% of the load"));
    // Which of two segments that yield together is named depends on rounding.
    loads
        .filter_map(|line| line.split(", ").next())
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn what_is_reported_holds_for_any_value_given() {
    let mut compared = 0;
    for seed in 0..150 {
        let shaft = random_shaft(seed);
        let source = shaft.replace(MODULUS, "").replace(LENGTH, "");
        let without = report(&source);
        if without["status"] == "error" {
            continue;
        }
        let loads = limit_loads(&source);

        for (modulus, length) in [("7 GPa", "3 m"), ("400 GPa", "0.2 m")] {
            let given = shaft
                .replace(MODULUS, &format!("G = {modulus},"))
                .replace(LENGTH, &format!("length = {length},"));
            let with = report(&given);
            for part in ["results", "shown"] {
                let place = format!("{given}\nseed {seed}, {part}");
                compared += assert_numbers_agree(&without[part], &with[part], &place);
            }

            let loads_with = limit_loads(&given);
            for load in loads.iter().filter(|load| !load.starts_with("collapse")) {
                assert!(loads_with.contains(load), "{given}\nseed {seed}: {load}");
            }
        }
    }
    assert!(compared > 5000, "only {compared} numbers were compared");
}

/// A plastic analysis of a shaft of 30 mm. The material `bare` has no G.
fn shaft(statements: &str) -> String {
    format!(
        "analysis plastic
        material mild {{ G = 80 GPa, shear_yield = 150 MPa }}
        material bare {{ shear_yield = 150 MPa }}
        shaft s {{
          section = solid(d = 30 mm)
          {statements}
        }}\n"
    )
}

#[track_caller]
fn assert_needs(source: &str, what: &str) {
    assert_eq!(codes(source), ["E405"]);
    assert_contains(string(&first_diagnostic(source)["message"]), what);
}

#[test]
fn a_station_that_is_turned_and_let_go_has_no_known_permanent_rotation() {
    let loads = "torque 1000 N*m at A, rotate 2 deg at B";
    for (properties, needs) in [
        ("length = 1 m, material = bare", "shear modulus G"),
        ("material = mild", "length"),
    ] {
        let model = shaft(&format!("segment A to B {{ {properties} }}, {loads}"));
        assert_needs(&format!("{model}show B.permanent_rotation"), needs);

        let known = "show B.rotation -> deg\nshow AB.core_radius -> mm";
        let core = 15.0 * (4.0 * (1.0 - 1000.0 / CAPACITY)).cbrt();
        assert_shows(&(model + known), &[2.0, core], 1e-9);
    }
}

#[test]
fn a_permanent_rotation_names_g_even_if_every_rotation_under_load_is_known() {
    let model = shaft(
        "segment A to B { length = 1 m, material = bare }
        support A fixed
        rotate 0 deg at B
        torque 0 N*m/m to 2900 N*m/m along AB",
    );
    assert_needs(&(model + "show B.permanent_rotation"), "shear modulus G");
}

/// AB twists by 9.3° if it stays elastic, and by 14.7° as it yields.
#[test]
fn slack_that_only_yielding_takes_up_brings_in_the_modulus_behind_it() {
    let with_slack = |slack: &str| {
        let driven = shaft(
            "segment A to B { length = 1 m, material = mild }
            support A fixed
            torque 1030 N*m at B",
        );
        format!(
            "{driven}
            shaft t {{
              segment C to D {{ length = 1 m, material = bare, section = solid(d = 30 mm) }}
              support D fixed
            }}
            coupling c: B to C {{ slack = {slack} }}
            show AB.torque -> N*m"
        )
    };

    assert_needs(&with_slack("11 deg"), "shear modulus G of segment `CD`");
    assert_shows(&with_slack("30 deg"), &[1030.0], 1e-12);
}

#[test]
fn a_rotation_that_only_known_segments_cause_is_given() {
    let model = shaft(
        "segment A to B { length = 1 m, material = mild }
        segment B to C { material = bare }
        support A fixed
        torque 1000 N*m at C",
    );
    let same = "show B.permanent_rotation / AB.permanent_twist";
    assert_shows(&format!("{model}{same}"), &[1.0], 1e-9);
    assert_eq!(codes(&(model + "show C.permanent_rotation")), ["E405"]);
}
