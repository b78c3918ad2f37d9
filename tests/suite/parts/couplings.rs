//! Flanged and flexible couplings.

use crate::harness::{assert_near, assert_shows, lines, number, solved};
use crate::random_train::between;
use fastrand::Rng;

struct BoltCircle {
    count: u32,
    /// In metres.
    radius: f64,
    /// In gigapascals.
    modulus: f64,
}

/// A coupling that carries 700 N·m, whose circles `b0`, `b1`, ... differ in bolt size and material.
fn coupling(circles: &[BoltCircle]) -> String {
    let materials = lines(circles.len(), |index| {
        format!("material m{index} {{ G = {} GPa }}", circles[index].modulus)
    });
    let bolts = lines(circles.len(), |index| {
        let BoltCircle { count, radius, .. } = circles[index];
        let diameter = 8 + index;
        format!(
            "bolts b{index} {{
              count = {count}, d = {diameter} mm, circle_radius = {radius} m, material = m{index}
            }}"
        )
    });
    format!("{materials}coupling c {{ torque = 700 N*m\n{bolts}}}")
}

#[test]
fn bolt_forces_sum_to_the_torque() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let mut circles = Vec::new();
        for ring in 1..=3 {
            circles.push(BoltCircle {
                count: rng.u32(3..9),
                radius: 0.1 * f64::from(ring) + between(&mut rng, 0.0, 0.03),
                modulus: between(&mut rng, 25.0, 80.0),
            });
        }
        let report = solved(&coupling(&circles));

        let mut held = 0.0;
        for (index, circle) in circles.iter().enumerate() {
            let force = number(&report["results"]["c"][format!("b{index}")]["force"]);
            held += f64::from(circle.count) * circle.radius * force;
        }
        assert_near(held, 700.0, 1e-12);
    }
}

#[test]
fn a_flexible_coupling_adds_its_own_twist() {
    let source = "
        shaft p { station A, support A fixed }
        shaft q { station B, torque 50 N*m at B }
        coupling c: A to B { stiffness = 1 kN*m/rad, slack = 0.01 rad }
        show B.rotation -> rad
        show c.torque -> N*m";
    assert_shows(source, &[0.06, 50.0], 1e-12);
}
