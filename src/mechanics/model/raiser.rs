//! Stress raisers, and the concentration factor K that the shape of each gives.

use super::{AtStation, Model, SegmentId, StationId, TrainError};
use crate::mechanics::Invalid;
use crate::mechanics::error::positive;
use crate::mechanics::section::Round;
use crate::mechanics::shoulder::{self, Concentration, Cut};
use uom::si::f64::{Length, Ratio};

/// Sizes that differ by less than this fraction are the same.
const SAME_SIZE: f64 = 1e-9;

/// A stress raiser as it is given: by its shape, by its factors, or by some of each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Raiser {
    form: Form,
    pub bending_factor: Option<f64>,
    pub axial_factor: Option<f64>,
}

/// A raiser's shape, with its K in torsion if that is given.
#[derive(Clone, Copy, Debug)]
enum Form {
    Notch {
        factor: f64,
    },
    Fillet {
        radius: Length,
        factor: Option<f64>,
    },
    Groove {
        depth: Length,
        radius: Length,
        factor: Option<f64>,
    },
}

impl Raiser {
    fn new(form: Form) -> Self {
        Self {
            form,
            bending_factor: None,
            axial_factor: None,
        }
    }

    pub fn notch(factor: Ratio) -> Result<Self, Invalid> {
        let factor = Self::valid_factor(factor)?;
        Ok(Self::new(Form::Notch { factor }))
    }

    /// A fillet, whose K in torsion is computed unless `factor` gives it.
    pub fn fillet(radius: Length, factor: Option<Ratio>) -> Result<Self, Invalid> {
        positive(radius.value, "radius")?;
        let factor = factor.map(Self::valid_factor).transpose()?;
        Ok(Self::new(Form::Fillet { radius, factor }))
    }

    /// A groove, whose K in torsion is computed unless `factor` gives it.
    pub fn groove(depth: Length, radius: Length, factor: Option<Ratio>) -> Result<Self, Invalid> {
        positive(depth.value, "depth")?;
        positive(radius.value, "radius")?;
        let factor = factor.map(Self::valid_factor).transpose()?;
        Ok(Self::new(Form::Groove {
            depth,
            radius,
            factor,
        }))
    }

    /// The value of a concentration factor, which cannot be below 1.
    pub fn valid_factor(factor: Ratio) -> Result<f64, Invalid> {
        if !(1.0..f64::INFINITY).contains(&factor.value) {
            return Err(Invalid::Concentration);
        }
        Ok(factor.value)
    }
}

/// The end of a segment that meets a station.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub segment: SegmentId,
    /// The fraction of the way along the segment: 0 or 1.
    pub place: f64,
}

/// A stress raiser's K in torsion.
pub(crate) struct StressFactor {
    pub value: f64,
    /// How it was found, unless it was given.
    pub computed: Option<Concentration>,
    /// The shape of the cut, where that is known.
    pub profile: Option<Profile>,
}

impl StressFactor {
    fn given(value: f64, profile: Option<Profile>) -> Self {
        Self {
            value,
            computed: None,
            profile,
        }
    }
}

/// A round segment beside a fillet or a groove.
struct Neighbour {
    round: Round,
    length: Option<Length>,
}

/// The two segments between which a fillet or a groove is cut. They have the same bore.
struct Neighbours {
    small: Neighbour,
    large: Neighbour,
}

/// A fillet or a groove that suits its place, in the sizes from which its K is computed.
#[derive(Clone, Copy)]
pub(crate) struct Profile {
    pub cut: Cut,
    pub root: Round,
    pub height: Length,
    pub radius: Length,
}

/// Why a fillet or a groove does not suit its place.
type Unsuited = &'static str;

impl Model {
    /// The ends of segments that meet a station: those that arrive, and then those that leave.
    pub fn sides(&self, station: StationId) -> impl Iterator<Item = Side> {
        let at = |place| move |&segment: &SegmentId| Side { segment, place };
        let arriving = self.layout.arriving[station.0].iter().map(at(1.0));
        arriving.chain(self.leaving(station).iter().map(at(0.0)))
    }

    /// The K of a stress raiser, by the order added. One that is not given is computed by finite
    /// elements.
    pub fn stress_factor(&self, index: usize) -> Result<StressFactor, TrainError> {
        let AtStation { station, part } = self.raisers()[index];
        let (profile, given) = match part.form {
            Form::Notch { factor } => return Ok(StressFactor::given(factor, None)),
            Form::Fillet { radius, factor } => {
                let pair = self.neighbours(station);
                // With its K given, a fillet may stand where the step is not known, as at a wall.
                if let (Err(_), Some(factor)) = (&pair, factor) {
                    return Ok(StressFactor::given(factor, None));
                }
                (pair.and_then(|pair| pair.fillet(radius)), factor)
            }
            Form::Groove {
                depth,
                radius,
                factor,
            } => {
                let pair = self.neighbours(station);
                (pair.and_then(|pair| pair.groove(depth, radius)), factor)
            }
        };

        let profile = profile.map_err(|why| TrainError::Raiser(index, why))?;
        if let Some(factor) = given {
            return Ok(StressFactor::given(factor, Some(profile)));
        }

        let computed =
            shoulder::concentration(profile.cut, profile.root, profile.height, profile.radius)
                .map_err(|_| TrainError::RaiserUnresolved(index))?;
        Ok(StressFactor {
            value: computed.factor.value,
            computed: Some(computed),
            profile: Some(profile),
        })
    }

    fn neighbours(&self, station: StationId) -> Result<Neighbours, Unsuited> {
        let arriving = &self.layout.arriving[station.0][..];
        let (&[before], &[after]) = (arriving, self.leaving(station)) else {
            return Err("K can be computed only between two segments, one on each side");
        };

        let mut small = self.neighbour(before, 1.0)?;
        let mut large = self.neighbour(after, 0.0)?;
        if small.round.outside > large.round.outside {
            std::mem::swap(&mut small, &mut large);
        }

        let pair = Neighbours { small, large };
        if pair.differ_in(|round| round.bore) {
            return Err("K can be computed only where both sides have the same bore");
        }
        Ok(pair)
    }

    fn neighbour(&self, id: SegmentId, place: f64) -> Result<Neighbour, Unsuited> {
        let segment = self.segment(id);
        let Ok(round) = segment.section_at(place).round() else {
            return Err("K can be computed only for a round shaft");
        };

        Ok(Neighbour {
            round,
            length: segment.length,
        })
    }
}

impl Neighbours {
    fn differ_in(&self, size: impl Fn(Round) -> Length) -> bool {
        let difference = size(self.small.round) - size(self.large.round);
        difference.abs() > self.large.round.outside * SAME_SIZE
    }

    fn fillet(&self, radius: Length) -> Result<Profile, Unsuited> {
        if !self.differ_in(|round| round.outside) {
            return Err("a fillet needs a step, but the two diameters are the same");
        }

        let profile = Profile {
            cut: Cut::Fillet,
            root: self.small.round,
            height: self.large.round.radius() - self.small.round.radius(),
            radius,
        };
        profile.check_room_on(&self.small)?;
        Ok(profile)
    }

    fn groove(&self, depth: Length, radius: Length) -> Result<Profile, Unsuited> {
        if self.differ_in(|round| round.outside) {
            return Err(
                "a groove's K can be computed only where both sides have the same diameter",
            );
        }
        let root = Round {
            outside: self.small.round.outside - depth * 2.0,
            ..self.small.round
        };
        if root.outside <= root.bore {
            return Err("the groove is so deep that it cuts through the shaft");
        }

        let profile = Profile {
            cut: Cut::Groove,
            root,
            height: depth,
            radius,
        };
        profile.check_room_on(&self.small)?;
        profile.check_room_on(&self.large)?;
        Ok(profile)
    }
}

impl Profile {
    fn check_room_on(&self, neighbour: &Neighbour) -> Result<(), Unsuited> {
        let run = shoulder::run(self.radius.value, self.height.value);
        if let Some(length) = neighbour.length
            && run > length.value * (1.0 + SAME_SIZE)
        {
            return Err("the radius is so large that its arc runs past the end of the segment");
        }
        Ok(())
    }
}
