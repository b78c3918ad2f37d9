//! Uses every released item of the library, as another crate would.
//!
//! These tests are promises: a change that needs one of them edited breaks someone's program. Each
//! expected value comes from a closed form or a published table, and has the released type.

mod errors;
mod fasteners;
mod materials;
mod plastic;
mod quantities;
mod sections;
mod segments;
mod springs;
mod trains;
mod traits;

use quantities::{gigapascals, metres, millimetres};
use torsion::mechanics::{Material, Section, Segment, SegmentId, ShaftId, StationId, Train};

/// The shear modulus of [`steel`], in pascals.
const G: f64 = 80e9;

fn steel() -> Material {
    Material::new()
        .with_shear_modulus(gigapascals(80.0))
        .unwrap()
}

/// A solid round segment, 2 m long, by its diameter in millimetres.
fn round_segment(diameter: f64, material: Material) -> Segment {
    let section = Section::solid(millimetres(diameter)).unwrap();
    Segment::new(section)
        .with_length(metres(2.0))
        .unwrap()
        .with_material(material)
}

/// The ids of a shaft that has one segment.
struct Bar {
    shaft: ShaftId,
    start: StationId,
    end: StationId,
    segment: SegmentId,
}

impl Bar {
    fn add_to(train: &mut Train, segment: Segment) -> Self {
        let shaft = train.add_shaft();
        let start = train.add_station(shaft);
        let end = train.add_station(shaft);
        let segment = train.add_segment(start, end, segment);
        Self {
            shaft,
            start,
            end,
            segment,
        }
    }
}
