//! Inputs that are probably mistakes draw a warning.

use crate::harness::{assert_contains, codes, first_diagnostic, report, shown_in, string, torsion};

/// Asserts that each line, after some that they share, draws just these warnings.
#[track_caller]
fn assert_each_draws(wanted: &[&str], shared: &str, lines: &[&str]) {
    for line in lines {
        assert_eq!(codes(&format!("{shared}\n{line}")), wanted, "{line}");
    }
}

/// The percentage by which a source's first warning says that a stress is low.
fn stated_shortfall(source: &str) -> f64 {
    let warning = first_diagnostic(source);
    let (_, rest) = string(&warning["message"]).split_once("about ").unwrap();
    let (percentage, _) = rest.split_once(' ').unwrap();
    percentage.parse().unwrap()
}

/// Asserts that the warning on the section declared as `thin` gives its true error, to one point.
#[track_caller]
fn assert_states_its_error(thin: &str, exact: &str) {
    let source = format!("{thin}\nshow {exact}.section_modulus / thin.section_modulus");
    let measured = 100.0 * (1.0 - shown_in(&report(&source))[0]);
    let stated = stated_shortfall(&source);
    assert!((stated - measured).abs() < 1.0, "{stated} for {measured}");
}

#[test]
fn a_thick_wall_states_the_error_that_an_exact_solution_finds() {
    assert_states_its_error(
        "let thin = box(width = 80 mm, height = 160 mm, t = 12.5 mm)",
        "polygon(points = [(0, 0), (80, 0), (80, 160), (0, 160)] mm, holes = [[(12.5, 12.5, 12.5), \
         (67.5, 12.5, 12.5), (67.5, 147.5, 12.5), (12.5, 147.5, 12.5)] mm])",
    );
    assert_states_its_error(
        "let thin = thin_closed(enclosed = pi * (20 mm)^2, walls = [(pi * 40 mm, 12 mm)])",
        "hollow(d = 52 mm, t = 12 mm)",
    );
    assert_states_its_error(
        "section thin {
          point a = (-20, 0) mm
          point b = (20, 0) mm
          wall upper: a to b { t = 12 mm, through = (0, 20) mm }
          wall lower: a to b { t = 12 mm, through = (0, -20) mm }
        }",
        "hollow(d = 52 mm, t = 12 mm)",
    );
    assert_states_its_error(
        "let thin = thin_open(walls = [(30, 10)] mm)",
        "rectangle(width = 30 mm, height = 10 mm)",
    );
    assert_states_its_error(
        "let thin = thin_open(walls = [(5, 100)] mm)",
        "rectangle(width = 100 mm, height = 5 mm)",
    );
}

#[test]
fn a_thick_wall_is_found_wherever_it_is_written() {
    let thick = "box(width = 80 mm, height = 160 mm, t = 12.5 mm)";
    let thin = "box(width = 80 mm, height = 160 mm, t = 4 mm)";
    let taper = |start, end| {
        format!(
            "shaft s {{ segment A to B {{ length = 1 m, section = {start}, end_section = {end} }}
             support A fixed
             torque 1 N*m at B }}"
        )
    };

    let lines = [
        format!("let duct = {thick}\nshow duct.J\nshow duct.area"),
        format!("show 2 * sqrt(max([{thick}.J, 1 mm^4]))"),
        format!("require 1 kN*m / {thick}.section_modulus < 60 MPa"),
        format!("expect {thick}.area == 5375 mm^2"),
        format!("solve d: mm where solid(d = d).J == {thick}.J"),
        taper(thick, thin),
        taper(thin, thick),
    ];
    assert_each_draws(&["W006"], "", &lines.each_ref().map(String::as_str));
}

#[test]
fn a_strip_is_judged_with_the_walls_that_continue_it() {
    let bent = |thickness| {
        format!(
            "section bent {{
              point a = (0, 0) mm
              point b = (10, 0) mm
              point c = (20, 2) mm
              point d = (30, 6) mm
              wall first: a to b {{ t = {thickness} mm }}
              wall second: b to c {{ t = {thickness} mm }}
              wall third: c to d {{ t = {thickness} mm }}
            }}"
        )
    };

    let sound = [
        &bent(4),
        "let lipped = thin_open(walls = [(100, 3), (50, 3), (10, 3)] mm)",
        "let tube = box(width = 40 mm, height = 40 mm, t = 4 mm)",
    ];
    assert_each_draws(&[], "", &sound);

    let stubby = [
        &bent(10),
        "let beam = thin_open(walls = [(20, 10), (100, 2), (20, 10)] mm)",
        "let reversed = thin_open(walls = [(100, 10), (2, 8)] mm)",
    ];
    assert_each_draws(&["W006"], "", &stubby);
}

#[test]
fn a_table_warns_once_and_names_the_first_row() {
    let source = "let t = 4 mm
        table t from 4 mm to 16 mm step 0.002 mm: box(width = 80 mm, height = 160 mm, t = t).J";
    assert_eq!(codes(source), ["W006"]);

    let coarse = source.replace("0.002 mm", "4 mm");
    let warning = first_diagnostic(&coarse);
    assert_contains(string(&warning["message"]), "row for t = 12 mm");

    let thick_as_written = "let t = 14 mm
        let duct = box(width = 80 mm, height = 160 mm, t = t)
        table t among [14, 16] mm: duct.J";
    assert_eq!(codes(thick_as_written), ["W006"]);
}

#[test]
fn a_material_that_cannot_be_draws_one_warning() {
    let shared = "let slip = 80 MPa\nmaterial steel { G = 80 GPa, shear_yield = 150 MPa }";
    let impossible = [
        "material m { G = slip, allowable = 60 MPa }",
        "material m { G = 80000 Pa }",
        "material m { G = 11200 psi }",
        "material m { G = 80000 GPa }",
        "material m { E = 200 MPa, poisson = 0.3 }",
        "material m { G = 8 MPa, density = 7850 kg/m^3 }",
        "material m { G = 200 GPa, E = 80 GPa }",
        "material m { G = 8 GPa, E = 200 GPa }",
        "material m { allowable = 60 Pa }",
        "material m { allowable = 12 psi }",
        "material m { allowable_normal = 100 GPa }",
        "material m { G = 26 GPa, shear_yield = 9 GPa }",
        "material m { curve = [(0.2, 150 MPa), (5, 250 MPa)] }",
        "material m { base = steel, allowable = 160 MPa }",
        "material m { density = 7.85 kg/m^3 }",
        "material m { density = 7850 lbm/in^3 }",
        "material m { G = slip }\nmaterial n { base = m }",
        "let g = 80 GPa\nmaterial m { G = g }\ntable g among [80, 8000] GPa: m.G",
    ];
    assert_each_draws(&["W011"], shared, &impossible);
}

#[test]
fn soft_and_fibrous_materials_draw_none() {
    let real = [
        "material m { G = 0.6 MPa, allowable = 1 MPa }",
        "material m { G = 1 GPa, shear_yield = 45 MPa }",
        "material m { G = 30 MPa, allowable = 100 kPa, density = 80 kg/m^3 }",
        "material foam { G = 30 MPa }\nmaterial core { base = foam }",
        "material m { G = 0.7 GPa, E = 11 GPa, density = 500 kg/m^3 }",
        "material m { G = 160 GPa, E = 410 GPa, density = 19300 kg/m^3 }",
        "material m { shear_yield = 150 MPa, allowable = 150 MPa, allowable_normal = 260 MPa }",
    ];
    assert_each_draws(&[], "", &real);
}

#[test]
fn a_slip_of_unit_is_named() {
    let source = "let limit = 12 psi\nmaterial m { G = 80 MPa, allowable = limit }";
    let errors = torsion(&["-"], source).stderr;
    assert_contains(&errors, "`80 GPa`");
    assert_contains(&errors, "`12 ksi`");
}

#[test]
fn a_new_e_that_keeps_the_old_g_is_warned_of() {
    let shared = "material plain { G = 80 GPa }
        material both { G = 80 GPa, E = 200 GPa }
        material derived { E = 200 GPa, poisson = 0.3 }";
    let kept = [
        "material m { base = plain, E = 70 GPa }",
        "material m { base = both, E = 210 GPa }",
        "material m { base = plain, poisson = 0.33 }",
    ];
    assert_each_draws(&["W012"], shared, &kept);

    let sound = [
        "material m { base = plain, E = 205 GPa }",
        "material m { base = plain, E = 70 GPa, poisson = 0.33 }",
        "material m { base = both, poisson = 0.33 }",
        "material m { base = derived, E = 70 GPa }",
    ];
    assert_each_draws(&[], shared, &sound);
}

const ROTOR: &str = "let f = 25 Hz
    let n = 1500 rpm
    let P = 10 kW
    let I = 2 kg*m^2
    let r = 50 mm
    let lead = 5 mm
    let squared = f^2
    let T = P / n";

#[test]
fn turns_taken_for_radians_are_warned_of() {
    let slips = [
        "show 0.5 * I * f^2",
        "show I * f * f / 2",
        "show 0.5 * I * squared",
        "show I * abs(f)",
        "show 0.5 * 3 kg * (r * f)^2",
        "show 3 kg * r * max(squared, 4 Hz^2)",
        "show f / n",
        "show n^2 / squared",
        "show sqrt(5 kN*m / I) / f",
        "show r * f",
        "show squared - n^2",
        "show sqrt(f * 30 Hz)",
        "show sin(f * 2 s)",
    ];
    assert_each_draws(&["W001"], ROTOR, &slips);

    let sound = [
        "show 0.5 * I * (2*pi * f)^2",
        "show 2 * pi^2 * I * squared",
        "show 0.5 * I * n^2",
        "show (2*pi * f) / n",
        "show f * 1 rev / n",
        "show f / 50 Hz * n",
        "show sqrt(5 kN*m / I) / (2*pi) / f",
        "show pi * 2 * r * f",
        "show lead * f",
        "show 7850 kg/m^3 * (4 * 2 m * f)^2",
        "show 3 J * f",
        "show P / (6.283 * f)",
        "show 1 / sqrt(1 / squared + 1 / (30 Hz)^2)",
        "show sin(2*pi * f * 2 s)",
    ];
    assert_each_draws(&[], ROTOR, &sound);
}

#[test]
fn a_hand_formulas_constant_on_a_speed_is_warned_of() {
    let slips = [
        "show 9550 * P / n",
        "show P / n * 9.55",
        "show 1.5 * 63000 * P / n",
        "show T * n / 5252",
        "show 716.2 * P / n",
        "show 974 * T",
        "show T * n / 60",
        "show P / (n / 60)",
        "show P * 60 / (2 * 3.142 * n)",
        "show T * n * 2 * 3.14 / 60",
        "show 0.1047 * n",
        "show 9549 * P / T",
        "show sqrt(5 kN*m / I) * 30 / pi",
        "let k = 60 / (2 * 3.142)\nshow k * P / n",
        "let scaled = 9550 * P\nshow scaled / n",
        "let wrong = 9550 * P / n\nshow 2 * wrong",
    ];
    assert_each_draws(&["W010"], ROTOR, &slips);

    let sound = [
        "show 9550 * 10 / 1500",
        "show 9550 * (P / 1 kW) / (n / 1 rpm)",
        "show (T / 1 N*m) * (n / 1 rpm) / 9550",
        "show 16 * T / (3.14 * r^3)",
        "show n / 6.3",
        "show n / 60",
        "show T * n * 20 / 60",
        "show 0.955 * P / n",
    ];
    assert_each_draws(&[], ROTOR, &sound);
}

/// A shaft between two walls, in which BC can carry the whole load if it is below 754 N·m.
fn with_spare_segment(question: &str, section: &str) -> String {
    format!(
        "material steel {{ G = 80 GPa, allowable = 60 MPa }}
        let load = 100 N*m
        {question}
        shaft s {{
          material = steel
          segment A to B {{ length = 1 m, section = {section} }}
          segment B to C {{ length = 1 m, section = solid(d = 40 mm) }}
          support A fixed
          support C fixed
          torque load at B
        }}"
    )
}

#[test]
fn a_search_that_ends_on_no_wall_is_warned_of() {
    let tube = "hollow(d = 40 mm, t = t)";
    let thin_box = "box(width = 40 mm, height = 40 mm, t = t)";
    let least_wall = "find min t: mm from 0 mm to 3 mm";

    assert_eq!(codes(&with_spare_segment(least_wall, thin_box)), ["W013"]);
    let solved = "solve t: mm where 40 mm * t == 0.0004 mm^2";
    assert_eq!(codes(&with_spare_segment(solved, tube)), ["W013"]);

    let needed = with_spare_segment(least_wall, thin_box).replace("100 N*m", "800 N*m");
    assert!(codes(&needed).is_empty());

    let table = format!("{needed}\ntable load among [800, 700, 600] N*m: t");
    assert_eq!(codes(&table), ["W013"]);
    assert_contains(string(&first_diagnostic(&table)["message"]), "load = 700");
}

#[test]
fn a_block_after_a_property_is_warned_of() {
    assert_eq!(codes("material m { G = 80 GPa { E = 200 GPa } }"), ["W014"]);
}
