//! Says why a result cannot be given, and what would give it.

use super::Scope;
use crate::catalog::Key;
use crate::check::{Body, TermKind, Train, Type};
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::{Missing, SegmentId};
use crate::source::Span;
use crate::units::Kind;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Unavailable {
    Missing(Missing),
    /// The result does not apply: why not, and what to do.
    Inapplicable(&'static str, &'static str),
    /// The part's own fault is already reported.
    Broken,
}

impl From<Missing> for Unavailable {
    fn from(missing: Missing) -> Self {
        Self::Missing(missing)
    }
}

impl Scope<'_> {
    pub(super) fn explain(
        &self,
        lack: Unavailable,
        train: Option<&Train>,
        span: Span,
    ) -> Diagnostic {
        let subject = format!("`{}`", self.sources.quote(span));
        match lack {
            Unavailable::Missing(missing) => {
                self.explain_missing(missing, train, &subject, Some(span))
            }
            Unavailable::Inapplicable(why, help) => Diagnostic::new(
                Code::NotApplicable,
                span,
                format!("{subject} has no value: {why}"),
            )
            .help(help),
            Unavailable::Broken => {
                Diagnostic::new(Code::NotApplicable, span, format!("{subject} has no value"))
            }
        }
    }

    /// `asked` is where the result is asked for, if the solution itself could do without.
    pub(super) fn explain_missing(
        &self,
        missing: Missing,
        train: Option<&Train>,
        subject: &str,
        asked: Option<Span>,
    ) -> Diagnostic {
        let place = asked
            .or(train.map(|train| train.shafts[0].name.span))
            .unwrap_or_default();
        let general =
            |code| Diagnostic::new(code, place, format!("{subject} cannot be found: {missing}"));
        let (id, key, words) = match missing {
            Missing::ShearModulus(id) => (id, Key::G, "the shear modulus G"),
            Missing::Density(id) => (id, Key::Density, "the density"),
            Missing::Length(id) => (id, Key::Length, "the length"),
            Missing::Yield(id) => (id, Key::ShearYield, "the yield stress"),
            Missing::PlasticAnalysis => {
                return general(Code::NotApplicable).help("add the line `analysis plastic`");
            }
            Missing::Plateau => {
                return general(Code::NotApplicable).help("ask for `ultimate_torque`");
            }
            Missing::Hinge => {
                return general(Code::NotApplicable).help("ask for the segment's `twist`");
            }
            Missing::RaiserYields => {
                return general(Code::NotApplicable)
                    .help("ask for the segments' `stress`; the strain at the notch needs a notch analysis");
            }
            Missing::Speed => {
                return general(Code::Undetermined)
                    .help("give the shaft one, as in `speed = 1500 rpm`");
            }
            Missing::GearSize => {
                return general(Code::Undetermined)
                    .help("give `radii` or `diameters` in place of `teeth`");
            }
            Missing::RigidLoop => {
                return general(Code::Undetermined)
                    .help("remove one of the rigid parts, or put a segment between them");
            }
            Missing::NotThin => {
                return general(Code::NotApplicable)
                    .help("use `box`, `thin_closed` or a `section` block");
            }
            Missing::OneMaterial => {
                return general(Code::NotApplicable)
                    .help("ask a segment with this section for its `GJ`");
            }
            Missing::WallModulus => {
                return general(Code::Undetermined)
                    .help("give every wall a material with a `G`, or ask a segment");
            }
            Missing::Area => {
                return general(Code::Undetermined)
                    .help("add `area = ...` to the `custom` section");
            }
            Missing::Allowable => {
                return general(Code::Undetermined)
                    .help("give the bolts a material with an `allowable`");
            }
            Missing::SpringModulus => {
                return general(Code::Undetermined).help("give each spring a material with a `G`");
            }
            Missing::Wire => {
                return general(Code::Undetermined)
                    .help("give its `wire`, `mean_diameter` and `coils`");
            }
            Missing::SharpCorner(place) => {
                let [x, y] = place.map(|length| self.write(Kind::Length, length.value));
                return general(Code::NotApplicable).help(format!(
                    "round the corner at ({x}, {y}): give the shape a `radius`, or write a polygon's point as `(x, y, \
                     radius)`"
                ));
            }
            Missing::NotRound => {
                return general(Code::NotApplicable).help("ask for `stress`, the peak");
            }
            Missing::Outside { least, most } => {
                let [least, most] =
                    [least, most].map(|length| self.write(Kind::Length, length.value));
                return general(Code::NotApplicable)
                    .help(format!("it must be from {least} to {most}"));
            }
        };
        match train {
            Some(train) => self.segment_lacks(
                train,
                id,
                key,
                format!(
                    "{subject} needs {words} of segment `{}`",
                    train.segments[id.0].name.text
                ),
                asked,
            ),
            None => general(Code::Undetermined),
        }
    }

    pub(super) fn segment_lacks(
        &self,
        train: &Train,
        id: SegmentId,
        key: Key,
        message: String,
        asked: Option<Span>,
    ) -> Diagnostic {
        let segment = &train.segments[id.0].properties;
        let material = segment.get(Key::Material).and_then(|term| {
            if let TermKind::Node(node) = term.kind {
                Some(&self.program.node(node).ty)
            } else {
                None
            }
        });
        let word = key.word();
        let (span, label, help) = match material {
            _ if key == Key::Length => (
                segment.span,
                "this has no length".to_owned(),
                "add `length = ...` to the segment".to_owned(),
            ),
            Some(Type::Material(node))
                if matches!(self.program.node(*node).body, Body::Material(_)) =>
            {
                let name = &self.program.node(*node).name;
                (
                    name.span,
                    format!("this material has no `{word}`"),
                    format!("add `{word} = ...` to `{}`", name.text),
                )
            }
            _ => (
                segment.span,
                "this has no material".to_owned(),
                format!(
                    "declare a material with `{word} = ...`, and name it with `material = ...`"
                ),
            ),
        };
        match asked {
            Some(asked) => Diagnostic::new(Code::Undetermined, asked, message)
                .here("asked for here")
                .also(span, label),
            None => Diagnostic::new(Code::Undetermined, span, message).here(label),
        }
        .help(help)
    }
}
