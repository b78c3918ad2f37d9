//! Each substitution in the working is an expression of the language, so the interpreter can mark
//! its own working.

use super::rendered;
use crate::harness::{examples, report};

/// A line of working, such as `τ = T·r/J = 1200 N·m × 25 mm / 613600 mm⁴ = 48.89 MPa`.
struct Step<'a> {
    line: &'a str,
    /// The last side that has arithmetic on numbers.
    substitution: &'a str,
    /// The value on the next side, and its unit.
    printed: f64,
    unit: &'a str,
}

/// Whether one side of an equation has an operator, and no symbol with a subscript.
fn is_arithmetic(side: &str) -> bool {
    let has_operator = [" × ", " / ", " + ", " - "]
        .iter()
        .any(|operator| side.contains(operator));
    has_operator && !side.contains('_')
}

impl<'a> Step<'a> {
    /// Reads a line, if it puts numbers into a formula.
    fn parse(line: &'a str) -> Option<Self> {
        // A remark may follow, after three spaces.
        let equation = line.split("   ").next()?;
        let sides: Vec<_> = equation.split(" = ").collect();

        let index = sides.iter().rposition(|side| is_arithmetic(side))?;
        let substitution = sides[index];
        if index == 0 || !substitution.contains(|character: char| character.is_ascii_digit()) {
            return None;
        }

        let value = sides[index + 1];
        let (number, unit) = if let Some(number_and_unit) = value.split_once(' ') {
            number_and_unit
        } else if let Some(degrees) = value.strip_suffix('°') {
            (degrees, "deg")
        } else {
            (value, "")
        };
        Some(Self {
            line,
            substitution,
            printed: number.parse().unwrap(),
            unit,
        })
    }

    /// What the interpreter makes of the substitution, in the printed unit.
    fn evaluate(&self) -> Option<f64> {
        let mut source = format!("show {}", self.substitution);
        if !self.unit.is_empty() {
            source += &format!(" -> {}", self.unit);
        }
        report(&source)["shown"][0]["value"].as_f64()
    }

    /// How far the printed value may be from the true one, given its four figures.
    fn tolerance(&self) -> f64 {
        if self.printed != 0.0 {
            return 1e-3 * self.printed.abs();
        }

        // A sum that comes to nothing is judged against its largest term.
        let words = self.substitution.split([' ', '(']);
        let terms = words.filter_map(|word| word.parse::<f64>().ok());
        let largest = terms.map(f64::abs).fold(0.0, f64::max);

        let only_terms_are_kilo = self.substitution.contains(" k") && !self.unit.starts_with('k');
        let scale = if only_terms_are_kilo { 1e3 } else { 1.0 };
        1e-4 * scale * largest
    }
}

/// The steps in the fenced blocks of a Markdown report's working.
fn steps(markdown: &str) -> Vec<Step<'_>> {
    let (_, working) = markdown.split_once("## Working").unwrap();
    let blocks = working.split("```").skip(1).step_by(2);
    blocks
        .flat_map(str::lines)
        .filter_map(Step::parse)
        .collect()
}

#[test]
fn every_substitution_gives_its_printed_value() {
    let mut count = 0;
    for path in examples() {
        for units in ["si", "us"] {
            let markdown = rendered(
                &path,
                &["--format", "markdown", "--steps", "--units", units],
            );

            for step in steps(&markdown) {
                let line = step.line;
                let Some(found) = step.evaluate() else {
                    panic!("{path:?}: {line} cannot be evaluated");
                };

                let error = (found - step.printed).abs();
                assert!(error <= step.tolerance(), "{path:?}: {line} gives {found}");
                count += 1;
            }
        }
    }
    assert!(count > 300, "only {count} steps were found");
}
