//! Rotations: the equation round each redundant loop, and each station's own.

use super::equilibrium::Member;
use crate::catalog::Output;
use crate::mechanics::model::{AtStation, ConnectionKind, Lever, PlacedConnection, Restraint};
use crate::mechanics::{ConnectionId, Load, SegmentId, ShaftId, StationId};
use crate::numeric::add_snapping;
use crate::report::formula::{Call, Formula};
use crate::report::shafts::Solved;
use crate::report::steps::{MOST_TERMS, Sheet};
use crate::units::Kind;
use std::collections::VecDeque;

/// Loops written out for one train.
const MOST_LOOPS: usize = 20;

/// A spanning tree from the supports outward.
struct Tree {
    /// By station: the member that gives its rotation, and which end of that it is at.
    parents: Vec<Option<(Member, usize)>>,
    order: Vec<StationId>,
    /// The members that close loops, each with a station at one of its ends.
    closing: Vec<(Member, usize, StationId)>,
}

impl Tree {
    fn of(train: Solved, members: &[Vec<(Member, usize)>]) -> Self {
        let mut tree = Self {
            parents: vec![None; members.len()],
            order: Vec::new(),
            closing: Vec::new(),
        };
        let (mut reached, mut used) =
            (vec![false; members.len()], rustc_hash::FxHashSet::default());
        let holders = (0..members.len()).flat_map(|station| {
            members[station]
                .iter()
                .filter(|(member, _)| matches!(member, Member::Holder(_)))
                .map(move |&holder| (Some(holder), StationId(station)))
        });
        let mut pending: VecDeque<_> = holders.collect();
        pending.extend(pending.is_empty().then_some((None, train.model().datum())));
        while let Some((via, station)) = pending.pop_front() {
            if std::mem::replace(&mut reached[station.0], true) {
                tree.closing
                    .extend(via.map(|(member, end)| (member, end, station)));
                continue;
            }
            tree.parents[station.0] = via;
            tree.order.push(station);
            for &(member, end) in members[station.0]
                .iter()
                .filter(|(member, _)| used.insert(*member))
            {
                pending.extend(
                    train
                        .ends_of(member)
                        .map(|ends| (Some((member, 1 - end)), ends[1 - end])),
                );
            }
        }
        tree
    }

    /// A station's rotation as reached through a member, as multiples of the members' stretches.
    fn path(
        &self,
        train: Solved,
        mut via: Option<(Member, usize)>,
        mut weight: f64,
        terms: &mut Vec<(Member, f64)>,
    ) {
        while let Some((member, end)) = via.filter(|_| terms.len() <= 10 * MOST_TERMS) {
            let gain = if let Member::Connection(index) = member {
                train.model().connection(ConnectionId(index)).gain()
            } else {
                1.0
            };
            let own = if end == 1 || matches!(member, Member::Holder(_)) {
                weight
            } else {
                -weight
            };
            match terms.iter_mut().find(|(other, _)| *other == member) {
                Some((_, total)) => *total = add_snapping(*total, own),
                None => terms.push((member, own)),
            }
            weight *= if end == 1 { gain } else { 1.0 / gain };
            via = train
                .ends_of(member)
                .and_then(|ends| self.parents[ends[1 - end].0]);
        }
    }
}

impl Sheet<'_> {
    fn rotation(&self, train: Solved, station: StationId) -> Option<Formula> {
        Some(self.named(
            format!("φ_{}", train.station_name(station)),
            Kind::Angle,
            train.solution.rotation(station).ok()?.value,
        ))
    }

    fn twist(&self, train: Solved, index: usize) -> Option<Formula> {
        Some(self.named(
            format!("θ_{}", train.written.segments[index].name.text),
            Kind::Angle,
            train.solution.segment(SegmentId(index)).twist().ok()?.value,
        ))
    }

    /// How far a support or coupling gives, under a torque that it puts on its station.
    fn give(&self, restraint: Restraint, torque: Formula) -> Vec<Formula> {
        let slack = (restraint.slack.value > 0.0)
            .then(|| self.named("s", Kind::Angle, restraint.slack.value));
        let slack = slack.map(|slack| {
            if torque.value(None) > 0.0 {
                -slack
            } else {
                slack
            }
        });
        slack
            .into_iter()
            .chain(restraint.stiffness.map(|stiffness| {
                -(torque / self.named("k", Kind::TorsionalStiffness, stiffness.value))
            }))
            .collect()
    }

    /// The terms of a member's stretch. A G or a length that is not given is left out, since it cancels.
    fn stretch(&self, train: Solved, member: Member) -> Option<Vec<Formula>> {
        let model = train.model();
        Some(match member {
            Member::Segment(index) => {
                let (segment, name) = (
                    train.solution.segment(SegmentId(index)),
                    &train.written.segments[index].name.text,
                );
                if !segment.distributed().is_zero()
                    || segment.segment.end_section.is_some()
                    || segment.has_yielded()
                {
                    return Some(vec![self.twist(train, index)?]);
                }
                let own = |symbol: &str, kind, value: f64| {
                    self.named(format!("{symbol}_{name}"), kind, value)
                };
                let above = segment
                    .length()
                    .into_iter()
                    .fold(self.end_torque(train, &segment, 0), |torque, length| {
                        torque * own("L", Kind::Length, length.value)
                    });
                let below = segment.modulus().into_iter().fold(
                    own(
                        "J",
                        Kind::TorsionConstant,
                        segment.segment.section.j().value,
                    ),
                    |j, g| own("G", Kind::Modulus, g.value) * j,
                );
                vec![above / below]
            }
            Member::Connection(index) => match model.connection(ConnectionId(index)).kind {
                ConnectionKind::Coupling(restraint) => self.give(
                    restraint,
                    self.torque_of(
                        train,
                        (member, 1),
                        model.connection_ends(ConnectionId(index)).to,
                    )?
                    .0,
                ),
                _ => Vec::new(),
            },
            Member::Holder(index) => match model.supports().get(index) {
                Some(AtStation {
                    station,
                    part: support,
                }) if support.lever.is_some() => {
                    let Lever { spring, arm } = support.lever.as_ref()?;
                    let force = -train.solution.support_torque(index).ok()? / *arm;
                    let deflection = self.named(
                        "δ",
                        Kind::Length,
                        spring.under(force).ok()?[0].deflection.ok()?.value,
                    ) / self.named("a", Kind::Length, arm.value);
                    [
                        vec![deflection],
                        self.give(
                            support.restraint,
                            self.torque_of(train, (member, 0), *station)?.0,
                        ),
                    ]
                    .concat()
                }
                Some(AtStation {
                    station,
                    part: support,
                }) => {
                    let turned = (support.rotation.value != 0.0)
                        .then(|| self.named("φ_0", Kind::Angle, support.rotation.value));
                    turned
                        .into_iter()
                        .chain(self.give(
                            support.restraint,
                            self.torque_of(train, (member, 0), *station)?.0,
                        ))
                        .collect()
                }
                None => {
                    let mut angles = train.solution.loads().iter().filter_map(|load| {
                        if let Load::Rotation(_, angle) = load {
                            Some(angle.value)
                        } else {
                            None
                        }
                    });
                    vec![self.named(
                        "φ_0",
                        Kind::Angle,
                        angles.nth(index - model.supports().len())?,
                    )]
                }
            },
        })
    }

    pub(super) fn compatibility(&mut self, train: Solved, members: &[Vec<(Member, usize)>]) {
        let tree = Tree::of(train, members);
        self.caption("Compatibility: round each loop, the rotations add to nothing");
        let mut written = 0;
        for &(member, end, station) in tree.closing.iter().take(MOST_LOOPS) {
            let mut terms = Vec::new();
            tree.path(train, tree.parents[station.0], 1.0, &mut terms);
            tree.path(train, Some((member, end)), -1.0, &mut terms);
            let weighted = |&(member, weight): &(Member, f64)| {
                let scaled = |term: Formula| {
                    if add_snapping(weight.abs(), -1.0) == 0.0 {
                        term
                    } else {
                        self.named("n", Kind::Number, weight.abs()) * term
                    }
                };
                Some(
                    self.stretch(train, member)?
                        .into_iter()
                        .map(scaled)
                        .map(|term| if weight < 0.0 { -term } else { term })
                        .collect::<Vec<_>>(),
                )
            };
            let Some(parts) = terms
                .iter()
                .filter(|(_, weight)| *weight != 0.0)
                .map(weighted)
                .collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let is_geared = terms
                .iter()
                .any(|(_, weight)| *weight != 0.0 && add_snapping(weight.abs(), -1.0) != 0.0);
            let remark = format!(
                "at {}{}",
                train.station_name(station),
                if is_geared {
                    "; n is a ratio of speeds"
                } else {
                    ""
                }
            );
            written += usize::from(self.attempt(
                &self.named("", Kind::Number, 0.0),
                Formula::sum(parts.into_iter().flatten()),
                &remark,
            ));
        }
        if written < tree.closing.len() {
            self.document.paragraph(format!(
                "Not written out, for their length or for a G that cancels: {} more such equations.",
                tree.closing.len() - written
            ));
        }
    }

    /// Rotations, stress raisers, and the results of whole shafts and of gears.
    pub(super) fn stations(&mut self, train: Solved) {
        let (solution, tree) = (train.solution, Tree::of(train, &train.members()));
        self.caption("Rotations");
        let turns = |station: &StationId| {
            solution
                .rotation(*station)
                .is_ok_and(|angle| angle.value != 0.0)
        };
        for &station in tree.order.iter().filter(|_| tree.order.iter().any(turns)) {
            let Some(rotation) = self.rotation(train, station) else {
                continue;
            };
            let formula = tree.parents[station.0].and_then(|(member, end)| {
                let from = train.ends_of(member).map_or(Some(None), |ends| {
                    self.rotation(train, ends[1 - end]).map(Some)
                })?;
                let own = if let Member::Segment(index) = member {
                    vec![self.twist(train, index)?]
                } else {
                    self.stretch(train, member)?
                };
                let from = from.map(|from| match member {
                    Member::Connection(index)
                        if !matches!(
                            train.model().connection(ConnectionId(index)).kind,
                            ConnectionKind::Coupling(_)
                        ) =>
                    {
                        let geared = if end == 1 {
                            from / self.ratio(train, index)
                        } else {
                            from * self.ratio(train, index)
                        };
                        if let ConnectionKind::Gears =
                            train.model().connection(ConnectionId(index)).kind
                        {
                            -geared
                        } else {
                            geared
                        }
                    }
                    _ => from,
                });
                let is_backward = from.is_some() && end == 0;
                Some(
                    from.into_iter()
                        .chain(
                            own.into_iter()
                                .map(|term| if is_backward { -term } else { term }),
                        )
                        .collect::<Vec<_>>(),
                )
                .filter(|terms| !terms.is_empty())
            });
            if !formula.is_some_and(|terms| self.attempt(&rotation, Formula::sum(terms), "")) {
                self.state(
                    &rotation,
                    if !turns(&station) {
                        if solution.is_free() {
                            "the datum"
                        } else {
                            "held"
                        }
                    } else {
                        "from the equations above"
                    },
                );
            }
        }
        self.caption("Stress raisers");
        for raiser in train.model().raisers() {
            self.raiser(train, raiser.station);
        }
        self.caption(if train.model().connections().is_empty() {
            "The whole shaft"
        } else {
            "Whole shafts, and what joins them"
        });
        (0..train.written.shafts.len()).for_each(|shaft| self.whole_shaft(train, ShaftId(shaft)));
        for (index, PlacedConnection { ends, connection }) in
            train.model().connections().iter().enumerate()
        {
            if let (Ok(force), Some(radius), Some((torque, _))) = (
                solution.tangential_force(ConnectionId(index)),
                connection.first_radius,
                self.torque_of(train, (Member::Connection(index), 0), ends.from),
            ) {
                let result = self.named(
                    format!("F_{}", train.written.connections[index].name.text),
                    Kind::Force,
                    force.value,
                );
                self.derive(
                    result,
                    torque.size() / self.named("r_1", Kind::Length, radius.value),
                );
            }
        }
    }

    fn raiser(&mut self, train: Solved, station: StationId) {
        let Some((raised, Ok(stress), Ok(nominal))) = train
            .solution
            .raised(station)
            .map(|raised| (raised, raised.stress(), raised.nominal))
        else {
            return;
        };
        let (name, segment) = (
            train.station_name(station),
            train.solution.segment(raised.segment),
        );
        let (result, factor) = (
            self.named(format!("τ_{name}"), Kind::Stress, stress.value),
            self.named("K", Kind::Number, raised.factor),
        );
        if raised.yields.is_some() {
            return self.state(
                &result,
                "the yield stress, since K times the nominal stress is above it",
            );
        }
        let torque = self.named("T", Kind::Torque, segment.torque_along(raised.place).value);
        let modulus = self.named(
            "Z",
            Kind::SectionModulus,
            (segment.torque_along(raised.place).abs() / nominal).value,
        );
        if let Some(computed) = &raised.computed {
            self.state(
                &factor,
                &format!(
                    "by finite elements, within about {}",
                    crate::report::sections::per_cent(computed.factor.error)
                ),
            );
        }
        if let Some(root) = raised
            .computed
            .as_ref()
            .map(|computed| computed.root)
            .filter(|_| nominal.value > 0.0)
        {
            let [outside, bore] = [("d", root.outside), ("d_i", root.bore)]
                .map(|(symbol, size)| self.length(symbol, size));
            let fourth = if root.bore.value == 0.0 {
                outside.pow(3)
            } else {
                (outside.pow(4) - bore.pow(4)) / outside
            };
            self.attempt(&modulus, Formula::pi() * fourth / 16.0, "at the root");
        }
        if nominal.value > 0.0 {
            self.derive_with(
                result,
                factor * torque.size() / modulus,
                &format!("on the side of {}", train.segment_name(&segment)),
            );
        }
    }

    fn whole_shaft(&mut self, train: Solved, shaft: ShaftId) {
        let (solution, name) = (train.solution, &train.written.shafts[shaft.0].name.text);
        let order = train.model().stations_of(shaft);
        for asked in self
            .page
            .asked(train.node, crate::check::Member::Shaft(shaft.0))
        {
            let each =
                |symbol: &str, value: &dyn Fn(&crate::mechanics::SegmentResults) -> Option<f64>| {
                    let own = |segment| {
                        Some(self.named(
                            format!("{symbol}_{}", train.segment_name(&segment)),
                            asked.answer.kind,
                            value(&segment)?,
                        ))
                    };
                    solution
                        .segments_of(shaft)
                        .take(MOST_TERMS + 1)
                        .filter_map(own)
                        .collect::<Vec<_>>()
                };
            let raised = order.iter().filter_map(|&station| {
                Some(self.named(
                    format!("τ_{}", train.station_name(station)),
                    Kind::Stress,
                    solution.raised(station)?.stress().ok()?.value,
                ))
            });
            let (symbol, formula) = match asked.answer.output {
                Output::Stress => (
                    "τ",
                    Some(Formula::call(
                        Call::Max,
                        each("τ", &|segment| Some(segment.stress().ok()?.value))
                            .into_iter()
                            .chain(raised)
                            .collect(),
                    )),
                ),
                Output::Twist => (
                    "θ",
                    self.rotation(train, order[order.len() - 1])
                        .zip(self.rotation(train, order[0]))
                        .map(|(last, first)| last - first),
                ),
                Output::Mass => (
                    "m",
                    Some(Formula::sum(each("m", &|segment| {
                        Some(segment.mass().ok()?.value)
                    }))),
                ),
                Output::Energy => (
                    "U",
                    Some(Formula::sum(each("U", &|segment| {
                        Some(segment.energy().ok()?.value)
                    }))),
                ),
                _ => continue,
            };
            let result = self.named(format!("{symbol}_{name}"), asked.answer.kind, asked.value);
            if !formula.is_some_and(|formula| self.attempt(&result, formula, "")) {
                self.state(&result, "from its segments");
            }
        }
    }
}
