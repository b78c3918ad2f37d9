//! What the report says of a shaft's stress raisers: their factors, and the stresses on each side.

use crate::check::Subject;
use crate::eval::member_beside;
use crate::mechanics::elastic::Combination;
use crate::mechanics::solution::{NormalLoad, Origin, Raised, RaisedSide};
use crate::mechanics::{ShaftId, StationId};
use crate::report::Page;
use crate::report::document::{Document, Table};
use crate::report::sections::per_cent;
use crate::report::shafts::Solved;
use crate::units::{Digits, Kind, number};
use itertools::Itertools;

/// One row of the table of sides.
struct SideRow<'a> {
    station: &'a str,
    side: &'a RaisedSide,
    is_combined: bool,
}

impl Page<'_> {
    /// The sides of each stress raiser that one stress does not describe, because it has several
    /// materials or more loads than torque.
    pub(super) fn raiser_side_table(self, train: Solved, shaft: ShaftId) -> Table {
        let mut rows = Vec::new();
        for &station in train.model().stations_of(shaft) {
            let Some(raised) = train.solution.raised(station) else {
                continue;
            };
            let is_combined = raised.has_normal_stress();
            if is_combined || has_several_materials(train, raised) {
                rows.extend(raised.sides.iter().map(|side| SideRow {
                    station: train.station_name(station),
                    side,
                    is_combined,
                }));
            }
        }

        let names = rows.iter().map(|row| self.side_name(train, row.side));
        let materials = rows
            .iter()
            .map(|row| self.material_name(train.value.material_beside(row.side)));
        let shears = rows.iter().map(|row| Some(row.side.stress().ok()?.value));
        let combined = |rule| {
            let stresses = rows.iter().map(|row| {
                let stress = row.side.combined_stress(rule).ok()?;
                row.is_combined.then_some(stress.value)
            });
            self.column(Kind::Stress, stresses)
        };

        Table::default()
            .words("raiser", rows.iter().map(|row| row.station))
            .words("side", names)
            .words("material", materials)
            .numbers("stress", self.column(Kind::Stress, shears))
            .numbers("principal", combined(Combination::Principal))
            .numbers("max shear", combined(Combination::MaxShear))
            .numbers("von Mises", combined(Combination::VonMises))
    }

    /// The name of the segment or wall that is one side of a stress raiser.
    pub(super) fn side_name(self, train: Solved, side: &RaisedSide) -> String {
        let subject = Subject {
            node: train.node,
            member: member_beside(side),
        };
        self.run.program.describe(subject).text.to_string()
    }

    /// Says where a stress raiser's factors came from, unless it has only a K that was given.
    pub(super) fn note_factors(self, train: Solved, station: StationId, document: &mut Document) {
        let Some(raised) = train.solution.raised(station) else {
            return;
        };
        let name = train.station_name(station);

        if let Some(computed) = &raised.computed {
            let root = self.input(Kind::Length, computed.root.outside.value);
            let error = per_cent(computed.factor.error);
            document.paragraph(format!(
                "K at {name} is by finite elements, on a diameter of {root}, within about {error}."
            ));
        } else if let Some(root) = raised.groove_root {
            let root = self.input(Kind::Length, root.outside.value);
            document.paragraph(format!("K at {name} is given, on a diameter of {root}."));
        }

        if raised.has_normal_stress() {
            let carried = NormalLoad::BOTH.into_iter();
            let factors = carried
                .filter(|&load| raised.carries(load))
                .map(|load| describe_factor(raised, load))
                .join(" and ");
            document.paragraph(format!(
                "The stress at {name} is that of torsion alone. Its checks use the combined \
                 stresses, with {factors}."
            ));
        }
    }
}

/// Whether two sides of a stress raiser differ in material.
fn has_several_materials(train: Solved, raised: &Raised) -> bool {
    let materials = raised.sides.iter();
    !materials
        .map(|side| train.value.material_beside(side).map(|found| found.node))
        .all_equal()
}

/// A factor with its origin, as in "K_bending = 2.2 (given)".
fn describe_factor(raised: &Raised, load: NormalLoad) -> String {
    let factor = raised.normal_factor(load);
    let value = number(factor.value, Digits::AtMost(4));
    let word = load.factor_key().word();
    format!("{word} = {value} ({})", describe_origin(factor.origin))
}

pub(super) fn describe_origin(origin: Origin) -> &'static str {
    match origin {
        Origin::Given => "given",
        Origin::Formula(_) => "by the formula of DIN 743-2",
        Origin::Torsion => "taken from K",
    }
}
