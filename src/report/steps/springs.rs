//! The working of springs: stiffnesses from the innermost outward, and then forces, deflections
//! and stresses from the outermost inward.

use super::{ENOUGH_TERMS, Sheet};
use crate::check;
use crate::eval::LoadedSprings;
use crate::mechanics::spring::Arrangement;
use crate::mechanics::{Coil, Correction, SpringResults};
use crate::report::formula::Formula;
use crate::units::Kind;

/// A spring or a group, with its symbols and its place among the others.
struct Symbols<'a> {
    name: String,
    results: &'a SpringResults,
    force: Formula,
    rate: Option<Formula>,
    deflection: Option<Formula>,
    /// Its gap, signed like its force.
    gap: Formula,
    /// The numbers of its own members, and of the group that it is in.
    members: Vec<usize>,
    group: Option<usize>,
}

impl Symbols<'_> {
    fn has_gap(&self) -> bool {
        self.results.spring.gap.value > 0.0
    }

    fn has_force(&self) -> bool {
        self.results.force.value != 0.0
    }

    /// Whether it adds to its group's stiffness, which it does not while its gap is open.
    fn bears(&self) -> bool {
        self.has_force() || !self.has_gap()
    }
}

impl Sheet<'_> {
    pub(super) fn springs(&mut self, name: &str, written: &[check::Spring], value: &LoadedSprings) {
        self.document.heading(format!("Working: spring {name}"));
        let all = self.spring_symbols(written, &value.results);

        self.caption("Stiffness");
        for spring in all.iter().rev() {
            self.spring_rate(spring, &all);
        }

        for spring in &all {
            let coil = spring.results.spring.coil();
            if value.is_loaded {
                self.caption(&spring.name);
                self.spring_force(spring, &all);
                self.spring_deflection(spring, &all);
                if let Some(coil) = coil {
                    let factor = self.stress_factor(coil);
                    self.wire_stress(coil, factor, spring.results);
                }
            } else if let Some(coil) = coil {
                self.caption(&spring.name);
                self.stress_factor(coil);
            }
        }
    }

    /// The symbols of every spring and group. As in `results`, a group comes before its members.
    fn spring_symbols<'r>(
        &self,
        written: &[check::Spring],
        results: &'r [SpringResults],
    ) -> Vec<Symbols<'r>> {
        let mut all = Vec::new();
        for (index, results) in results.iter().enumerate() {
            let name = match &written[index].name {
                Some(name) => name.text.to_string(),
                None => format!("group{}", index + 1),
            };
            all.push(self.symbols_of_spring(name, results));
        }

        // Going backwards, a group finds its members on top of the stack, first to last.
        let mut ungrouped: Vec<usize> = Vec::new();
        for group in (0..all.len()).rev() {
            let first = ungrouped.len() - results[group].spring.members().len();
            for member in ungrouped.drain(first..).rev() {
                all[group].members.push(member);
                all[member].group = Some(group);
            }
            ungrouped.push(group);
        }
        all
    }

    fn symbols_of_spring<'r>(&self, name: String, results: &'r SpringResults) -> Symbols<'r> {
        let rate = results.stiffness.ok();
        let deflection = results.deflection.ok();
        Symbols {
            results,
            force: self.force(format!("P_{name}"), results.force),
            rate: rate.map(|k| self.named(format!("k_{name}"), Kind::SpringRate, k.value)),
            deflection: deflection.map(|length| self.length(format!("δ_{name}"), length)),
            gap: self.length("gap", results.spring.gap * results.force.value.signum()),
            members: Vec::new(),
            group: None,
            name,
        }
    }

    fn spring_rate(&mut self, spring: &Symbols, all: &[Symbols]) {
        let Some(rate) = &spring.rate else {
            return;
        };

        let members = spring.members.iter().map(|&member| &all[member]);
        let rates = members
            .filter(|member| member.bears())
            .take(ENOUGH_TERMS)
            .filter_map(|member| member.rate.clone());
        let formula = match &*spring.results.spring.arrangement {
            Arrangement::Coil(coil) => self.coil_rate(coil),
            Arrangement::Rated(_) => None,
            Arrangement::Series(_) => Some(1.0 / Formula::sum(rates.map(|k| 1.0 / k))),
            Arrangement::Parallel(_) => Some(Formula::sum(rates)),
        };

        let how = if spring.members.is_empty() {
            "given"
        } else {
            "of the members that bear"
        };
        self.attempt_or_state(rate, formula, how);
    }

    /// k = G·d⁴/(8·D³·n).
    fn coil_rate(&self, coil: &Coil) -> Option<Formula> {
        let g = self.named("G", Kind::Modulus, coil.material.shear_modulus()?.value);
        let wire = self.length("d", coil.wire);
        let mean = self.length("D", coil.mean_diameter);
        let turns = self.number("n", coil.turns);
        Some(g * wire.pow(4) / (8.0 * mean.pow(3) * turns))
    }

    fn spring_force(&mut self, spring: &Symbols, all: &[Symbols]) {
        let Some(group) = spring.group else {
            self.state(&spring.force, "the load on it");
            return;
        };

        let how = if spring.has_force() {
            "its share, in proportion to d⁴/(D³·n)"
        } else {
            "it does not bear"
        };
        self.attempt_or_state(&spring.force, force_in_group(spring, &all[group]), how);
    }

    /// δ = P/k, allowing for the gaps that have closed. A single spring's energy follows.
    fn spring_deflection(&mut self, spring: &Symbols, all: &[Symbols]) {
        let (Some(deflection), Some(rate)) = (&spring.deflection, &spring.rate) else {
            return;
        };
        let members = spring.members.iter().map(|&member| &all[member]);

        // A member behind a gap carries k·gap less than it would with none.
        let mut force_without_gaps = spring.force.clone();
        for member in members.clone() {
            if member.has_gap()
                && member.has_force()
                && let Some(k) = &member.rate
            {
                force_without_gaps = force_without_gaps + k * &member.gap;
            }
        }
        if !self.attempt(deflection, force_without_gaps / rate, "") {
            let each = members
                .take(ENOUGH_TERMS)
                .filter_map(|member| member.deflection.clone());
            let end_to_end = Formula::sum(each);
            self.attempt_or_state(deflection, Some(end_to_end), "the travel of its members");
        }

        if spring.members.is_empty()
            && let Ok(energy) = spring.results.energy
        {
            let energy = self.named("U", Kind::Energy, energy.value);
            self.derive(energy, &spring.force * deflection / 2.0);
        }
    }

    /// Writes the spring index C, and then the factor K on the stress, which it returns.
    fn stress_factor(&mut self, coil: &Coil) -> Formula {
        let wire = self.length("d", coil.wire);
        let mean = self.length("D", coil.mean_diameter);
        let c = &self.derive(self.number("C", coil.index()), mean / wire);

        let factor = self.number("K", coil.factor());
        match coil.correction {
            Correction::Wahl => {
                let wahl = (4.0 * c - 1.0) / (4.0 * c - 4.0) + 0.615 / c;
                self.derive_with(factor, wahl, "Wahl's factor")
            }
            Correction::Direct => self.derive_with(factor, 1.0 + 0.5 / c, "for direct shear"),
            Correction::None => {
                self.state(&factor, "no correction");
                factor
            }
        }
    }

    /// τ = K·8·P·D/(π·d³).
    fn wire_stress(&mut self, coil: &Coil, factor: Formula, results: &SpringResults) {
        let Ok(stress) = results.stress else {
            return;
        };

        let force = self.force("P", results.force);
        let wire = self.length("d", coil.wire);
        let mean = self.length("D", coil.mean_diameter);
        let formula = factor * 8.0 * force.size() * mean / (Formula::pi() * wire.pow(3));
        self.derive(self.stress("τ", stress), formula);
    }
}

/// In series a member has its group's force. In parallel it has its group's deflection, less its
/// own gap.
fn force_in_group(member: &Symbols, group: &Symbols) -> Option<Formula> {
    if let Arrangement::Series(_) = *group.results.spring.arrangement {
        return Some(group.force.clone());
    }

    let rate = member.rate.as_ref()?;
    let deflection = group.deflection.as_ref()?;
    if member.has_gap() {
        Some(rate * (deflection - &member.gap))
    } else {
        Some(rate * deflection)
    }
}
