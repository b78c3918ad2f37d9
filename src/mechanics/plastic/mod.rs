//! The plastic analysis: all loads rise together from zero, and are then removed.
//!
//! It starts from the elastic analysis of the same model and loads. Each round segment that can
//! yield becomes one or more uniform slices (`slices`), with a law that remembers its past (`law`,
//! `memory`, `branches`). Together they act as one link of the same network (`chain`). The loads
//! are followed in steps (`phase`, `path`), each solved by Newton's method (`newton`), once they
//! are known to be short of `collapse`. The work is bounded (`budget`), and whatever depends on a
//! G or a length that is not given is withheld (`stand_ins`).

mod branches;
mod budget;
mod chain;
mod collapse;
pub(crate) mod grooves;
pub(crate) mod law;
pub(super) mod limits;
mod line_search;
mod memory;
mod newton;
mod path;
mod phase;
mod root;
mod segment;
mod slices;
mod stand_ins;

pub(crate) use collapse::Collapse;
pub(crate) use path::LoadStep;
pub(super) use segment::PlasticSegment;
pub(crate) use segment::SectionState;

use super::elastic::{Elastic, State, Threshold};
use super::network::{Response, clear_noise, largest_size};
use super::{SegmentId, StationId, TrainError, si};
use memory::Memory;
use path::{Interruption, Path};
use phase::Phase;
use slices::{Slice, SlicedNetwork};
use stand_ins::Audit;
use uom::si::f64::Angle;

/// Loads within this fraction of collapse are taken to be at it.
const AT_COLLAPSE: f64 = 2e-10;
/// A search for rupture stops this fraction short of collapse, where the twists are still finite.
const SHORT_OF_COLLAPSE: f64 = 1e-8;
/// With no collapse to stop it, that search ends at this multiple of the loads.
const RUPTURE_SEARCH_LIMIT: f64 = 1e3;
/// Elastic torques this fraction below every capacity make a search for collapse needless.
const SAFE_MARGIN: f64 = 1e-6;
/// A torque or rotation left after unloading is noise below this part of the largest under load.
const RESIDUAL_NOISE: f64 = 1e-10;
/// A segment that must stay elastic may pass yield by this fraction, for rounding.
const YIELD_ROUNDING: f64 = 1e-12;

/// The steps by which the loads rose and fell.
#[derive(Clone, Debug)]
pub(crate) struct History {
    pub loading: Vec<LoadStep>,
    pub unloading: Vec<LoadStep>,
}

/// A finished plastic analysis. A method that takes an `Elastic` needs the one that it started
/// from.
#[derive(Clone, Debug)]
pub(super) struct Plastic {
    network: SlicedNetwork,
    pub at_full_load: State,
    at_rest: Response,
    /// By slice, at full load.
    loaded: Vec<Memory>,
    /// By slice, after unloading.
    released: Vec<Memory>,
    history: History,
}

impl Plastic {
    pub fn solve(elastic: &Elastic) -> Result<Self, TrainError> {
        let network = SlicedNetwork::of(elastic)?;

        let mut path = load_fully(elastic, &network, 1)?;
        let loaded = path.memories.clone();
        let mut under_load = path.response.clone();
        let loading = std::mem::take(&mut path.steps);
        let audit = Audit::new(&network.stand_ins, &network.loads, &loading);
        let unknown_under_load = audit.unknown_rotations(&network.links, &loading)?;

        let unloading = Phase::unloading(&network, &under_load);
        path.follow(&unloading, 1)
            .map_err(|interruption| explain(elastic, interruption))?;
        let unknown_at_rest = audit.unknown_rotations(&unloading.links, &path.steps)?;
        let mut released = path.memories;
        let mut at_rest = path.response;
        let history = History {
            loading,
            unloading: path.steps,
        };
        refuse_unmodelled_yield(elastic, &history)?;

        for (after, before) in released.iter_mut().zip(&loaded) {
            after.clear_noise(before);
        }
        clear_noise(
            &mut at_rest.forces,
            RESIDUAL_NOISE * largest_size(&under_load.forces),
        );
        clear_noise(
            &mut at_rest.rotations,
            RESIDUAL_NOISE * largest_size(&under_load.rotations),
        );

        for node in unknown_under_load {
            under_load.rotations[node] = f64::NAN;
        }
        for node in unknown_at_rest {
            at_rest.rotations[node] = f64::NAN;
        }

        // If nothing yields, the elastic answer is the same and has all its digits.
        let mut slices = network.slices.iter().zip(&loaded);
        if !slices.any(|(slice, memory)| slice.law.has_yielded(memory)) {
            under_load = elastic.state.response.clone();
        }

        // A state names what its unknown rotations need, so it is shown those at rest as well.
        under_load.rotations.extend(&at_rest.rotations);
        Ok(Self {
            network,
            at_full_load: State::new(elastic, under_load)?,
            at_rest,
            loaded,
            released,
            history,
        })
    }

    /// A station's rotation after unloading, unless that depends on something not given.
    pub fn permanent_rotation(&self, station: StationId) -> Option<Angle> {
        let rotation = self.at_rest.rotations[station.0];
        (!rotation.is_nan()).then(|| si(rotation))
    }

    /// The multiple of the loads that makes a mechanism, if any does.
    pub fn collapse(&self, elastic: &Elastic) -> Option<Collapse> {
        self.network.collapse(elastic).ok()?
    }

    /// The load at which a curve's last point is reached, if that comes before collapse and does
    /// not depend on something that is not given.
    pub fn rupture(&self, elastic: &Elastic) -> Option<Threshold> {
        if !self.network.can_fail() {
            return None;
        }

        let limit = match self.collapse(elastic) {
            Some(collapse) => collapse.factor * (1.0 - SHORT_OF_COLLAPSE),
            None => RUPTURE_SEARCH_LIMIT,
        };
        match load_to(elastic, &self.network, limit, 1) {
            Err(TrainError::Rupture { fraction, segment }) => Some(Threshold {
                factor: fraction,
                segment,
            }),
            Ok(_) | Err(_) => None,
        }
    }

    /// The loading again in at least some number of steps, and the unloading in half as many.
    pub fn trace(&self, elastic: &Elastic, step_count: usize) -> Option<History> {
        let mut path = load_fully(elastic, &self.network, step_count).ok()?;
        let loading = std::mem::take(&mut path.steps);

        let phase = Phase::unloading(&self.network, &path.response);
        path.follow(&phase, step_count / 2).ok()?;
        Some(History {
            loading,
            unloading: path.steps,
        })
    }
}

/// Raises the loads to their full value in at least some number of steps, if they can be carried.
fn load_fully<'a>(
    elastic: &Elastic,
    network: &'a SlicedNetwork,
    step_count: usize,
) -> Result<Path<'a>, TrainError> {
    let load_to = |factor: f64| load_to(elastic, network, factor, step_count);
    let Some(Collapse { factor, segments }) = collapse_within_loads(elastic, network)? else {
        return load_to(1.0);
    };

    // A tube becomes fully plastic at a finite twist, which it nears as the square root of the load
    // still to come. Richardson extrapolation cancels the first two terms of that series.
    let is_tube = |&segment: &SegmentId| {
        let mut slices = network.slices_of(segment);
        slices.all(|(_, slice)| slice.law.round.bore.value > 0.0)
    };
    if factor > 1.0 - AT_COLLAPSE && segments.iter().all(is_tube) {
        const SHORTFALLS: [f64; 3] = [1e-9, 4e-9, 16e-9];
        const WEIGHTS: [f64; 3] = [8.0 / 3.0, -2.0, 1.0 / 3.0];
        let [near, further, furthest] = SHORTFALLS.map(|short| load_to(factor * (1.0 - short)));
        return Ok(Path::extrapolate([near?, further?, furthest?], WEIGHTS));
    }

    // A rupture on the way to collapse is the fault to report.
    if network.can_fail() {
        load_to(factor * (1.0 - SHORT_OF_COLLAPSE))?;
    }
    Err(TrainError::Collapse {
        fraction: factor.min(1.0),
        segments,
    })
}

/// Raises the loads to a multiple of themselves, in at least some number of steps.
fn load_to<'a>(
    elastic: &Elastic,
    network: &'a SlicedNetwork,
    factor: f64,
    step_count: usize,
) -> Result<Path<'a>, TrainError> {
    let mut path = Path::new(network);
    let Err(interruption) = path.follow(&Phase::loading(network, factor), step_count) else {
        return Ok(path);
    };

    // The load at a rupture is a result too, so it must not rest on a stand-in.
    let audit = Audit::new(&network.stand_ins, &network.loads, &path.steps);
    audit.unknown_rotations(&network.links, &path.steps)?;
    Err(explain(elastic, interruption))
}

/// The collapse, if it comes at or before the full loads.
fn collapse_within_loads(
    elastic: &Elastic,
    network: &SlicedNetwork,
) -> Result<Option<Collapse>, TrainError> {
    // By the lower-bound theorem, torques in equilibrium that every slice can hold rule it out.
    let can_hold = |slice: &Slice| {
        slice.elastic_torque(elastic).abs() < (1.0 - SAFE_MARGIN) * slice.law.capacity()
    };
    if network.slices.iter().all(can_hold) {
        return Ok(None);
    }

    let collapse = network.collapse(elastic)?;
    Ok(collapse.filter(|collapse| collapse.factor < 1.0 + AT_COLLAPSE))
}

fn explain(elastic: &Elastic, interruption: Interruption) -> TrainError {
    match interruption {
        Interruption::Failure(failure) => elastic.explain(failure),
        Interruption::Runaway => TrainError::OutOfRange,
        Interruption::Rupture(Threshold { factor, segment }) => TrainError::Rupture {
            fraction: factor,
            segment,
        },
    }
}

/// Yielding is worked out only for a round section in torsion alone, so every other segment must
/// stay elastic at every step.
fn refuse_unmodelled_yield(elastic: &Elastic, history: &History) -> Result<(), TrainError> {
    for id in elastic.model.segment_ids() {
        let segment = elastic.model.segment(id);
        if segment.section.round().is_ok() && !segment.has_normal_stress() {
            continue;
        }

        for step in history.loading.iter().chain(&history.unloading) {
            let loaded = step.apply_to(&elastic.segment(id));
            if loaded.yield_ratio().map_err(TrainError::Needs)? > 1.0 + YIELD_ROUNDING {
                return Err(TrainError::CannotYield(id));
            }
        }
    }
    Ok(())
}
