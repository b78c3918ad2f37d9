//! The results of a plastic analysis, and the limits of a section, which hold in either analysis.

use super::law::{Law, Memory};
use super::path::Phase;
use super::{Collapse, LoadStep, Plastic};
use crate::mechanics::network::{self, Link};
use crate::mechanics::section::Shape;
use crate::mechanics::{Missing, SegmentId, SegmentResults, Solution, StationId, si};
use crate::numeric::{bracket, integrate};
use uom::si::f64::{Angle, Length, Pressure, Torque};

/// A round section that can yield, at full load and after release.
#[derive(Clone, Debug)]
pub(crate) struct SectionState {
    pub law: Law,
    pub loaded: Memory,
    pub released: Memory,
    /// It is a point at which a whole twist has gathered.
    is_hinge: bool,
}

impl SectionState {
    /// The stress at a radius, positive in the sense of the torque under load.
    pub fn stress(&self, memory: &Memory, radius: f64) -> f64 {
        self.law.stress(memory, radius)
            * if self.law.torque(&self.loaded) < 0.0 {
                -1.0
            } else {
                1.0
            }
            + 0.0
    }

    pub fn peak_stress(&self) -> f64 {
        self.law
            .corners(&self.loaded)
            .into_iter()
            .fold(0.0, |most, radius| {
                self.law.stress(&self.loaded, radius).abs().max(most)
            })
    }

    pub fn rate(&self) -> Result<f64, Missing> {
        if self.is_hinge {
            Err(Missing::Hinge)
        } else {
            Ok(self.loaded.rate())
        }
    }
}

impl SegmentResults<'_> {
    fn plastic(&self) -> Result<&Plastic, Missing> {
        self.solution
            .plastic
            .as_deref()
            .ok_or(Missing::PlasticAnalysis)
    }

    /// The state at a place, in a plastic analysis of a segment that can yield.
    pub(crate) fn state_at(&self, place: f64) -> Option<SectionState> {
        let plastic = self.plastic().ok()?;
        let mut slices = plastic.model.slices_of(self.id.0);
        if let Some((index, slice)) = slices.find(|(_, slice)| {
            slice.part == 1.0 || (slice.is_hinge() && (slice.place - place).abs() < 1e-6)
        }) {
            let (loaded, released) = (
                plastic.loaded[index].clone(),
                plastic.released[index].clone(),
            );
            let is_hinge = slice.is_hinge()
                && slice.law.torque(&loaded).abs() > slice.law.capacity() * (1.0 - 1e-9)
                && loaded.rate().abs() > 1e3 * slice.law.yield_rate();
            return Some(SectionState {
                law: slice.law.clone(),
                loaded,
                released,
                is_hinge,
            });
        }
        // Elsewhere the history of the torque gives the state.
        let law = self.segment.law_at(place)?;
        let replay = |memory: Memory, moment: &LoadStep| {
            law.loaded_to(
                &memory,
                self.under(moment.start_torques[self.id.0], moment.load)
                    .torque_along(place)
                    .value,
            )
        };
        let loaded = plastic.history[0].iter().fold(Memory::default(), replay);
        let mut released = plastic.history[1].iter().fold(loaded.clone(), replay);
        released.settle_noise(&loaded);
        Some(SectionState {
            law,
            loaded,
            released,
            is_hinge: false,
        })
    }

    /// Whether any of it has yielded at full load.
    pub(crate) fn has_yielded(&self) -> bool {
        self.plastic().is_ok_and(|plastic| {
            plastic
                .model
                .slices_of(self.id.0)
                .any(|(index, slice)| slice.law.has_yielded(&plastic.loaded[index]))
        })
    }

    /// The state at a place, only where the elastic formulas no longer hold.
    pub(crate) fn yielded_at(&self, place: f64) -> Option<SectionState> {
        self.has_yielded().then(|| self.state_at(place))?
    }

    /// Of a yielded segment: the twist, or the work done, from its start to a place.
    pub(crate) fn summed(
        &self,
        upto: f64,
        per_length: impl Fn(&Law, &Memory) -> f64,
    ) -> Result<f64, Missing> {
        let plastic = self.plastic()?;
        let (length, _) = (self.length()?.value, self.modulus()?);
        let slices = plastic.model.slices_of(self.id.0);
        let share = |(index, slice): (usize, &super::slices::Slice)| {
            slice.part * per_length(&slice.law, &plastic.loaded[index])
        };
        if upto == 1.0 || slices.clone().count() == 1 {
            return Ok(upto * length * slices.map(share).sum::<f64>());
        }
        let hinges: f64 = slices
            .filter(|(_, slice)| slice.is_hinge() && slice.place < upto)
            .map(share)
            .sum();
        Ok(length
            * (hinges
                + integrate(
                    |place| {
                        self.state_at(place).map_or(0.0, |state| {
                            if state.is_hinge {
                                0.0
                            } else {
                                per_length(&state.law, &state.loaded)
                            }
                        })
                    },
                    0.0,
                    upto,
                )))
    }

    /// The elastic stress over the yield stress, where that is greatest; zero if nothing can yield.
    pub(crate) fn yield_ratio(&self) -> Result<f64, Missing> {
        if let Shape::Thin(thin) = &self.segment.section.0 {
            let yield_stress = |wall: usize| {
                thin.walls[wall]
                    .material
                    .as_ref()
                    .unwrap_or(&self.segment.material)
                    .shear_yield()
            };
            let mut ratios = (0..thin.walls.len()).filter_map(|wall| {
                yield_stress(wall)
                    .map(|limit| Ok((thin.wall_stress(wall, self.torque())? / limit).value))
            });
            return ratios.try_fold(0.0, |most: f64, ratio| Ok(most.max(ratio?)));
        }
        self.segment
            .material
            .shear_yield()
            .map_or(Ok(0.0), |limit| {
                Ok((self.elastic_max_shear()? / limit).value)
            })
    }

    /// The torque at which the most stressed section first yields, in torsion alone.
    pub fn yield_torque(&self) -> Result<Torque, Missing> {
        if let Shape::Thin(_) = self.segment.section.0 {
            let ratio = self.under(1.0, 0.0).yield_ratio()?;
            return if ratio > 0.0 {
                Ok(si(1.0 / ratio))
            } else {
                Err(Missing::Yield(self.id))
            };
        }
        Ok(si((self
            .segment
            .material
            .shear_yield()
            .ok_or(Missing::Yield(self.id))?
            * self.section().section_modulus()?)
        .value))
    }

    /// The twist under a uniform torque that just causes yield.
    pub fn yield_twist(&self) -> Result<Angle, Missing> {
        let uniform = self.under(1.0, 0.0);
        Ok(si((uniform.yield_torque()? / self.stiffness()?).value))
    }

    fn law(&self) -> Result<Law, Missing> {
        self.segment.section.round()?;
        self.segment
            .law_at(self.critical_place())
            .ok_or(Missing::Yield(self.id))
    }

    /// The torque with the yield stress at every radius.
    pub fn plastic_torque(&self) -> Result<Torque, Missing> {
        let law = self.law()?;
        if law.curve.last().1 == law.curve.points[0].1 {
            Ok(si(law.capacity()))
        } else {
            Err(Missing::Plateau)
        }
    }

    /// The torque that brings the surface to the curve's last point; with no curve, the plastic torque.
    pub fn ultimate_torque(&self) -> Result<Torque, Missing> {
        let law = self.law()?;
        Ok(si(if law.can_fail() {
            law.first_loading(law.failure_rate()).0
        } else {
            law.capacity()
        }))
    }

    /// The stress that the elastic formula would give for the ultimate torque.
    pub fn rupture_modulus(&self) -> Result<Pressure, Missing> {
        Ok(self.ultimate_torque()? / self.section().section_modulus()?)
    }

    /// The radius out to which the most stressed section has stayed elastic; it stops at a tube's bore.
    pub fn core_radius(&self) -> Result<Length, Missing> {
        let (_, round) = (self.plastic()?, self.section().round()?);
        Ok(self
            .yielded_at(self.critical_place())
            .map_or(round.radius(), |state| {
                if state.is_hinge {
                    round.bore_radius()
                } else {
                    si(state.law.core_radius(&state.loaded))
                }
            }))
    }

    /// The torque that stays locked in after unloading.
    pub fn residual_torque(&self) -> Result<Torque, Missing> {
        Ok(si(self.plastic()?.at_rest.forces[self.id.0]))
    }

    /// The twist that stays after unloading.
    pub fn permanent_twist(&self) -> Result<Angle, Missing> {
        let plastic = self.plastic()?;
        let slices = plastic.model.slices_of(self.id.0);
        if !slices
            .clone()
            .any(|(index, slice)| slice.law.has_yielded(&plastic.released[index]))
        {
            let torque = self.residual_torque()?;
            return Ok(si(if torque.value == 0.0 {
                0.0
            } else {
                (torque / self.stiffness()?).value
            }));
        }
        self.modulus()?;
        Ok(si(self.length()?.value
            * slices
                .map(|(index, slice)| slice.part * plastic.released[index].rate())
                .sum::<f64>()))
    }

    /// The stress at a radius after unloading, positive in the sense of the stress under load.
    pub fn residual_stress_at(&self, radius: Length) -> Result<Pressure, Missing> {
        let (torque, round) = (self.residual_torque()?, self.section().round()?);
        let radius = round.within(radius)?;
        let sense = if self.critical_torque().value < 0.0 {
            -1.0
        } else {
            1.0
        };
        let state = self
            .state_at(self.critical_place())
            .filter(|state| state.law.has_yielded(&state.released));
        Ok(
            state.map_or(torque * radius * sense / round.polar_moment(), |state| {
                si(state.stress(&state.released, radius.value))
            }),
        )
    }
}

impl Solution {
    /// A station's rotation after unloading, in a plastic analysis.
    pub fn permanent_rotation(&self, station: StationId) -> Result<Angle, Missing> {
        let plastic = self.plastic.as_ref().ok_or(Missing::PlasticAnalysis)?;
        let is_at_rest = (0..self.train.segments.len()).all(|index| {
            self.segment(SegmentId(index))
                .permanent_twist()
                .is_ok_and(|twist| twist.value == 0.0)
        });
        match plastic.at_rest.rotations[station.0] {
            rotation if !rotation.is_nan() => Ok(si(rotation)),
            _ if is_at_rest
                && self
                    .train
                    .supports
                    .iter()
                    .all(|(_, support)| support.rotation.value == 0.0) =>
            {
                Ok(si(0.0))
            }
            _ => self.rotation(station).and(Err(self.rotations_need)),
        }
    }

    /// The multiple of the loads at which the first segment yields, and that segment.
    pub(crate) fn first_yield(&self) -> Option<(f64, SegmentId)> {
        let mut first = SegmentId(0);
        let mut excess = |factor: f64| {
            let links: Vec<_> = self
                .assembly
                .links
                .iter()
                .map(|link| Link {
                    offset: factor * link.offset,
                    ..*link
                })
                .collect();
            let loads: Vec<_> = self
                .assembly
                .loads
                .iter()
                .map(|load| factor * load)
                .collect();
            let Ok(response) =
                network::settle(&links, &loads, |links| network::solve_linear(links, &loads))
            else {
                return f64::INFINITY;
            };
            let ratio = |index: usize| {
                self.segment(SegmentId(index))
                    .under(
                        response.forces[index] + factor * self.assembly.leads[index],
                        factor,
                    )
                    .yield_ratio()
                    .unwrap_or_default()
            };
            let (index, most) = (0..self.train.segments.len())
                .map(|index| (index, ratio(index)))
                .fold((0, 0.0), |most, each| {
                    if each.1 > most.1 * (1.0 + 1e-12) {
                        each
                    } else {
                        most
                    }
                });
            first = SegmentId(index);
            most - 1.0
        };
        let beyond = (0..12)
            .map(|power| 10f64.powi(power))
            .map(|factor| (factor, excess(factor)))
            .find(|(_, over)| *over > 0.0)?;
        let [(factor, _), (_, over)] = bracket(&mut excess, (0.0, -1.0), beyond, 1e-12);
        over.is_finite().then_some((factor, first))
    }

    /// The multiple of the loads that makes a mechanism, if any does.
    pub(crate) fn collapse(&self) -> Option<Collapse> {
        self.plastic.as_ref()?.model.collapse(self).ok()?
    }

    /// The multiple of the loads at which a curve's last point is reached, if that comes before collapse.
    pub(crate) fn rupture(&self) -> Option<(f64, SegmentId)> {
        let model = &self
            .plastic
            .as_ref()
            .filter(|plastic| {
                plastic
                    .model
                    .slices
                    .iter()
                    .any(|slice| slice.law.can_fail())
            })?
            .model;
        let limit = self
            .collapse()
            .map_or(1e3, |collapse| collapse.factor * (1.0 - 1e-8));
        let Err(super::path::Stop::Rupture { fraction, slice }) =
            super::path::Path::new(model).follow(&Phase::loading(model, limit), 1)
        else {
            return None;
        };
        Some((fraction, SegmentId(model.slices[slice].segment)))
    }

    /// The loading and the unloading again, in enough steps to draw.
    pub(crate) fn trace(&self, steps: usize) -> Option<[Vec<LoadStep>; 2]> {
        let model = &self.plastic.as_ref()?.model;
        let mut elastic = self.clone();
        elastic.response = elastic.plastic.take()?.elastic;
        let (mut path, response) = elastic.load(model, steps).ok()?;
        let loading = std::mem::take(&mut path.moments);
        path.follow(&Phase::unloading(model, &response), steps / 2)
            .ok()?;
        Some([loading, path.moments])
    }
}
