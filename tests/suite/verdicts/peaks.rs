//! Each result that varies along a segment is given at its own extreme. The references are closed
//! forms for one section, sampled densely along the length.

use crate::harness::{
    assert_contains, assert_lacks, assert_near, assert_shows, codes, polar, report, shown_in,
    torsion,
};
use crate::random_train::between;
use fastrand::Rng;
use std::f64::consts::PI;

const G: f64 = 80e9;
const SPEED: f64 = 10.0;
const SAMPLES: u32 = 20_000;
/// Sampling misses a smooth peak by far less than this.
const ACCURACY: f64 = 1e-6;

/// A value that changes linearly from a segment's start to its end.
#[derive(Clone, Copy)]
struct Linear {
    start: f64,
    end: f64,
}

impl Linear {
    fn random(rng: &mut Rng, low: f64, high: f64) -> Self {
        Self {
            start: between(rng, low, high),
            end: between(rng, low, high),
        }
    }

    fn at(self, x: f64) -> f64 {
        self.start + (self.end - self.start) * x
    }
}

/// The loads on a cantilever 1 m long.
struct Loads {
    intensity: Linear,
    tip: f64,
}

impl Loads {
    /// The torque often changes sign along the segment.
    fn random(rng: &mut Rng) -> Self {
        Self {
            intensity: Linear::random(rng, -3000.0, 3000.0),
            tip: between(rng, -300.0, 300.0),
        }
    }

    fn torque(&self, x: f64) -> f64 {
        self.tip + (1.0 - x) * (self.intensity.at(x) + self.intensity.end) / 2.0
    }

    /// The cantilever, made of the material `m`, with a `show` line for each result.
    fn source(&self, section: impl Fn(f64) -> String, more: &str, results: &[&str]) -> String {
        let Linear { start, end } = self.intensity;
        let shows: Vec<_> = results
            .iter()
            .map(|result| format!("show AB.{result}"))
            .collect();
        format!(
            "shaft s {{
               speed = {SPEED} rad/s
               segment A to B {{ length = 1 m, material = m, section = {}, end_section = {}{more} }}
               support A fixed
               torque {start} N*m/m to {end} N*m/m along AB
               torque {} N*m at B
             }}
             {}",
            section(0.0),
            section(1.0),
            self.tip,
            shows.join("\n")
        )
    }
}

/// The value that is largest in size, with its sign.
fn extreme(value: impl Fn(f64) -> f64) -> f64 {
    let values = (0..=SAMPLES).map(|step| value(f64::from(step) / f64::from(SAMPLES)));
    values.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap()
}

fn least(value: impl Fn(f64) -> f64) -> f64 {
    1.0 / extreme(|x| 1.0 / value(x))
}

/// Checks the shown values, and gives the working.
#[track_caller]
fn check(source: &str, wanted: &[f64], accuracy: f64) -> String {
    let found = shown_in(&report(source));
    assert_eq!(found.len(), wanted.len(), "{source}");
    for (found, wanted) in found.iter().zip(wanted) {
        let is_near = (found - wanted).abs() <= accuracy * wanted.abs();
        assert!(is_near, "{found} is not {wanted} in\n{source}");
    }
    torsion(&["-", "--steps"], source).stdout
}

/// Asserts that some step gives a symbol this value, from a formula with its numbers put in.
#[track_caller]
fn assert_worked(working: &str, symbol: &str, wanted: f64, unit: &str) {
    let gives_value = |line: &str| {
        let sides: Vec<_> = line.trim().split(" = ").collect();
        let has_value = |side: &&str| {
            let mut words = side.split(' ');
            let number = words.next().and_then(|word| word.parse::<f64>().ok());
            number.is_some_and(|number| (number / wanted - 1.0).abs() < 1e-3)
                && words.next().unwrap_or_default() == unit
        };
        sides[0] == symbol && sides.iter().skip(3).any(has_value)
    };

    // A long step goes on over several lines.
    let mut steps = String::new();
    for line in working.lines() {
        let is_continuation = line.starts_with("      ");
        steps += if is_continuation { " " } else { "\n" };
        steps += line.trim();
    }
    assert!(
        steps.lines().any(gives_value),
        "no {symbol} = {wanted} in\n{working}"
    );
}

#[test]
fn round_tapers_with_bending_and_axial_load() {
    const RADIUS: f64 = 0.0125;

    let mut rng = Rng::with_seed(1);
    for _ in 0..25 {
        let loads = Loads::random(&mut rng);
        let outside = Linear::random(&mut rng, 0.026, 0.09);
        let bore = Linear::random(&mut rng, 0.001, 0.024);
        let moment = between(&mut rng, 0.0, 100.0);
        let force = between(&mut rng, -2e4, 2e4);

        let j = |x| polar(outside.at(x), bore.at(x));
        let z = |x| 2.0 * j(x) / outside.at(x);
        let shear = |x| loads.torque(x).abs() / z(x);
        let bending = |x| 2.0 * moment / z(x);
        let axial = |x| 4.0 * force / (PI * (outside.at(x).powi(2) - bore.at(x).powi(2)));
        let half_tensile = |x| (bending(x) + axial(x)) / 2.0;
        let normal = |x| bending(x) + axial(x).abs();
        let cubes = |x| outside.at(x).powi(3) - bore.at(x).powi(3);

        let rate = extreme(|x| loads.torque(x) / (G * j(x)));
        let at_radius = extreme(|x| loads.torque(x).abs() * RADIUS / j(x)) / 1e6;
        let principal = extreme(|x| half_tensile(x) + half_tensile(x).hypot(shear(x))) / 1e6;
        let von_mises = extreme(|x| normal(x).hypot(3f64.sqrt() * shear(x))) / 1e6;
        let torque = extreme(|x| loads.torque(x));
        let (results, wanted): (Vec<_>, Vec<_>) = [
            ("torque -> N*m", torque),
            ("power -> W", torque.abs() * SPEED),
            ("stress -> Pa", extreme(shear)),
            ("strain", extreme(shear) / G),
            ("twist_rate -> rad/m", rate),
            ("stress_at(12.5 mm) -> MPa", at_radius),
            ("principal -> MPa", principal),
            (
                "max_shear -> Pa",
                extreme(|x| (normal(x) / 2.0).hypot(shear(x))),
            ),
            ("von_mises -> MPa", von_mises),
            ("yield_torque -> N*m", 2e8 * least(z)),
            ("plastic_torque -> N*m", 2e8 * PI / 12.0 * least(cubes)),
        ]
        .into_iter()
        .unzip();

        let section = |x| format!("hollow(d = {} m, bore = {} m)", outside.at(x), bore.at(x));
        let more = format!(", bending = {moment} N*m, axial = {force} N");
        let source = "material m { G = 80 GPa, shear_yield = 200 MPa }\n".to_owned()
            + &loads.source(section, &more, &results);

        let working = check(&source, &wanted, ACCURACY);
        assert_worked(&working, "θ′", rate, "rad/m");
        assert_worked(&working, "τ(r)", at_radius, "MPa");
        assert_worked(&working, "σ_1", principal, "MPa");
        assert_worked(&working, "σ_vM", von_mises, "MPa");
        assert_lacks(&working, "integrated along the segment");
        assert_lacks(&working, "from the stress-strain law");
    }
}

#[test]
fn elliptical_tapers_whose_long_axis_turns() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..15 {
        let loads = Loads::random(&mut rng);
        let width = Linear::random(&mut rng, 0.02, 0.09);
        let height = Linear::random(&mut rng, 0.02, 0.09);

        let product = |x| width.at(x) * height.at(x);
        let j = |x| PI * product(x).powi(3) / (16.0 * (width.at(x).powi(2) + height.at(x).powi(2)));
        let z = |x| PI * product(x) * width.at(x).min(height.at(x)) / 16.0;
        let rate = extreme(|x| loads.torque(x) / (G * j(x)));
        let stress = extreme(|x| loads.torque(x).abs() / z(x));

        let section = |x| {
            format!(
                "ellipse(width = {} m, height = {} m)",
                width.at(x),
                height.at(x)
            )
        };
        let results = [
            "twist_rate -> rad/m",
            "stress -> Pa",
            "strain",
            "yield_torque -> N*m",
        ];
        let source = "material m { G = 80 GPa, shear_yield = 200 MPa }\n".to_owned()
            + &loads.source(section, "", &results);

        let working = check(
            &source,
            &[rate, stress, stress / G, 2e8 * least(z)],
            ACCURACY,
        );
        assert_worked(&working, "θ′", rate, "rad/m");
    }
}

#[test]
fn box_tapers_whose_thinner_wall_changes() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..25 {
        let loads = Loads::random(&mut rng);
        let width = Linear::random(&mut rng, 0.05, 0.15);
        let height = Linear::random(&mut rng, 0.05, 0.15);
        let flange = Linear::random(&mut rng, 0.0005, 0.002);
        let web = Linear::random(&mut rng, 0.0005, 0.002);

        let across = |x| width.at(x) - web.at(x);
        let up = |x| height.at(x) - flange.at(x);
        let flow = |x| loads.torque(x) / (2.0 * across(x) * up(x));
        let slenderness = |x| across(x) / flange.at(x) + up(x) / web.at(x);
        let rate = extreme(|x| flow(x) * slenderness(x) / (G * across(x) * up(x)));
        let in_flange = extreme(|x| flow(x) / flange.at(x)).abs() / 1e6;
        let in_web = extreme(|x| flow(x) / web.at(x)).abs() / 1e6;
        let (results, wanted): (Vec<_>, Vec<_>) = [
            ("twist_rate -> rad/m", rate),
            ("shear_flow -> N/m", extreme(flow).abs()),
            ("flange.shear_flow -> N/m", extreme(flow).abs()),
            ("flange.stress -> MPa", in_flange),
            ("web.stress -> MPa", in_web),
            ("stress -> MPa", in_flange.max(in_web)),
        ]
        .into_iter()
        .unzip();

        let section = |x| {
            let [width, height, flange, web] = [width, height, flange, web].map(|size| size.at(x));
            format!(
                "box(width = {width} m, height = {height} m, t_flange = {flange} m, t_web = {web} m)"
            )
        };
        let source =
            "material m { G = 80 GPa }\n".to_owned() + &loads.source(section, "", &results);

        let working = check(&source, &wanted, ACCURACY);
        assert_worked(&working, "θ′", rate, "rad/m");
        assert_worked(&working, "τ_1", in_flange, "MPa");
        assert_worked(&working, "τ_2", in_web, "MPa");
    }
}

#[test]
fn solid_tapers_past_yield() {
    const RADIUS: f64 = 0.008;

    let mut rng = Rng::with_seed(4);
    for _ in 0..12 {
        let loads = Loads::random(&mut rng);
        let diameter = Linear::random(&mut rng, 0.025, 0.08);
        let radius = |x| diameter.at(x) / 2.0;
        let j = |x| polar(diameter.at(x), 0.0);
        let elastic_stress = |x| loads.torque(x).abs() * radius(x) / j(x);
        let limit = extreme(elastic_stress) / between(&mut rng, 1.05, 1.3);

        // The elastic core's radius is r·∛(4 − 3T/T_Y), and its edge is just at yield.
        let rate = |x| {
            let overload = elastic_stress(x) / limit;
            let strain_ratio = if overload > 1.0 {
                (4.0 - 3.0 * overload).cbrt().recip()
            } else {
                overload
            };
            (strain_ratio * limit / (G * radius(x))).copysign(loads.torque(x))
        };
        let at_radius = |x| (G * rate(x).abs() * RADIUS).min(limit);
        let residual = |x| at_radius(x) - loads.torque(x).abs() * RADIUS / j(x);
        let (results, wanted): (Vec<_>, Vec<_>) = [
            ("twist_rate -> rad/m", extreme(rate)),
            ("strain", extreme(|x| rate(x).abs() * radius(x))),
            ("stress -> Pa", limit),
            ("stress_at(8 mm) -> Pa", extreme(at_radius)),
            ("residual_stress_at(8 mm) -> Pa", extreme(residual)),
            ("yield_torque -> N*m", limit * least(|x| j(x) / radius(x))),
        ]
        .into_iter()
        .unzip();

        let section = |x| format!("solid(d = {} m)", diameter.at(x));
        let source =
            format!("analysis plastic\nmaterial m {{ G = 80 GPa, shear_yield = {limit} Pa }}\n")
                + &loads.source(section, "", &results);

        // The residual stress peaks at a corner, which sampling finds less closely.
        let working = check(&source, &wanted, 1e-3);
        assert_worked(&working, "θ′", extreme(rate), "rad/m");
    }
}

/// A cantilever of steel, 1 m long.
fn cantilever(sections: &str, loads: &str) -> String {
    format!(
        "material steel {{ G = 80 GPa, shear_yield = 150 MPa }}
         shaft s {{
           segment A to B {{ length = 1 m, material = steel, {sections} }}
           support A fixed
           {loads}
         }}\n"
    )
}

const CONE: &str = "section = solid(d = 60 mm), end_section = solid(d = 30 mm)";

#[test]
fn a_limit_on_the_rate_of_twist_holds_all_along_a_taper() {
    let loads = "torque 2000 N*m/m along AB\ntorque 200 N*m at B";
    let source = cantilever(CONE, loads) + "require abs(AB.twist_rate) <= 2.5 deg/m";

    let output = torsion(&["-", "--steps"], &source);
    assert_eq!(output.status, 1);
    assert_contains(&output.stdout, "at x = 800.0 mm: greatest rate of twist");
}

#[test]
fn the_stress_at_a_radius_is_sought_where_there_is_material() {
    let cone = cantilever(CONE, "torque 100 N*m at B");
    let at_surface = |diameter| 100.0 * diameter / 2.0 / polar(diameter, 0.0);

    let shows = "show AB.stress_at(20 mm) -> Pa\nshow AB.stress_at(30 mm) -> Pa";
    assert_shows(
        &(cone.clone() + shows),
        &[at_surface(0.04), at_surface(0.06)],
        1e-9,
    );
    assert_eq!(codes(&(cone + "show AB.stress_at(31 mm)")).len(), 1);
}

#[test]
fn an_unloaded_taper_is_as_strong_as_its_thin_end() {
    let source = cantilever(CONE, "") + "show AB.yield_torque -> N*m";
    assert_shows(&source, &[150e6 * PI * 0.03f64.powi(3) / 16.0], 1e-12);
}

#[test]
fn a_narrow_peak_beside_a_change_of_sign_is_found() {
    let needle = "section = solid(d = 200 mm), end_section = solid(d = 1 mm)";
    let loads = "torque 1000 N*m/m along AB\ntorque -0.08 N*m at B";
    let source = cantilever(needle, loads) + "show AB.twist_rate -> rad/m";

    // The last hundredth of the length holds the peak.
    let from_tip = |fraction: f64| {
        let distance = 0.01 * fraction;
        (1000.0 * distance - 0.08) / (G * polar(0.001 + 0.199 * distance, 0.0))
    };
    assert_near(shown_in(&report(&source))[0], extreme(from_tip), ACCURACY);
}
