//! What a section remembers of how it has been twisted.
//!
//! On reversal the material follows Masing's rule: its first curve, doubled in size, which is
//! kinematic hardening. A loop that closes is forgotten, as in rainflow counting. Every radius
//! reverses at the same moment, so the rule holds for the torque as it does for the stress.

use smallvec::SmallVec;

/// A rate of twist below this part of that under load is the solver's noise.
const NOISE: f64 = 1e-10;

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    /// The rates of twist at which the section has turned back and not yet come round again, and
    /// then its present one. The first is the largest in size.
    turns: SmallVec<[f64; 4]>,
}

impl Memory {
    /// The present rate of twist.
    pub fn rate(&self) -> f64 {
        self.turns.last().copied().unwrap_or_default()
    }

    /// The rates of twist at the turns that it remembers, and then its present one.
    pub(super) fn turns(&self) -> &[f64] {
        &self.turns
    }

    /// The size of the largest rate of twist that it has ever had.
    pub(super) fn peak_rate(&self) -> f64 {
        self.turns.first().map_or(0.0, |peak| peak.abs())
    }

    /// The memory after a move, one way only, to another rate of twist.
    pub(super) fn moved(&self, rate: f64) -> Self {
        let mut turns = SmallVec::from_slice(&self.turns);
        if turns.last() == Some(&rate) {
            return Self { turns };
        }

        // Going on the same way extends the last leg.
        if let [.., before, last] = turns[..]
            && (last - before) * (rate - last) > 0.0
        {
            turns.pop();
        }
        turns.push(rate);

        loop {
            match turns[..] {
                // The loop between two turns has closed.
                [.., outer, inner, now] if (now - inner).abs() >= (inner - outer).abs() => {
                    turns.truncate(turns.len() - 3);
                }
                // The section is back on its first curve.
                [peak, now] if now.abs() >= peak.abs() => turns.clear(),
                _ => return Self { turns },
            }
            turns.push(rate);
        }
    }

    /// For each leg after the first, how far along the first curve it has gone: half its length.
    pub(super) fn reversals(&self) -> impl Iterator<Item = f64> {
        self.turns.windows(2).map(|leg| 0.5 * (leg[1] - leg[0]))
    }

    /// How far along the first curve the present leg has gone.
    pub(super) fn present_leg(&self) -> f64 {
        match self.turns[..] {
            [.., before, last] => 0.5 * (last - before),
            _ => self.rate(),
        }
    }

    /// Each leg, as the memory at its start and the rate of twist at its end.
    pub(super) fn legs(&self) -> impl Iterator<Item = (Self, f64)> {
        self.turns.iter().enumerate().map(|(leg, &end)| {
            let turns = self.turns[..leg].into();
            (Self { turns }, end)
        })
    }

    /// The present value of a stress or a torque, from its value on first loading.
    pub(super) fn present_value(&self, on_first_loading: impl Fn(f64) -> f64) -> f64 {
        let Some(&peak) = self.turns.first() else {
            return 0.0;
        };

        let since: f64 = self
            .reversals()
            .map(|leg| 2.0 * on_first_loading(leg))
            .sum();
        on_first_loading(peak) + since
    }

    /// Takes the present rate as zero if it is only noise beside the rate under load.
    pub(super) fn clear_noise(&mut self, loaded: &Self) {
        if let Some(rate) = self.turns.last_mut()
            && rate.abs() < NOISE * loaded.rate().abs()
        {
            *rate = 0.0;
        }
    }
}
