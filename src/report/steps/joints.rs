//! The working of a joint: its centre, the loads about that, and the force on each fastener.

use super::shanks::Shank;
use super::{ENOUGH_TERMS, MOST_TERMS, Sheet};
use crate::mechanics::Joint;
use crate::mechanics::fasteners::{PlacedFastener, PlateForce};
use crate::numeric::add_snapping;
use crate::report::formula::Formula;
use crate::units::Kind;

/// A joint, with the symbols of each kind of fastener in it.
struct Group<'a> {
    joint: &'a Joint,
    shanks: Vec<Shank>,
}

/// The symbols that go into the force on every fastener.
struct Totals {
    /// ΣA, or the number of fasteners if they are all alike.
    area: Formula,
    /// ΣAr², or Σr² if they are all alike.
    polar_moment: Formula,
    /// The torque of the loads about the centre.
    torque: Formula,
}

impl Group<'_> {
    fn is_uniform(&self) -> bool {
        self.shanks.len() == 1
    }

    /// Multiplies a term by a fastener's area. With only one kind, that cancels and is left out.
    fn weighted(&self, kind: usize, term: Formula) -> Formula {
        if self.is_uniform() {
            term
        } else {
            self.shanks[kind].weighted_area() * term
        }
    }
}

impl Sheet<'_> {
    pub(super) fn joint(&mut self, name: &str, joint: &Joint) {
        self.document.heading(format!("Working: joint {name}"));
        self.caption("The centre, and the loads about it");

        let group = self.fastener_group(joint);
        let area = self.total_area(&group);
        let x_c = self.centre_coordinate(&group, &area, 0, "x");
        let y_c = self.centre_coordinate(&group, &area, 1, "y");
        let torque = self.torque_about_centre(joint, &x_c, &y_c);
        let polar_moment = self.group_polar_moment(&group);

        let totals = Totals {
            area,
            polar_moment,
            torque,
        };
        for index in 0..joint.fasteners.len() {
            self.fastener_stress(&group, &totals, index);
        }
    }

    /// Writes the area of each kind of fastener.
    fn fastener_group<'j>(&mut self, joint: &'j Joint) -> Group<'j> {
        let mut shanks = Vec::new();
        for (kind, fastener) in joint.kinds.iter().enumerate() {
            let suffix = if joint.kinds.len() == 1 {
                String::new()
            } else {
                format!("_{}", kind + 1)
            };
            shanks.push(self.shank(&suffix, fastener, joint.weights[kind]));
        }
        Group { joint, shanks }
    }

    fn total_area(&mut self, group: &Group) -> Formula {
        let joint = group.joint;
        if group.is_uniform() {
            return self.number("n", joint.fasteners.len() as f64);
        }

        let fasteners = joint.fasteners.iter().take(ENOUGH_TERMS);
        let areas =
            fasteners.map(|&PlacedFastener { kind, .. }| group.shanks[kind].weighted_area());
        let total = self.named("ΣA", Kind::Area, joint.area.value);
        self.derive(total, Formula::sum(areas))
    }

    /// x_c = ΣA·x/ΣA, along the axis that has this number and this letter.
    fn centre_coordinate(
        &mut self,
        group: &Group,
        area: &Formula,
        axis: usize,
        letter: &str,
    ) -> Formula {
        let joint = group.joint;
        let mut mean = None;
        if joint.fasteners.len() <= MOST_TERMS {
            let mut moments = Vec::new();
            for (index, &PlacedFastener { kind, place }) in joint.fasteners.iter().enumerate() {
                let x = self.named(format!("{letter}_{}", index + 1), Kind::Length, place[axis]);
                moments.push(group.weighted(kind, x));
            }
            mean = Some(Formula::sum(moments) / area);
        }

        let centre = self.named(format!("{letter}_c"), Kind::Length, joint.centre[axis]);
        self.attempt_or_state(&centre, mean, "the mean of the positions");
        centre
    }

    /// T = M + Σ((x − x_c)·P_y − (y − y_c)·P_x).
    fn torque_about_centre(&mut self, joint: &Joint, x_c: &Formula, y_c: &Formula) -> Formula {
        let mut moments = Vec::new();
        if joint.applied_torque != 0.0 {
            moments.push(self.named("M", Kind::Torque, joint.applied_torque));
        }
        for PlateForce { force, place } in joint.forces.iter().take(MOST_TERMS) {
            let x = self.named("x", Kind::Length, place.x);
            let y = self.named("y", Kind::Length, place.y);
            let p_x = self.named("P_x", Kind::Force, force.x);
            let p_y = self.named("P_y", Kind::Force, force.y);
            moments.push((x - x_c) * p_y - (y - y_c) * p_x);
        }

        self.derive(self.torque("T", joint.torque()), Formula::sum(moments))
    }

    fn group_polar_moment(&mut self, group: &Group) -> Formula {
        let joint = group.joint;
        let mut squares = Vec::new();
        for (index, &PlacedFastener { kind, place }) in
            joint.fasteners.iter().enumerate().take(ENOUGH_TERMS)
        {
            let distance = (place - joint.centre).norm();
            let r = self.named(format!("r_{}", index + 1), Kind::Length, distance);
            squares.push(group.weighted(kind, r.pow(2)));
        }

        let result = if group.is_uniform() {
            let per_area = joint.polar_moment / joint.weights[0];
            self.named("Σr²", Kind::Area, per_area.value)
        } else {
            self.named("ΣAr²", Kind::TorsionConstant, joint.polar_moment.value)
        };
        self.derive_with(result, Formula::sum(squares), "r is from the centre")
    }

    /// Adds a fastener's share of the direct force to its share of the torque.
    fn fastener_stress(&mut self, group: &Group, totals: &Totals, index: usize) {
        let joint = group.joint;
        let PlacedFastener { kind, place } = joint.fasteners[index];
        let Totals {
            area,
            polar_moment,
            torque,
        } = totals;
        self.caption(format!("Fastener {}", index + 1));

        let mut along_x = self.named("ΣP_x", Kind::Force, joint.resultant.x) / area;
        let mut along_y = self.named("ΣP_y", Kind::Force, joint.resultant.y) / area;
        // A lone fastener is at the centre, and takes no torque.
        if joint.fasteners.len() > 1 {
            let dx = self.named("Δx", Kind::Length, add_snapping(place.x, -joint.centre.x));
            let dy = self.named("Δy", Kind::Length, add_snapping(place.y, -joint.centre.y));
            along_x = along_x - torque * dy / polar_moment;
            along_y = along_y + torque * dx / polar_moment;
        }

        let [f_x, f_y] = joint.force(index);
        let f_x = self.derive(self.force("F_x", f_x), group.weighted(kind, along_x));
        let f_y = self.derive(self.force("F_y", f_y), group.weighted(kind, along_y));

        let force = self.force("F", joint.force_size(index));
        let force = self.derive(force, (f_x.pow(2) + f_y.pow(2)).sqrt());
        let stress = self.stress("τ", joint.stress(index));
        self.derive(stress, force / &group.shanks[kind].area);
    }
}
