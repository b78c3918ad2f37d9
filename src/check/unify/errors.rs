//! Says why values do not agree in dimension, and how to mend them.

use crate::check::{Checker, Measure, Type, Typed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax;
use crate::units::{self, Dimension, Kind, System};

/// The units of mass that are often written for a weight, each with the unit of that weight.
const WEIGHTS: [(&str, &str); 4] = [
    ("kg", "kgf"),
    ("g", "gf"),
    ("lbm", "lbf"),
    ("tonne", "tonnef"),
];

impl Checker<'_> {
    /// The error for a value that does not share the type of those before it.
    pub(super) fn disagreement(
        &self,
        common: &Type,
        common_span: Span,
        value: &Typed,
        action: &str,
    ) -> Diagnostic {
        // Two lists are told apart by what they hold.
        let mut first = common.noun();
        let mut second = value.ty.noun();
        if first == second
            && let Some(in_first) = common.measure()
            && let Some(in_second) = value.ty.measure()
        {
            first = format!("{first} holding {}", in_first.noun());
            second = format!("{second} holding {}", in_second.noun());
        }

        let span = value.term.span;
        let attempt = action.replacen("{}", &first, 1).replacen("{}", &second, 1);
        let error = Diagnostic::new(Code::Dimension, span, format!("cannot {attempt}"))
            .here(second)
            .also(common_span, first);

        // The later value is taken to be the wrong one, unless the earlier has no unit.
        let (Type::Quantity(earlier), Type::Quantity(later)) = (common, &value.ty) else {
            return error;
        };
        if earlier.is_bare()
            || self
                .mass_for_weight(*earlier, common_span, *later)
                .is_some()
        {
            self.with_remedy(error, *earlier, common_span, *later)
        } else {
            self.with_remedy(error, *later, span, *earlier)
        }
    }

    /// The error for a number with no unit where an angle is wanted.
    pub(in crate::check) fn bare_angle(&self, span: Span) -> Diagnostic {
        let text = self.bracketed(span);
        Diagnostic::new(Code::AngleUnit, span, "this angle has no unit")
            .here("degrees or radians?")
            .help(format!("write `{text} deg` or `{text} rad`"))
            .fix(span, format!("{text} deg"))
            .fix(span, format!("{text} rad"))
    }

    /// The error for a rate such as `5 s^-1` where a speed is wanted.
    pub(in crate::check) fn ambiguous_speed(&self, span: Span) -> Diagnostic {
        let text = self.quote(span);
        let message = "this speed does not say whether it counts radians or turns";
        Diagnostic::new(Code::AngleUnit, span, message)
            .here("rad/s or rev/s?")
            .help(format!("write `{text} * 1 rad` or `{text} * 1 rev`"))
    }

    /// The error for `2*pi*f` where a speed is wanted.
    pub(super) fn frequency_times_pi(&self, span: Span) -> Diagnostic {
        let in_radians = format!("{} * 1 rad", self.quote(span));
        let help =
            format!("give the frequency as it is, since 1 Hz is 1 rev/s; or write `{in_radians}`");
        self.ambiguous_speed(span).help(help).fix(span, in_radians)
    }

    /// Adds to an error the likeliest way to turn what was found at `span` into what is wanted.
    pub(in crate::check) fn with_remedy(
        &self,
        error: Diagnostic,
        found: Measure,
        span: Span,
        wanted: Measure,
    ) -> Diagnostic {
        if found.is_bare() {
            let text = self.bracketed(span);
            let unit = self.example_unit(wanted);
            return error.help(format!("add a unit, as in `{text} {unit}`"));
        }
        if wanted.dimension.is_none() {
            let noun = found.noun();
            return error.help(format!("divide it by {noun} to leave a pure number"));
        }

        let Some(missing) = wanted.dimension.over(found.dimension) else {
            return error;
        };
        if let Some(MassUnit { span, mass, force }) = self.mass_for_weight(found, span, wanted) {
            let help = format!(
                "`{mass}` is a mass; for its weight write `{force}`, or give the force in `N`"
            );
            return error.help(help).fix(span, force);
        }

        let surplus = found.dimension.over(wanted.dimension).unwrap_or_default();
        let advice = if let Some(noun) = factor_noun(missing) {
            format!("multiply by {noun}")
        } else if let Some(noun) = factor_noun(surplus) {
            format!("divide by {noun}")
        } else {
            "check the formula".to_owned()
        };
        let unit = self.example_unit(wanted);
        error.help(format!("use a unit such as `{unit}`, or {advice}"))
    }

    /// A unit for this measure, in the system that the file has used most so far.
    fn example_unit(&self, measure: Measure) -> String {
        let system = if self.us_lead > 0 {
            System::Us
        } else {
            System::Si
        };
        measure.unit(system, 0.0).plain()
    }

    /// Whether a value would have the dimension wanted if a unit of mass in it were a weight.
    pub(in crate::check) fn has_mass_for_weight(
        &self,
        found: Measure,
        span: Span,
        wanted: Measure,
    ) -> bool {
        self.mass_for_weight(found, span, wanted).is_some()
    }

    /// The unit of mass that stands for a weight, in the text or in a value that the text names.
    fn mass_for_weight(&self, found: Measure, span: Span, wanted: Measure) -> Option<MassUnit> {
        if wanted.dimension.over(found.dimension)? != Dimension::ACCELERATION {
            return None;
        }

        let in_declaration = |(_, word): (usize, &str)| {
            let (_, name) = self.names.get(word)?;
            let line = self.text_after(name).split(['\n', '#']).next()?;
            let start = name.end as usize;
            self.mass_unit_in(Span::new(start..start + line.len()))
        };
        self.mass_unit_in(span)
            .or_else(|| syntax::words_in(self.sources.slice(span)).find_map(in_declaration))
    }

    /// Finds a unit of mass in the text, of those that are often written for a weight.
    fn mass_unit_in(&self, within: Span) -> Option<MassUnit> {
        for (offset, word) in syntax::words_in(self.sources.slice(within)) {
            let Some(unit) = units::lookup(word) else {
                continue;
            };
            if unit.can_be_hidden && self.names.get(word).is_some() {
                continue;
            }
            if let Some(&(mass, force)) = WEIGHTS.iter().find(|(mass, _)| *mass == unit.symbol()) {
                let start = within.start as usize + offset;
                let span = Span::new(start..start + word.len());
                return Some(MassUnit { span, mass, force });
            }
        }
        None
    }

    /// The text, in parentheses unless a unit can follow it as it is.
    fn bracketed(&self, span: Span) -> String {
        let text = self.quote(span);
        let is_list =
            text.starts_with(['(', '[']) && text.ends_with([')', ']']) && text.contains(',');

        if is_list || text.parse::<f64>().is_ok() {
            text
        } else {
            format!("({text})")
        }
    }
}

/// A unit of mass in the source, and the unit of force that is its weight.
struct MassUnit {
    span: Span,
    mass: &'static str,
    force: &'static str,
}

/// What to call a factor of this dimension, such as "a length", if it has a familiar name.
fn factor_noun(dimension: Dimension) -> Option<&'static str> {
    Kind::of(dimension, 0)
        .filter(|kind| kind.angle() == 0 || *kind == Kind::Speed)
        .map(Kind::noun)
}
