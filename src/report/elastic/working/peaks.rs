//! Which sections of a segment are worked: the most stressed, and any other at which a result that
//! the report gives is at its worst.

use crate::catalog::Output;
use crate::check::{Member, Subject};
use crate::eval::Asked;
use crate::mechanics::elastic::Combination;
use crate::mechanics::section::Shape;
use crate::mechanics::{Extreme, SegmentResults, si};
use crate::report::shafts::Solved;
use crate::report::steps::Sheet;
use crate::units::Kind;
use itertools::Itertools;
use uom::si::f64::Length;

/// The opposite walls of a box are alike, so only its first flange and web are worked.
pub(super) const DISTINCT_BOX_WALLS: usize = 2;

/// A section that is worked.
pub(super) struct WorkedSection<'a> {
    /// The segment, with its results read at this section.
    pub results: SegmentResults<'a>,
    pub place: f64,
    is_critical: bool,
    /// The results that are at their worst at some other section.
    elsewhere: Vec<Extreme>,
    pub caption: String,
}

impl WorkedSection<'_> {
    /// Whether a result is at its worst here.
    pub fn gives(&self, extreme: Extreme) -> bool {
        !self.elsewhere.contains(&extreme)
    }

    /// Whether an answer is worked here. One of the whole segment goes with the most stressed
    /// section.
    pub fn answers(&self, asked: &Asked) -> bool {
        match extreme_of(&self.results, asked) {
            Some(extreme) => self.gives(extreme),
            None => self.is_critical,
        }
    }

    /// Whether this section has yielded. Others along the segment may have when it has not.
    pub fn has_yielded(&self) -> bool {
        let state = self.results.state_at(self.place);
        state.is_some_and(|state| state.law.has_yielded(&state.loaded))
    }
}

/// A result, and the place where it is at its worst.
struct Peak {
    extreme: Extreme,
    place: f64,
}

impl Sheet<'_> {
    /// The sections to work. The most stressed comes first.
    pub(super) fn sections_to_work<'a>(
        &self,
        train: Solved,
        segment: &SegmentResults<'a>,
    ) -> Vec<WorkedSection<'a>> {
        let critical = segment.critical_place();
        let peaks = self.reported_peaks(train, segment);
        let places = std::iter::once(critical).chain(peaks.iter().map(|peak| peak.place));

        let mut sections = Vec::new();
        for place in places.unique_by(|place| place.to_bits()) {
            let (here, elsewhere): (Vec<_>, Vec<_>) =
                peaks.iter().partition(|peak| peak.place == place);

            let name = train.segment_name(segment);
            let distance = self.distance(segment, place);
            let caption = if place != critical {
                let names = here.iter().map(|peak| self.peak_name(train, segment, peak));
                let names = names.unique().join(", ");
                format!("Segment {name} at {distance}: {names}")
            } else if segment.distributed().is_zero() && !segment.segment.is_tapered() {
                format!("Segment {name}")
            } else {
                format!("Segment {name}, most stressed at {distance}")
            };

            sections.push(WorkedSection {
                results: segment.at(place),
                place,
                is_critical: place == critical,
                elsewhere: elsewhere.iter().map(|peak| peak.extreme).collect(),
                caption,
            });
        }
        sections
    }

    /// The peaks that the report's tables give, and those that the file asks for.
    fn reported_peaks(&self, train: Solved, segment: &SegmentResults) -> Vec<Peak> {
        let mut extremes = vec![Extreme::Stress];
        if matches!(segment.segment.section.0, Shape::Tube(_)) {
            extremes.push(Extreme::ShearFlow);
            extremes.extend((0..DISTINCT_BOX_WALLS).map(Extreme::WallStress));
        }
        if segment.segment.has_normal_stress() {
            extremes.extend(Combination::ALL.map(Extreme::Combined));
        }
        let asked = self.page.asked(train.node, Member::Segment(segment.id.0));
        extremes.extend(asked.filter_map(|asked| extreme_of(segment, asked)));

        let located = |extreme| Peak {
            extreme,
            place: segment.place_of(extreme),
        };
        extremes.into_iter().map(located).collect()
    }

    fn distance(&self, segment: &SegmentResults, place: f64) -> String {
        match segment.length() {
            Ok(length) => format!(
                "x = {}",
                self.page.result(Kind::Length, place * length.value)
            ),
            Err(_) => format!("{:.0} % of the way along", 100.0 * place),
        }
    }

    fn peak_name(&self, train: Solved, segment: &SegmentResults, peak: &Peak) -> String {
        let radius_text = |radius: Length| self.page.input(Kind::Length, radius.value);
        match peak.extreme {
            Extreme::Torque => "greatest torque".into(),
            Extreme::Stress => "greatest stress".into(),
            Extreme::Strain => "greatest strain".into(),
            Extreme::TwistRate => "greatest rate of twist".into(),
            Extreme::StressAt(radius) => format!("greatest stress at r = {}", radius_text(radius)),
            Extreme::ResidualStressAt(radius) => {
                format!("greatest residual stress at r = {}", radius_text(radius))
            }
            Extreme::ShearFlow => "greatest shear flow".into(),
            Extreme::WallStress(wall) => {
                let name = self.page.run.program.describe(Subject {
                    node: train.node,
                    member: Member::Wall(segment.id.0, wall),
                });
                format!("greatest stress in {}", name.text)
            }
            Extreme::Combined(Combination::Principal) => "greatest principal stress".into(),
            Extreme::Combined(Combination::MaxShear) => "greatest max shear stress".into(),
            Extreme::Combined(Combination::VonMises) => "greatest von Mises stress".into(),
            Extreme::YieldTorque => "least yield torque".into(),
            Extreme::PlasticTorque => "least plastic torque".into(),
            Extreme::UltimateTorque => "least ultimate torque".into(),
        }
    }
}

/// The extreme at whose place a result of a segment is read, if it is read at one.
fn extreme_of(segment: &SegmentResults, asked: &Asked) -> Option<Extreme> {
    Some(match asked.answer.output {
        Output::Torque | Output::Power => Extreme::Torque,
        Output::Stress => Extreme::Stress,
        Output::Strain => Extreme::Strain,
        Output::TwistRate => Extreme::TwistRate,
        Output::StressAt => Extreme::StressAt(si(asked.at)),
        Output::ResidualStressAt => Extreme::ResidualStressAt(si(asked.at)),
        Output::ShearFlow => Extreme::ShearFlow,
        Output::Principal => segment.extreme_for(Combination::Principal),
        Output::MaxShear => segment.extreme_for(Combination::MaxShear),
        Output::VonMises => segment.extreme_for(Combination::VonMises),
        Output::YieldTorque | Output::YieldTwist => Extreme::YieldTorque,
        Output::PlasticTorque => Extreme::PlasticTorque,
        Output::UltimateTorque | Output::RuptureModulus => Extreme::UltimateTorque,
        // These are of the whole segment or its most stressed section, or are not its results.
        Output::Area
        | Output::Capacity
        | Output::Centre
        | Output::CoreRadius
        | Output::Deflection
        | Output::Energy
        | Output::Factor
        | Output::Force
        | Output::Forces
        | Output::Index
        | Output::J
        | Output::K
        | Output::KAxial
        | Output::KBending
        | Output::Length
        | Output::Load
        | Output::Mass
        | Output::PermanentRotation
        | Output::PermanentTwist
        | Output::Ratio
        | Output::Reaction
        | Output::ResidualTorque
        | Output::Rigidity
        | Output::Rotation
        | Output::RotationAt
        | Output::SectionModulus
        | Output::Speed
        | Output::Stiffness
        | Output::Stresses
        | Output::TorqueAt
        | Output::Twist => return None,
    })
}
