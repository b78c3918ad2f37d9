//! The curve of torque against rate of twist that a section would follow from its present state.
//!
//! It gives what `Memory::moved` and `Law::torque` give together, and the inverse too, without
//! making a new memory for each trial.

use super::law::{Law, LawPoint};
use super::memory::Memory;
use smallvec::SmallVec;

/// A state at which the section turned back, or its present one.
#[derive(Clone, Copy, Default)]
struct Turn {
    rate: f64,
    torque: f64,
}

impl Turn {
    /// A point of the first curve, moved to the branch that starts here and is twice the size.
    fn onto_branch(self, point: LawPoint) -> LawPoint {
        LawPoint {
            rate: self.rate + 2.0 * point.rate,
            torque: self.torque + 2.0 * point.torque,
            slope: point.slope,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Branches {
    /// In the order of the memory's own.
    turns: SmallVec<[Turn; 3]>,
}

impl Branches {
    pub fn of(law: &Law, memory: &Memory) -> Self {
        let mut turns = SmallVec::<[Turn; 3]>::new();
        for &rate in memory.turns() {
            let torque = match turns.last() {
                Some(last) => last.torque + 2.0 * law.at_rate(0.5 * (rate - last.rate)).torque,
                None => law.at_rate(rate).torque,
            };
            turns.push(Turn { rate, torque });
        }
        Self { turns }
    }

    /// The present rate of twist.
    pub fn rate(&self) -> f64 {
        self.turns.last().map_or(0.0, |turn| turn.rate)
    }

    /// The state after a move, one way only, to a rate of twist.
    pub fn at_rate(&self, law: &Law, rate: f64) -> LawPoint {
        match self.start_of_branch(rate, |turn| turn.rate) {
            Some(start) => start.onto_branch(law.at_rate(0.5 * (rate - start.rate))),
            None => law.at_rate(rate),
        }
    }

    /// The state after a move, one way only, to a torque. A guess at its rate may save work.
    #[inline]
    pub fn at_torque(&self, law: &Law, torque: f64, guess: f64) -> LawPoint {
        let Some(start) = self.start_of_branch(torque, |turn| turn.torque) else {
            return law.at_torque(torque, guess);
        };
        let point = law.at_torque(0.5 * (torque - start.torque), 0.5 * (guess - start.rate));
        start.onto_branch(point)
    }

    /// The turn that starts the branch on which a move ends, unless that is the first curve. The
    /// move goes on until `measure` reaches `target`.
    fn start_of_branch(&self, target: f64, measure: impl Fn(Turn) -> f64) -> Option<Turn> {
        let turns = self.turns.as_slice();
        let (&present, earlier) = turns.split_last()?;
        let previous = earlier.last().copied().unwrap_or_default();

        let mut sense = (present.rate - previous.rate).signum();
        let mut start = earlier.len();
        if sense * (target - measure(present)) >= 0.0 {
            start = start.checked_sub(1)?;
        } else {
            sense = -sense;
        }

        // A branch ends where its loop closes, and the move goes on along the one that it left.
        loop {
            let end = match start.checked_sub(1) {
                Some(before) => measure(turns[before]),
                None => -measure(turns[0]),
            };
            if sense * (target - end) < 0.0 {
                return Some(turns[start]);
            }
            start = start.checked_sub(2)?;
        }
    }
}
