//! Warns of a stress raiser's factor for bending or axial load that is used and may be wrong.

use super::{Asked, Scope, Value};
use crate::catalog::{Key, Output, StationRole};
use crate::check::{Body, Member, StationPart, Subject, Train};
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::StationId;
use crate::mechanics::solution::{NormalLoad, Origin, OutOfRange, Raised};
use crate::units::{Digits, number};

/// The figures of a factor or a ratio in a warning.
const DIGITS: Digits = Digits::AtMost(4);

impl NormalLoad {
    /// The property of a stress raiser that gives its factor.
    pub fn factor_key(self) -> Key {
        match self {
            Self::Bending => Key::KBending,
            Self::Axial => Key::KAxial,
        }
    }

    /// The property of a segment that gives the load.
    fn load_key(self) -> Key {
        match self {
            Self::Bending => Key::Bending,
            Self::Axial => Key::Axial,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Bending => "bending",
            Self::Axial => "axial load",
        }
    }
}

impl Scope<'_> {
    /// `asked` holds the results that the file uses, in order of their subjects.
    pub(super) fn raiser_warnings(&self, asked: &[Asked]) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (id, node) in self.program.each_node() {
            let (Body::Train(written), Value::Train(train)) = (&node.body, &self.values[id.0])
            else {
                continue;
            };

            for raiser in written.parts.of(StationRole::Raiser) {
                let Some(raised) = train.solution.raised(StationId(raiser.station)) else {
                    continue;
                };
                for load in NormalLoad::BOTH {
                    let station = Subject {
                        node: id,
                        member: Member::Station(raiser.station),
                    };
                    let is_used = self.uses_factor(written, raised, load)
                        || asks_for_factor(asked, station, load);
                    if is_used && let Some(warning) = doubt(written, raiser, raised, load) {
                        warnings.push(warning);
                    }
                }
            }
        }
        warnings
    }

    /// Whether a stress raiser is under a load, or may be so in some row of a table.
    fn uses_factor(&self, train: &Train, raised: &Raised, load: NormalLoad) -> bool {
        let is_written = raised.sides.iter().any(|side| {
            let segment = &train.segments[side.segment.0];
            segment.properties.get(load.load_key()).is_some()
        });
        raised.carries(load) || (is_written && !self.program.tables.is_empty())
    }
}

fn asks_for_factor(asked: &[Asked], station: Subject, load: NormalLoad) -> bool {
    let output = match load {
        NormalLoad::Bending => Output::KBending,
        NormalLoad::Axial => Output::KAxial,
    };
    let first = asked.partition_point(|result| result.subject < station);
    asked[first..]
        .iter()
        .take_while(|result| result.subject == station)
        .any(|result| result.answer.output == output)
}

/// The warning for a factor that is borrowed from torsion, or is outside its formula's range.
fn doubt(
    train: &Train,
    raiser: &StationPart,
    raised: &Raised,
    load: NormalLoad,
) -> Option<Diagnostic> {
    let station = &train.stations[raiser.station].text;
    let word = load.factor_key().word();
    let factor = raised.normal_factor(load);
    let properties = &raiser.properties;

    match factor.origin {
        Origin::Given => None,
        Origin::Torsion => {
            let noun = load.noun();
            let message = format!("the K of torsion is used for the {noun} at `{station}`");
            let mut help = format!("the factor for {noun} is usually higher; give `{word} = ...`");
            let takes_radius = properties.part.property(Key::Radius.word()).is_some();
            if properties.get(Key::Radius).is_some() {
                help += ", since a `radius` gives it only between two round segments of one bore";
            } else if takes_radius {
                help += ", or the `radius`";
            }

            let warning = Diagnostic::new(Code::DoubtfulFactor, properties.span, message).here(
                format!("`{word}` is taken as {}", number(factor.value, DIGITS)),
            );
            Some(warning.help(help))
        }
        Origin::Formula(fit) => {
            let reason = describe(fit.out_of_range()?);
            let message = format!("`{word}` at `{station}` is outside the range of its formula");
            let warning = Diagnostic::new(Code::DoubtfulFactor, properties.span, message)
                .here(reason)
                .help(format!("give `{word} = ...` from a chart or a test"));
            Some(warning)
        }
    }
}

fn describe(fault: OutOfRange) -> String {
    let (quantity, found, relation, bound) = match fault {
        OutOfRange::Sharp { found, least } => ("the radius over the depth", found, "below", least),
        OutOfRange::Shallow { found, most } => ("the ratio of diameters", found, "above", most),
        OutOfRange::Severe { found, most } => ("the factor", found, "above", most),
        OutOfRange::Hollow { found, most } => ("the bore over the diameter", found, "above", most),
    };
    let [found, bound] = [found, bound].map(|value| number(value, DIGITS));
    format!("{quantity} is {found}, which is {relation} {bound}")
}
