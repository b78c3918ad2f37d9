//! Units as engineers type them, and the names that hide some of them.

use crate::harness::{
    Folder, assert_contains, assert_lacks, assert_near, assert_shows, codes, first_diagnostic,
    items, report, shown_in, string, torsion,
};
use std::f64::consts::{PI, TAU};

const EXACT: f64 = 1e-12;

#[track_caller]
fn assert_each_shows(declarations: &str, cases: &[(&str, f64)]) {
    let lines: String = cases
        .iter()
        .map(|(shown, _)| format!("show {shown}\n"))
        .collect();
    let wanted: Vec<_> = cases.iter().map(|&(_, value)| value).collect();
    assert_shows(&format!("{declarations}\n{lines}"), &wanted, EXACT);
}

/// Asserts that a source has one diagnostic, with this code and these words in its help.
#[track_caller]
fn assert_advises(source: &str, code: &str, help: &str) {
    assert_eq!(codes(source), [code], "{source}");
    assert_contains(string(&first_diagnostic(source)["help"]), help);
}

/// The values are those of NIST Special Publication 811, appendix B, or ratios that define a unit.
#[test]
fn a_unit_with_no_name_puts_its_divisors_last() {
    assert_contains(&torsion(&["-"], "show 3 kg / 2 s").stdout, "1.500 N·s/m");
}

#[test]
fn each_unit_has_its_defined_size() {
    assert_each_shows(
        "",
        &[
            ("1 dm -> mm", 100.0),
            ("1 kW*h -> kJ", 3600.0),
            ("7.85 g/cm^3 -> kg/m^3", 7850.0),
            ("9 km/h -> m/s", 2.5),
            ("1 hr + 2 hours -> min", 180.0),
            ("500 mN + 50 cN + 1 daN -> N", 11.0),
            ("1 kp -> N", 9.80665),
            ("1 tf -> gf", 1e6),
            ("1000 gf -> kgf", 1.0),
            ("8 ozf + 8 oz -> lbf", 1.0),
            ("1 klbf -> kip", 1.0),
            ("50 mNm -> N*m", 0.05),
            ("1 cNm + 1 Ncm -> N*mm", 20.0),
            ("1 kNcm + 1 daNm -> N*m", 20.0),
            ("144 psf -> psi", 1.0),
            ("144 ksf -> ksi", 1.0),
            ("1 Mpsi -> ksi", 1000.0),
            ("1 W -> mW", 1000.0),
            ("1 CV -> W", 735.498_75),
            ("1 bhp -> ft*lbf/s", 550.0),
            ("30 arcmin + 1800 arcsec -> deg", 1.0),
            ("1 µrad + 1 μrad + 1 urad -> mrad", 0.003),
            ("300 microstrain + 100 µε -> %", 0.04),
            ("1 rps -> rpm", 60.0),
            ("3 krpm -> Hz", 50.0),
            ("60 cpm + 60 r/min + 60 tr/min + 60 U/min -> Hz", 4.0),
            ("30 kg * gravity -> N", 294.1995),
        ],
    );
}

#[test]
fn per_minute_alone_counts_turns() {
    let torque = 10e3 / (1450.0 * TAU / 60.0);
    assert_each_shows(
        "",
        &[
            ("10 kW / 1450 min^-1 -> N*m", torque),
            ("10 kW / 1450 min⁻¹ -> N*m", torque),
            ("10 kW / 1450 1/min -> N*m", torque),
            ("10 kW / (1450/min) -> N*m", torque),
            ("1450 rpm -> min^-1", 1450.0),
            ("1450 rpm -> 1/min", 1450.0),
            ("25 Hz -> min^-1", 1500.0),
            ("30 / (1 min) -> 1/min", 30.0),
            ("120 m/min -> m/s", 2.0),
            ("7200 h^-1 -> 1/s", 2.0),
            ("2 kW/min^-1 -> kW/rpm", 2.0),
            ("(60 rpm)^2 -> rpm^2", 3600.0),
            ("1 N*m/rpm -> N*m*s/rad", 30.0 / PI),
        ],
    );
}

#[test]
fn powers_and_brackets_bind_as_in_print() {
    assert_each_shows(
        "",
        &[
            ("5 kNm² -> N*m^2", 5000.0),
            ("80 Nmm^-2 -> MPa", 80.0),
            ("3 kN*m^2 -> kNm^2", 3.0),
            ("80 N/(mm^2) -> MPa", 80.0),
            ("2 kg/(m*s^2) -> Pa", 2.0),
            ("6 N/(m/s)*m -> N*s", 6.0),
            ("80 MPa -> N/(mm²)", 80.0),
        ],
    );
}

#[test]
fn a_name_that_hides_a_unit_has_the_precedence_of_a_name() {
    let names = "let h = 2 m\nlet g = 10 m/s^2\nlet m = 4 kg\nlet min = 5\nlet gravity = 3";
    assert_each_shows(
        names,
        &[
            ("5 kN*h -> kN*m", 10.0),
            ("3 kg*g -> N", 30.0),
            ("20 kN / 5 kN*h -> m", 8.0),
            ("5 m-h -> m", 3.0),
            ("5 kN*h^2 -> kN*m^2", 20.0),
            ("1 N*h^(1 + 2) -> N*m^3", 8.0),
            ("8 m*h*m -> kg*m^2", 64.0),
            ("8 N/(m) -> m/s^2", 2.0),
            ("10/min", 2.0),
            ("gravity", 3.0),
            ("90 minutes -> h", 1.5),
        ],
    );
}

#[test]
fn a_used_file_hides_a_unit_from_the_main_file_and_from_set() {
    let folder = Folder::with(&[
        ("sizes.tor", "let h = 2 m\n"),
        (
            "main.tor",
            "use \"sizes.tor\"\nlet T = 1 N*m\nshow T + 5 N*h -> N*m\n",
        ),
    ]);
    let output = folder.torsion(&["main.tor", "--set", "T=3 N*h", "--format", "json"], "");
    assert_near(shown_in(&output.json())[0], 16.0, EXACT);
}

#[test]
fn a_hidden_unit_that_was_probably_meant_is_pointed_out() {
    assert_advises("let h = 2 m\nshow 9 km/h", "W015", "`hr`");
    assert_advises("let dm = 2 m\nshow 7.85 kg/dm^3", "W015", "rename `dm`");
    assert_advises("let h = 2 m\nshow 2 h", "E101", "`hr`");
    assert_advises("let r = 2 m\nshow 30 r/min", "E101", "`rpm`");
    assert_advises("show 5 kN*h", "E201", "let h");
    assert_advises("show 1450 / min", "E201", "`rpm`");
    assert_advises("show 5 mm/2/min", "E103", "(2/min)");
    assert_advises("show 3 kg*g", "E103", "`gravity`");
    assert_advises("show 3 km/h ^ 2", "E103", "no spaces");
}

#[test]
fn the_formatter_keeps_both_readings() {
    let source = "show 9 km/h -> m/s\nshow 5 kN * h\nshow 1450/min -> 1/min\nshow 80 N/(mm^2)\n";
    assert_eq!(torsion(&["fmt", "-"], source).clean_stdout("fmt"), source);
}

#[test]
fn the_hyphens_of_a_drawing_are_not_minus_signs() {
    for (written, code, mended) in [
        ("5ft-6in", "E103", "`5 ft + 6 in`"),
        ("5 ft-6 in", "E103", "`5 ft + 6 in`"),
        ("2*5ft-6in", "E103", "`(5 ft + 6 in)`"),
        ("5ft-6-1/2in", "E103", "`5 ft + 6 1/2 in`"),
        ("3-7/8 in", "E103", "`3 7/8 in`"),
        ("5'-6\"", "E101", "`5 ft + 6 in`"),
        ("5' 6-1/2\" / 2", "E101", "`(5 ft + 6 1/2 in)`"),
        ("3-7/8\"", "E101", "`3 7/8 in`"),
    ] {
        assert_advises(&format!("show {written}"), code, mended);
    }
    assert_each_shows(
        "",
        &[("5 ft - 6 in -> in", 54.0), ("9 ft-5ft-18in -> in", 30.0)],
    );
}

#[test]
fn an_unknown_word_in_a_unit_is_one_error() {
    for (written, help) in [
        ("5 N*furlong", "units include"),
        ("5 N*furlong/fortnight", "units include"),
        ("80 N/mmm^2", "`mm`"),
        ("80 N/(mmm^2)", "`mm`"),
        ("3 kN/metr", "`metre`"),
        ("3 kN.metr", "`metre`"),
        ("3 lb-inchs", "`inches`"),
    ] {
        assert_advises(&format!("show {written}"), "E302", help);
    }
    assert_advises("show 5 kN*L", "E201", "let L");
}

/// Whatever is offered for a prefixed or recased symbol has the size that the prefix gives it.
#[test]
fn a_suggestion_keeps_the_size() {
    let prefixes = [
        ("G", 1e9),
        ("M", 1e6),
        ("k", 1e3),
        ("K", 1e3),
        ("da", 10.0),
        ("c", 1e-2),
        ("m", 1e-3),
        ("µ", 1e-6),
    ];
    let bases = "g s N Nm Pa W J rad Hz bar psi psf lbf rpm hp ft watt newton metre gram";

    let mut comparisons = String::new();
    for (prefix, size) in prefixes {
        let words: Vec<_> = bases.split(' ').collect();
        let source: String = words
            .iter()
            .map(|base| format!("show 1 {prefix}{base}\n"))
            .collect();
        for error in items(&report(&source)["diagnostics"]) {
            let word = string(&error["message"]).split('`').nth(1).unwrap();
            let base = word.strip_prefix(prefix).unwrap();
            if let Some(rest) = string(&error["help"]).strip_prefix("did you mean `") {
                let offered = rest.trim_end_matches("`?");
                comparisons += &format!("show (1 {offered}) / ({size} {base})\n");
            }
        }
    }
    let count = comparisons.lines().count();
    assert!(count > 10, "{comparisons}");
    assert_shows(&comparisons, &vec![1.0; count], EXACT);

    for doubtful in [
        "mw",
        "mn",
        "MNM",
        "mnm",
        "gigawatt",
        "milligram",
        "msf",
        "nm",
    ] {
        let error = first_diagnostic(&format!("show 1 {doubtful}"));
        assert_lacks(string(&error["help"]), "did you mean");
    }
    assert_advises("show 1 KSF", "E302", "`ksf`");
}

#[test]
fn a_mass_for_a_weight_is_offered_its_force() {
    for source in [
        "material m { allowable = 800 kg/cm² }",
        "show 800 kg/cm^2 -> MPa",
        "show 15 kg*m -> N*m",
        "show 15 MPa -> kg/cm^2",
        "require 800 kg/cm^2 >= 1 MPa",
        "let tau = 800 kg/cm2\nmaterial m { allowable = tau }",
    ] {
        assert_advises(source, "E301", "`kgf`");
    }
}

#[test]
fn a_number_that_may_be_an_angle_is_shown_both_ways() {
    let coils = "let n = 2 rad * 200 GPa * (2 mm)^4 / (64 * 0.4 N*m * 20 mm)\n";
    let text = |rest: &str| torsion(&["-"], &format!("{coils}{rest}")).clean_stdout(rest);

    assert_contains(&text("show n"), "716.2°, or 12.50 as a pure number");
    let angles = "show 2 * 3 deg\nshow 6 N*m / (2 N*m/rad)\nshow 3 deg * 1 m / (2 m) -> deg";
    assert_lacks(&torsion(&["-"], angles).clean_stdout(angles), "pure number");
    assert_each_shows(
        coils,
        &[
            ("ceil(n)", 13.0),
            ("floor(n)", 12.0),
            ("round(n)", 13.0),
            ("round(-2.4)", -2.0),
        ],
    );
    assert_eq!(codes("show ceil(30 deg)"), ["E303"]);
}

#[test]
fn a_section_in_other_words_is_offered_whole() {
    for (written, mended) in [
        (
            "tube(od = 50 mm, id = 40 mm)",
            "hollow(d = 50 mm, bore = 40 mm)",
        ),
        (
            "hollow(OD = 50 mm, ID = 40 mm)",
            "hollow(d = 50 mm, bore = 40 mm)",
        ),
        (
            "pipe(diameter = 50 mm, wall = 4 mm)",
            "hollow(d = 50 mm, t = 4 mm)",
        ),
        ("circle(radius = 20 mm)", "solid(r = 20 mm)"),
        ("round(d = 20 mm)", "solid(d = 20 mm)"),
        (
            "thin_walled(dm = 50 mm, t = 2 mm)",
            "hollow(d = 50 mm + 2 mm, t = 2 mm)",
        ),
        (
            "thin_walled(area = 900 mm^2, perimeter = 120 mm, t = 2 mm)",
            "thin_closed(enclosed = 900 mm^2, walls = [(120 mm, 2 mm)])",
        ),
    ] {
        let error = first_diagnostic(&format!("show {written}.J"));
        assert_contains(string(&error["help"]), mended);
        assert!(codes(&format!("show {mended}.J")).is_empty(), "{mended}");
    }
}
