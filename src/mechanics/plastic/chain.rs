//! The slices of one segment, condensed to one link for one step of loading.
//!
//! The slices are in series, so statics gives each one's torque from the link's force, and its law
//! then gives its rate of twist. The force that makes those add up to a given twist is a root in
//! one unknown. Once the weakest slice is fully plastic the force can rise no more, and that slice
//! takes all further twist as a hinge.

use super::branches::Branches;
use super::budget::Budget;
use super::law::LawPoint;
use super::root::{Root, Trial, rising_root};
use super::slices::{Member, Slice};

/// A fully plastic slice keeps this part of its stiffness in an iteration, though not in its law.
const SOFTEST: f64 = 1e-15;
/// A slice within this part of its capacity is a hinge. Any nearer, its torque would have too few
/// digits left to give its rate of twist.
const HINGE_MARGIN: f64 = 1e-12;
/// The force is found to this part of the segment's torques.
const FORCE_TOLERANCE: f64 = 1e-14;
/// Forces nearer than this part of them are too near to tell the two sides of a plateau apart.
const FORCE_RESOLUTION: f64 = 5e-14;
/// The rounding in a sum of twists, as a part of the sum of their sizes.
const SUM_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// One slice under the force that was last tried.
#[derive(Clone, Copy)]
struct SliceState {
    rate: f64,
    /// The change in its rate of twist per change in its torque.
    flexibility: f64,
}

/// The slices under the nearest forces yet tried that twist them too little and too much. Each is
/// empty until there is such a force.
#[derive(Default)]
struct Bounds {
    low: Vec<SliceState>,
    high: Vec<SliceState>,
}

/// A segment as one link. Its rate of twist is the mean of its slices', and its torque is the
/// link's force.
pub(super) struct Chain<'a> {
    pub member: &'a Member,
    slices: &'a [Slice],
    /// By slice, before the step.
    branches: &'a [Branches],
    /// The multiple of the distributed torque that acts.
    load_factor: f64,
    /// The forces at which a hinge forms.
    least_force: f64,
    most_force: f64,
    /// The mean rate of twist before the step.
    pub starting_rate: f64,
    /// The latest answer, from which the next search starts.
    latest: Option<LawPoint>,
    /// Where the first search starts.
    first_guess: f64,
    /// By slice, in the latest answer.
    states: Vec<SliceState>,
}

impl<'a> Chain<'a> {
    /// `slices` and `branches` are those of the whole network.
    pub fn new(
        member: &'a Member,
        slices: &'a [Slice],
        branches: &'a [Branches],
        load_factor: f64,
        guessed_force: f64,
    ) -> Self {
        let mut chain = Self {
            member,
            slices: &slices[member.slices.clone()],
            branches: &branches[member.slices.clone()],
            load_factor,
            least_force: f64::NEG_INFINITY,
            most_force: f64::INFINITY,
            starting_rate: 0.0,
            latest: None,
            first_guess: guessed_force,
            states: Vec::new(),
        };

        for (slice, branches) in chain.slices.iter().zip(chain.branches) {
            chain.least_force = chain.least_force.max(chain.force_at_hinge(slice, -1.0));
            chain.most_force = chain.most_force.min(chain.force_at_hinge(slice, 1.0));
            chain.starting_rate += slice.share * branches.rate();
        }
        chain
    }

    /// The force that makes a hinge of a slice, with a torque of the sign of `sense`.
    fn force_at_hinge(&self, slice: &Slice, sense: f64) -> f64 {
        let torque = sense * (1.0 - HINGE_MARGIN) * slice.law.capacity();
        torque - self.load_factor * slice.held_torque
    }

    /// The force and its slope after a move to a mean rate of twist. The slope is above zero.
    pub fn at_rate(&mut self, rate: f64, budget: &Budget) -> LawPoint {
        if let Some(latest) = self.latest
            && latest.rate == rate
        {
            return latest;
        }

        let mut point = if let [slice] = self.slices {
            budget.spend(1);
            self.branches[0].at_rate(&slice.law, rate)
        } else {
            self.share_twist(rate, budget)
        };
        point.rate = rate;
        point.slope = point.slope.max(SOFTEST * self.member.rigidity);
        self.latest = Some(point);
        point
    }

    /// Appends each slice's rate of twist, for a mean rate.
    pub fn append_slice_rates(&mut self, rate: f64, budget: &Budget, rates: &mut Vec<f64>) {
        if self.slices.len() == 1 {
            rates.push(rate);
            return;
        }

        self.at_rate(rate, budget);
        rates.extend(self.states.iter().map(|state| state.rate));
    }

    /// Finds the force under which the slices have a mean rate of twist, and leaves them so.
    fn share_twist(&mut self, rate: f64, budget: &Budget) -> LawPoint {
        let guess = match self.latest {
            Some(latest) => latest.torque + latest.slope * (rate - latest.rate),
            None => self.first_guess,
        };
        let forces = self.least_force..=self.most_force;
        let resolution = FORCE_RESOLUTION * self.member.torque_scale;

        let mut bounds = Bounds::default();
        let trial_at = |force: f64| {
            let mut trial = self.try_force(force, rate, budget);
            if trial.value < 0.0 {
                bounds.low.clone_from(&self.states);
            } else {
                bounds.high.clone_from(&self.states);
            }
            trial.jump = self.plateau_within(&bounds);
            trial
        };
        let root = rising_root(trial_at, guess, forces, resolution);

        let (torque, slope) = match root {
            Root::At(trial) => {
                // What little twist is left over is shared as the tangents say.
                let change = -trial.value / trial.slope;
                for state in &mut self.states {
                    state.rate += change * state.flexibility;
                }
                (trial.x + change, 1.0 / trial.slope)
            }
            Root::Beyond(trial) => {
                self.turn_hinges(trial.x, -trial.value);
                (trial.x, 0.0)
            }
            Root::Between { low, high } => {
                self.cross_plateau(&bounds, low.value / (low.value - high.value));
                (low.x, self.secant_to(low.x, rate))
            }
        };
        LawPoint {
            rate,
            torque,
            slope,
        }
    }

    /// The slope from the latest answer to another. Slices that cross a plateau in turn make a
    /// staircase of the law, whose trend is a better guide than one level step.
    fn secant_to(&self, force: f64, rate: f64) -> f64 {
        self.latest.map_or(self.member.rigidity, |latest| {
            let secant = (force - latest.torque) / (rate - latest.rate);
            secant.min(self.member.rigidity)
        })
    }

    /// Puts the slices under a force, and gives the excess of their mean rate over the one wanted.
    fn try_force(&mut self, force: f64, wanted_rate: f64, budget: &Budget) -> Trial {
        budget.spend_on_inverses(self.slices);
        if self.states.is_empty() {
            let unmoved = |branches: &Branches| SliceState {
                rate: branches.rate(),
                flexibility: 0.0,
            };
            self.states = self.branches.iter().map(unmoved).collect();
        }

        let mut mean_rate = 0.0;
        let mut mean_size = 0.0;
        let mut mean_flexibility = 0.0;
        let pasts = self.slices.iter().zip(self.branches);
        for ((slice, branches), state) in pasts.zip(&mut self.states) {
            let torque = force + self.load_factor * slice.held_torque;
            let LawPoint { rate, slope, .. } = branches.at_torque(&slice.law, torque, state.rate);
            let flexibility = 1.0 / slope.max(SOFTEST * slice.share * slice.law.rigidity());
            *state = SliceState { rate, flexibility };

            mean_rate += slice.share * rate;
            mean_size += slice.share * rate.abs();
            mean_flexibility += slice.share * flexibility;
        }

        let force_tolerance = FORCE_TOLERANCE * self.member.torque_scale;
        Trial {
            x: force,
            value: mean_rate - wanted_rate,
            slope: mean_flexibility,
            tolerance: force_tolerance * mean_flexibility + SUM_ROUNDING * mean_size,
            jump: None,
        }
    }

    /// Adds to the mean rate of twist by turning the slices that a force makes hinges.
    fn turn_hinges(&mut self, force: f64, extra_rate: f64) {
        let tie = HINGE_MARGIN * self.member.torque_scale;
        let is_hinge = |index: &usize| {
            let limit = self.force_at_hinge(&self.slices[*index], extra_rate.signum());
            (limit - force).abs() <= tie
        };
        let hinges: Vec<_> = (0..self.slices.len()).filter(is_hinge).collect();

        let share: f64 = hinges.iter().map(|&index| self.slices[index].share).sum();
        for index in hinges {
            self.states[index].rate += extra_rate / share;
        }
    }

    /// A tube on a level part of its curve twists with no change of torque. This gives the force
    /// at which it does, if that is why the slice that differs most between the bounds differs.
    fn plateau_within(&self, bounds: &Bounds) -> Option<f64> {
        let Bounds { low, high } = bounds;
        if low.is_empty() || high.is_empty() || self.slices[0].law.has_closed_inverse() {
            return None;
        }

        let gap = |index: usize| self.slices[index].share * (high[index].rate - low[index].rate);
        let widest = (0..self.slices.len()).max_by(|&a, &b| gap(a).total_cmp(&gap(b)))?;
        let slice = &self.slices[widest];
        let middle = 0.5 * (low[widest].rate + high[widest].rate);

        let point = self.branches[widest].at_rate(&slice.law, middle);
        (point.slope == 0.0).then_some(point.torque - self.load_factor * slice.held_torque)
    }

    /// Leaves the slices a fraction of the way between the two sides of a plateau.
    fn cross_plateau(&mut self, bounds: &Bounds, fraction: f64) {
        for (index, state) in self.states.iter_mut().enumerate() {
            let low = bounds.low[index].rate;
            state.rate = low + fraction * (bounds.high[index].rate - low);
        }
    }
}
