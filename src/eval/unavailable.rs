//! Says why a result cannot be given, and what would give it.

use super::Scope;
use crate::catalog::Key;
use crate::check::{Body, Properties, TermKind, Train, Type};
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::{Missing, SegmentId};
use crate::source::Span;
use crate::syntax::Name;

/// Why a result has no value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unavailable {
    /// Mechanics needs something that the file does not give.
    Missing(Missing),
    /// The result has no meaning for this particular part.
    Inapplicable {
        why: &'static str,
        help: &'static str,
    },
    /// The part's own fault is already reported.
    Broken,
    /// No code evaluates this result for this part. If the catalog lists it, that is a bug.
    NotEvaluated,
}

impl From<Missing> for Unavailable {
    fn from(missing: Missing) -> Self {
        Self::Missing(missing)
    }
}

/// The error for something that the catalog lists and that nothing evaluates.
pub(super) fn not_evaluated(subject: &str, span: Span) -> Diagnostic {
    let message = format!("internal error: {subject} is accepted, but is never worked out");
    // A table treats this code as a fault of the file, and not of one row's value.
    Diagnostic::new(Code::NotApplicable, span, message)
        .help("this is a fault in torsion, and not in your file; please report it")
}

/// What would supply something that is missing.
enum Remedy {
    /// Giving a property to one segment, or to its material.
    GiveSegment {
        segment: SegmentId,
        key: Key,
        noun: &'static str,
    },
    Advice {
        code: Code,
        help: String,
    },
}

/// The place where a segment's property would be written, and what to say about it.
struct Omission {
    span: Span,
    label: String,
    help: String,
}

impl Scope<'_> {
    /// Reports why the result asked for at `span` has no value, unless that is already reported.
    pub(super) fn report_unavailable(
        &mut self,
        reason: Unavailable,
        train: Option<&Train>,
        span: Span,
    ) {
        let subject = || format!("`{}`", self.sources.quote(span));
        let error = match reason {
            Unavailable::Broken => return,
            Unavailable::Missing(missing) => {
                self.explain_missing(missing, train, &subject(), Some(span))
            }
            Unavailable::Inapplicable { why, help } => {
                let message = format!("{} has no value: {why}", subject());
                Diagnostic::new(Code::NotApplicable, span, message).help(help)
            }
            Unavailable::NotEvaluated => not_evaluated(&subject(), span),
        };
        self.report(error);
    }

    /// The error for a `subject` that cannot be found. `asked` is where the file asks for it, and
    /// is absent if the train itself cannot be solved.
    pub(super) fn explain_missing(
        &self,
        missing: Missing,
        train: Option<&Train>,
        subject: &str,
        asked: Option<Span>,
    ) -> Diagnostic {
        let first_shaft = train.map(|train| train.shafts[0].name.span);
        let place = asked.or(first_shaft).unwrap_or_default();
        let cannot_be_found =
            |code| Diagnostic::new(code, place, format!("{subject} cannot be found: {missing}"));

        let (segment, key, noun) = match self.remedy_for(missing) {
            Remedy::Advice { code, help } => return cannot_be_found(code).help(help),
            Remedy::GiveSegment { segment, key, noun } => (segment, key, noun),
        };
        let Some(train) = train else {
            return cannot_be_found(Code::Undetermined);
        };

        let segment = &train.segments[segment.0];
        let message = format!("{subject} needs {noun} of segment `{}`", segment.name.text);
        let Omission { span, label, help } = self.omission(&segment.properties, key);
        let error = match asked {
            Some(asked) => Diagnostic::new(Code::Undetermined, asked, message)
                .here("asked for here")
                .also(span, label),
            None => Diagnostic::new(Code::Undetermined, span, message).here(label),
        };
        error.help(help)
    }

    fn remedy_for(&self, missing: Missing) -> Remedy {
        let give = |segment, key, noun| Remedy::GiveSegment { segment, key, noun };
        let undetermined = |help: &str| Remedy::Advice {
            code: Code::Undetermined,
            help: help.to_owned(),
        };
        let inapplicable = |help: &str| Remedy::Advice {
            code: Code::NotApplicable,
            help: help.to_owned(),
        };

        match missing {
            Missing::ShearModulus(segment) => give(segment, Key::G, "the shear modulus G"),
            Missing::Density(segment) => give(segment, Key::Density, "the density"),
            Missing::Length(segment) => give(segment, Key::Length, "the length"),
            Missing::Yield(segment) => give(segment, Key::ShearYield, "the yield stress"),

            Missing::Speed => undetermined("give the shaft one, as in `speed = 1500 rpm`"),
            Missing::GearSize => undetermined("give `radii` or `diameters` in place of `teeth`"),
            Missing::RigidLoop => {
                undetermined("remove one of the rigid parts, or put a segment between them")
            }
            Missing::WallModulus => {
                undetermined("give every wall a material with a `G`, or ask a segment")
            }
            Missing::Area => undetermined("add `area = ...` to the `custom` section"),
            Missing::Allowable => undetermined("give the bolts a material with an `allowable`"),
            Missing::SpringModulus => undetermined("give each spring a material with a `G`"),
            Missing::Wire => undetermined("give its `wire`, `mean_diameter` and `coils`"),

            Missing::PlasticAnalysis => inapplicable("add the line `analysis plastic`"),
            Missing::Plateau => inapplicable("ask for `ultimate_torque`"),
            Missing::Hinge => inapplicable("ask for the segment's `twist`"),
            Missing::RaiserYields => inapplicable(
                "ask for the segments' `stress`; the strain at the notch needs a notch analysis",
            ),
            Missing::NotThin => inapplicable("use `box`, `thin_closed` or a `section` block"),
            Missing::OneMaterial => inapplicable("ask a segment with this section for its `GJ`"),
            Missing::NotRound => inapplicable("ask for `stress`, the peak"),
            Missing::SharpCorner(corner) => {
                let [x, y] = corner.map(|length| self.write_length(length));
                inapplicable(&format!(
                    "round the corner at ({x}, {y}): give the shape a `radius`, or write a \
                     polygon's point as `(x, y, radius)`; a textbook's T·t/J, which ignores \
                     corners, comes from `thin_open(walls = [(length, t), ...])`"
                ))
            }
            Missing::Outside { least, most } => {
                let [least, most] = [least, most].map(|length| self.write_length(length));
                inapplicable(&format!("it must be from {least} to {most}"))
            }
        }
    }

    /// A length belongs to the segment itself, and any other property to its material.
    fn omission(&self, segment: &Properties, key: Key) -> Omission {
        if key == Key::Length {
            return Omission {
                span: segment.span,
                label: "this has no length".to_owned(),
                help: "add `length = ...` to the segment".to_owned(),
            };
        }

        let word = key.word();
        match self.material_name(segment) {
            Some(name) => Omission {
                span: name.span,
                label: format!("this material has no `{word}`"),
                help: format!("add `{word} = ...` to `{}`", name.text),
            },
            None => Omission {
                span: segment.span,
                label: "this has no material".to_owned(),
                help: format!(
                    "declare a material with `{word} = ...`, and name it with `material = ...`"
                ),
            },
        }
    }

    /// The name in the declaration of a segment's material.
    fn material_name(&self, segment: &Properties) -> Option<&Name> {
        let TermKind::Node(named) = segment.get(Key::Material)?.kind else {
            return None;
        };
        // The segment may name a `let`, whose type leads to the material itself.
        let Type::Material(declared) = self.program.node(named).ty else {
            return None;
        };
        let declared = self.program.node(declared);
        matches!(declared.body, Body::Material(_)).then_some(&declared.name)
    }
}
