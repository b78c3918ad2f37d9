//! Groups of fasteners that are loaded off centre.

use crate::random_train::between;
use fastrand::Rng;
use torsion::mechanics::{Fastener, Joint, Material};
use torsion::uom::si::f64::{Force, Length, Pressure, Torque};
use torsion::uom::si::{force::newton, length::meter, pressure::gigapascal, torque::newton_meter};

fn random_fastener(rng: &mut Rng) -> Fastener {
    let modulus = Pressure::new::<gigapascal>(between(rng, 25.0, 80.0));
    let material = Material::new().with_shear_modulus(modulus).unwrap();
    let diameter = Length::new::<meter>(between(rng, 0.005, 0.02));
    Fastener::new(diameter, rng.u32(1..3), material).unwrap()
}

/// Places near one row of a 0.1 m grid, which are too far apart for fasteners to overlap.
fn random_row(row: u64, rng: &mut Rng) -> Vec<[Length; 2]> {
    let mut places = Vec::new();
    for column in 0..rng.usize(2..6) {
        let x = 0.1 * column as f64 + between(rng, 0.0, 0.05);
        let y = 0.1 * row as f64 + between(rng, 0.0, 0.05);
        places.push([x, y].map(Length::new::<meter>));
    }
    places
}

/// The moment of a force about the origin, in newton-metres.
fn moment([force_x, force_y]: [Force; 2], [x, y]: [Length; 2]) -> f64 {
    (x * force_y - y * force_x).value
}

#[test]
fn fastener_forces_sum_to_the_load() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let mut groups = Vec::new();
        let mut places = Vec::new();
        for row in 0..=seed % 3 {
            let fastener = random_fastener(&mut rng);
            let row_places = random_row(row, &mut rng);
            places.extend_from_slice(&row_places);
            groups.push((fastener, row_places));
        }

        let mut random = || between(&mut rng, -1.0, 1.0);
        let load = [random(), random()].map(Force::new::<newton>);
        let load_place = [random(), random()].map(Length::new::<meter>);
        let torque = Torque::new::<newton_meter>(random());
        let joint = Joint::new(groups, &[(load, load_place)], torque).unwrap();

        let [mut unbalanced_x, mut unbalanced_y] = load;
        let mut unbalanced_moment = torque.value + moment(load, load_place);
        for (index, place) in places.into_iter().enumerate() {
            let [force_x, force_y] = joint.force(index);
            unbalanced_x -= force_x;
            unbalanced_y -= force_y;
            unbalanced_moment -= moment([force_x, force_y], place);
        }

        for unbalanced in [unbalanced_x.value, unbalanced_y.value, unbalanced_moment] {
            assert!(unbalanced.abs() < 1e-10, "seed {seed}: {unbalanced}");
        }
    }
}
