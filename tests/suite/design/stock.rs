//! `find` with stock sizes, against plain enumeration of closed-form formulas.

use crate::harness::{assert_contains, assert_near, assert_shows, codes, first_diagnostic};
use crate::harness::{items, number, polar, report, shown, solved, string};
use fastrand::Rng;
use itertools::Itertools;
use std::f64::consts::PI;

/// A check passes up to this use of its limit, which allows for rounding.
const FULL_USE: f64 = 1.0 + 1e-12;
/// The equal parts into which enumeration first divides a continuous range.
const DIVISIONS: u32 = 20;
/// How often it halves a part in which something may pass.
const HALVINGS: u32 = 36;

/// The use of each check's limit at three sizes, or nothing if they are impossible.
type Uses = Option<Vec<f64>>;
type UsesAt = Box<dyn Fn([f64; 3]) -> Uses>;

/// A design with three sizes. Lengths are in millimetres.
struct Model {
    text: String,
    sizes: [Size; 3],
    uses: UsesAt,
}

#[derive(Clone, Copy)]
struct Size {
    name: &'static str,
    unit: &'static str,
    least: f64,
    step: f64,
    steps: u32,
}

impl Size {
    fn length(name: &'static str, least: f64, step: f64, steps: u32) -> Self {
        let unit = "mm";
        Self {
            name,
            unit,
            least,
            step,
            steps,
        }
    }

    fn at(self, steps: u32) -> f64 {
        self.least + self.step * f64::from(steps)
    }

    fn greatest(self) -> f64 {
        self.at(self.steps)
    }
}

fn spring(rng: &mut Rng) -> Model {
    let force = f64::from(rng.u32(100..1200));
    let allowable = f64::from(rng.u32(400..800));
    let least = f64::from(rng.u32(20..80));
    let most = least + f64::from(rng.u32(1..8));
    let text = format!(
        "material wire {{ G = 79 GPa, allowable = {allowable} MPa }}
        spring coil {{ wire = d, mean_diameter = D, coils = n, material = wire }}
        force {force} N on coil
        require 4 <= coil.index <= 12
        require {least} mm <= coil.deflection <= {most} mm"
    );

    let uses = move |[wire, coils, mean]: [f64; 3]| {
        let index = mean / wire;
        if index <= 1.0 {
            return None;
        }
        let wahl = (4.0 * index - 1.0) / (4.0 * index - 4.0) + 0.615 / index;
        let stress = wahl * 8.0 * force * mean / (PI * wire.powi(3));
        let deflection = 8.0 * force * index.powi(3) * coils / (79e3 * wire);
        Some(vec![
            stress / allowable,
            4.0 / index,
            index / 12.0,
            least / deflection,
            deflection / most,
        ])
    };
    let coils = Size {
        unit: "",
        ..Size::length("n", 3.0, 1.0, 27)
    };
    Model {
        text,
        sizes: [
            Size::length("d", 1.0, 0.5, 22),
            coils,
            Size::length("D", 20.0, 5.0, 14),
        ],
        uses: Box::new(uses),
    }
}

fn tube(rng: &mut Rng) -> Model {
    let torque = f64::from(rng.u32(300..3000));
    let twist = f64::from(rng.u32(2..6));
    let mass = f64::from(rng.u32(6..25));
    let text = format!(
        "material steel {{ G = 80 GPa, allowable = 80 MPa, density = 7850 kg/m^3 }}
        shaft s {{
          segment A to B {{ length = L, section = hollow(d = d, bore = b), material = steel }}
          support A fixed
          torque {torque} N*m at B
        }}
        require abs(AB.twist) <= {twist} deg
        require s.mass <= {mass} kg"
    );

    let uses = move |[outside, bore, length]: [f64; 3]| {
        if bore >= outside {
            return None;
        }
        let torque_per_j = 1e3 * torque / polar(outside, bore);
        let area = PI / 4.0 * (outside * outside - bore * bore);
        Some(vec![
            torque_per_j * outside / 2.0 / 80.0,
            (torque_per_j * length / 80e3).to_degrees() / twist,
            7850e-9 * area * length / mass,
        ])
    };
    Model {
        text,
        sizes: [
            Size::length("d", 30.0, 5.0, 14),
            Size::length("b", 10.0, 2.0, 40),
            Size::length("L", 1500.0, 100.0, 8),
        ],
        uses: Box::new(uses),
    }
}

/// Each part of it sheds load as it gets thinner, so the passing sizes lie in separate regions.
fn built_in_shaft(rng: &mut Rng) -> Model {
    let torque = f64::from(rng.u32(500..4000));
    let allowable = f64::from(rng.u32(50..120));
    let mass = f64::from(rng.u32(15..60));
    let text = format!(
        "material steel {{ G = 80 GPa, allowable = {allowable} MPa, density = 7850 kg/m^3 }}
        shaft s {{
          material = steel
          segment A to B {{ length = L, section = solid(d = p) }}
          segment B to C {{ length = 1 m, section = solid(d = q) }}
          support A fixed
          support C fixed
          torque {torque} N*m at B
        }}
        require s.mass <= {mass} kg"
    );

    let uses = move |[left, right, length]: [f64; 3]| {
        let stiffness_per_g = polar(left, 0.0) / length + polar(right, 0.0) / 1e3;
        let g_rotation = 1e3 * torque / stiffness_per_g;
        Some(vec![
            g_rotation * left / 2.0 / length / allowable,
            g_rotation * right / 2.0 / 1e3 / allowable,
            7850e-9 * PI / 4.0 * (left * left * length + right * right * 1e3) / mass,
        ])
    };
    Model {
        text,
        sizes: [
            Size::length("p", 10.0, 2.0, 35),
            Size::length("q", 10.0, 5.0, 14),
            Size::length("L", 500.0, 100.0, 10),
        ],
        uses: Box::new(uses),
    }
}

/// How one size is declared.
#[derive(Clone, Copy, PartialEq)]
enum Domain {
    Given,
    Stepped,
    Listed,
    /// A step and no range. A `require` keeps it to the values that enumeration tries.
    Endless,
    Continuous,
}

struct Declared {
    /// Its place in the model's sizes.
    index: usize,
    size: Size,
    domain: Domain,
    is_maximised: bool,
    /// Best first.
    values: Vec<f64>,
}

impl Declared {
    fn random(rng: &mut Rng, index: usize, size: Size, domain: Domain) -> Self {
        let mut values: Vec<f64> = (0..=size.steps).map(|steps| size.at(steps)).collect();
        match domain {
            Domain::Given => values = vec![size.at(size.steps / 2)],
            Domain::Stepped => {}
            Domain::Listed => values.retain(|&value| value == size.least || rng.bool()),
            Domain::Endless => {
                let count = (size.greatest() / size.step) as u32;
                values = (1..=count)
                    .map(|steps| size.step * f64::from(steps))
                    .collect();
            }
            Domain::Continuous => values = vec![size.least, size.greatest()],
        }

        let is_maximised = rng.u32(0..3) == 0;
        if is_maximised {
            values.reverse();
        }
        Self {
            index,
            size,
            domain,
            is_maximised,
            values,
        }
    }

    fn text(&self) -> String {
        let Size {
            name,
            unit,
            least,
            step,
            ..
        } = self.size;
        let greatest = self.size.greatest();
        let goal = if self.is_maximised { "max" } else { "min" };
        let colon = if unit.is_empty() { "" } else { ":" };
        let head = format!("find {goal} {name}{colon} {unit}");
        let range = format!("from {least} {unit} to {greatest} {unit}");

        match self.domain {
            Domain::Given => format!("let {name} = {} {unit}", self.values[0]),
            Domain::Stepped => format!("{head} {range} step {step} {unit}"),
            Domain::Listed => format!("{head} among {:?} {unit}", self.values),
            Domain::Endless => {
                format!("{head} step {step} {unit}\nrequire {name} <= {greatest} {unit}")
            }
            Domain::Continuous => format!("{head} {range}"),
        }
    }
}

struct Problem {
    model: Model,
    /// In the order written.
    declared: Vec<Declared>,
}

impl Problem {
    /// Two or three unknowns in any order, of which one may be continuous.
    fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let model = [spring, tube, built_in_shaft][seed as usize % 3](&mut rng);

        let stock = [Domain::Stepped, Domain::Listed, Domain::Endless];
        let mut domains = [(); 3].map(|()| stock[rng.usize(0..3)]);
        if rng.u32(0..3) == 0 {
            domains[rng.usize(0..2)] = Domain::Continuous;
        }
        if rng.u32(0..3) > 0 {
            domains[2] = Domain::Given;
        }

        let mut declared: Vec<Declared> = (0..3)
            .map(|index| Declared::random(&mut rng, index, model.sizes[index], domains[index]))
            .collect();
        rng.shuffle(&mut declared);
        Self { model, declared }
    }

    fn source(&self) -> String {
        let declarations = self.declared.iter().map(Declared::text).join("\n");
        format!("{declarations}\n{}", self.model.text)
    }

    /// The best passing sizes, from every combination of the stock values.
    fn enumerate(&self) -> Option<[f64; 3]> {
        let (continuous, stock): (Vec<_>, Vec<_>) = self
            .declared
            .iter()
            .partition(|declared| declared.domain == Domain::Continuous);

        let mut passing = Vec::new();
        for values in stock
            .iter()
            .map(|declared| &declared.values)
            .multi_cartesian_product()
        {
            let mut sizes = [0.0; 3];
            for (declared, &value) in stock.iter().zip(values) {
                sizes[declared.index] = value;
            }
            if let Some(declared) = continuous.first() {
                passing.extend(self.best_along(declared, sizes));
            } else if passes(&(self.model.uses)(sizes)) {
                return Some(sizes);
            }
        }
        passing.into_iter().min_by_key(|sizes| self.rank(sizes))
    }

    /// Less for better sizes. It is rounded, so that continuous values can tie.
    fn rank(&self, sizes: &[f64; 3]) -> Vec<i64> {
        let rank = |declared: &Declared| {
            let rounded = (1e6 * sizes[declared.index]).round() as i64;
            if declared.is_maximised {
                -rounded
            } else {
                rounded
            }
        };
        self.declared.iter().map(rank).collect()
    }

    /// The sizes with the best passing value of the continuous one.
    fn best_along(&self, declared: &Declared, sizes: [f64; 3]) -> Option<[f64; 3]> {
        let (best, worst) = (declared.values[0], declared.values[1]);
        let sizes_at = |part: f64| {
            let mut moved = sizes;
            moved[declared.index] = best + (worst - best) * part / f64::from(DIVISIONS);
            moved
        };
        let uses_at = |part: f64| (self.model.uses)(sizes_at(part));

        let mut starts = (0..DIVISIONS).map(f64::from);
        let part = starts.find_map(|start| first_pass(&uses_at, start, start + 1.0, HALVINGS))?;
        Some(sizes_at(part))
    }
}

fn passes(uses: &Uses) -> bool {
    uses.as_ref()
        .is_some_and(|uses| uses.iter().all(|&used| used <= FULL_USE))
}

/// The first passing value in an interval so short that no check turns within it.
fn first_pass(uses_at: &impl Fn(f64) -> Uses, start: f64, end: f64, halvings: u32) -> Option<f64> {
    let (at_start, at_end) = (uses_at(start), uses_at(end));
    if passes(&at_start) {
        return Some(start);
    }
    if halvings == 0 {
        return passes(&at_end).then_some(end);
    }

    let fails_throughout = match (at_start, at_end) {
        (Some(first), Some(last)) => first.iter().zip(last).any(|(a, b)| a.min(b) > FULL_USE),
        (first, last) => first.is_none() && last.is_none(),
    };
    if fails_throughout {
        return None;
    }
    let middle = 0.5 * (start + end);
    first_pass(uses_at, start, middle, halvings - 1)
        .or_else(|| first_pass(uses_at, middle, end, halvings - 1))
}

#[test]
fn the_answer_is_that_of_enumeration() {
    let mut answered = 0;
    for seed in 0..45 {
        let problem = Problem::random(seed);
        let source = problem.source();
        let Some(sizes) = problem.enumerate() else {
            assert_eq!(codes(&source), ["E501"], "{source}");
            continue;
        };

        let found = report(&source);
        assert_eq!(found["status"], "ok", "{source}");
        for unknown in items(&found["unknowns"]) {
            let is_named = |size: &Size| unknown["name"] == size.name;
            let wanted = sizes[problem.model.sizes.iter().position(is_named).unwrap()];
            let error = number(&unknown["value"]) / wanted - 1.0;
            assert!(error.abs() < 1e-7, "wanted {sizes:?} from\n{source}");
            assert_ne!(unknown["best_found"], true, "{source}");
        }
        answered += 1;
    }
    assert!(answered >= 30, "only {answered} had an answer");
}

#[test]
fn rows_and_equations_are_searched_in_the_same_way() {
    // With 9 = 3 × 3 the only factors in the window, 3 is the least x. 35 needs 5, and 77 needs 7.
    let source = "
        let product = 9
        find min x step 1
        find max y step 1
        solve z where z == x * y
        require x >= 2
        require product - 0.5 <= z <= product + 0.5
        table product among [35, 77]: x, y";
    let report = solved(source);
    assert_near(number(&report["unknowns"][0]["value"]), 3.0, 0.0);

    let rows = items(&report["tables"][0]["rows"]);
    let cells: Vec<f64> = rows.iter().flat_map(items).map(number).collect();
    assert_eq!(cells, [35.0, 5.0, 7.0, 77.0, 7.0, 11.0]);
}

#[test]
fn one_passing_value_among_erratic_ones_is_found() {
    let wanted = (1..).map(f64::from).find(|x| x.sin() >= 0.999_99).unwrap();
    for domain in ["from 1 to 5000 step 1", "step 1"] {
        let source = format!("find min x {domain}\nrequire sin(x * 1 rad) >= 0.99999");
        let unknown = &solved(&source)["unknowns"][0];
        assert_near(number(&unknown["value"]), wanted, 0.0);
        assert_ne!(unknown["best_found"], true);
    }
}

#[test]
fn a_search_that_stops_short_says_so() {
    let erratic = "find max x from 1 to 1e9 step 1\nrequire sin(x * 1 rad) >=";
    let found = solved(&format!("{erratic} 0.9\nrequire x <= 5e8"));
    assert_eq!(found["unknowns"][0]["best_found"], true);

    let error = first_diagnostic(&format!("{erratic} 1.1"));
    assert_contains(string(&error["message"]), "was found");
}

#[test]
fn a_row_whose_search_stops_short_says_so() {
    let source = "
        let most = 20
        find max x from 1 to 1e9 step 1
        require sin(x * 1 rad) >= 0.9
        require x <= most
        table most among [5e8]: x";
    let table = &solved(source)["tables"][0];
    assert_eq!(table["statuses"][0], "ok");
    assert_contains(string(&table["remarks"][0]), "best found");
}

#[test]
fn a_search_that_tries_everything_says_that_nothing_passes() {
    let source = "
        find min x from 2 to 20 step 1
        find min y from 2 to 20 step 1
        require 96.5 <= x * y <= 97.5";
    let error = first_diagnostic(source);
    assert_contains(
        string(&error["message"]),
        "no choice of `x` and `y` passes every check",
    );
}

#[test]
fn many_segments_are_sized_with_certainty() {
    let mut finds = String::new();
    let mut segments = String::new();
    for index in 0..6 {
        let next = index + 1;
        finds += &format!("find min d{index}: mm step 1 mm\n");
        segments += &format!(
            "segment n{index} to n{next} {{ section = solid(d = d{index}) }}
            torque 500 N*m at n{next}\n"
        );
    }
    let report = solved(&format!(
        "material steel {{ allowable = 60 MPa }}
        {finds}shaft s {{
          material = steel
          {segments}support n0 fixed
        }}"
    ));

    for (unknown, loads) in items(&report["unknowns"]).iter().zip((1..=6).rev()) {
        let diameter = (16.0 * 500e3 * f64::from(loads) / (PI * 60.0)).cbrt();
        assert_near(number(&unknown["value"]), diameter.ceil(), 1e-12);
        assert_ne!(unknown["best_found"], true);
    }
}

#[test]
fn continuous_unknowns_reach_a_separate_region() {
    let source = "
        find min x from 1 to 10
        find min y from 1 to 10
        require min(x^2 + (y - 9)^2 - 3, (x - 4)^2 + (y - 3)^2) <= 1
        require x >= 1.2
        show x
        show y";
    assert_shows(source, &[1.2, 7.4], 1e-8);
}

#[test]
fn a_fillet_takes_the_end_of_its_range_for_the_least_diameter() {
    let model = "
        material steel { allowable = 100 MPa }
        find min d: mm
        shaft s {
          material = steel
          segment A to B { section = solid(d = d) }
          segment B to C { section = solid(d = 50 mm) }
          support C fixed
          torque 500 N*m at A
          fillet B { radius = r }
        }
        show d -> mm
        show r -> mm";
    let [diameter, _] = shown(&format!("let r = 4 mm\n{model}"));
    let both = format!("{model}\nfind min r: mm from 0.5 mm to 4 mm");
    assert_shows(&both, &[diameter, 4.0], 1e-5);
}
