//! Sections, couplings, joints and springs against closed forms and statics.

use crate::harness::{assert_near, assert_shows, codes, polar, result, solved};
use crate::random_train::between;
use fastrand::Rng;
use std::f64::consts::PI;
use torsion::mechanics::{Fastener, Joint, Material};
use torsion::uom::si::f64::{Force, Length, Pressure, Torque};
use torsion::uom::si::{force::newton, length::meter, pressure::gigapascal, torque::newton_meter};

/// The coefficients in Timoshenko and Goodier's Theory of Elasticity, to their three figures.
#[test]
fn rectangles_match_the_published_table() {
    for (aspect, stress, stiffness) in [
        (1.0, 0.208, 0.1406),
        (1.5, 0.231, 0.196),
        (2.0, 0.246, 0.229),
        (3.0, 0.267, 0.263),
        (10.0, 0.312, 0.312),
    ] {
        let source = format!(
            "let s = rectangle(width = 1 m, height = {aspect} m)\nshow s.section_modulus -> m^3\nshow s.J -> m^4"
        );
        assert_shows(&source, &[stress * aspect, stiffness * aspect], 2e-3);
    }
}

#[test]
fn a_round_ellipse_is_a_circle_and_a_square_tapers_like_one() {
    assert_shows(
        "show ellipse(width = 2 m, height = 2 m).J -> m^4",
        &[polar(2.0, 0.0)],
        1e-14,
    );
    let source = "material m { G = 1 GPa }
        shaft s { segment A to B { length = 1 m, section = square(side = 1 m), end_section = square(side = 2 m), material = m }, support A fixed, torque 1 kN*m at B }
        show AB.twist * m.G * square(side = 1 m).J / 1 kN*m -> m";
    assert_shows(source, &[7.0 / 24.0], 1e-12);
}

#[test]
fn fastener_forces_sum_to_the_load() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let mut places = Vec::new();
        let mut group = |row: usize| {
            let material = Material::new()
                .with_shear_modulus(Pressure::new::<gigapascal>(between(&mut rng, 25.0, 80.0)))
                .unwrap();
            let fastener = Fastener::new(
                Length::new::<meter>(between(&mut rng, 0.005, 0.02)),
                rng.u32(1..3),
                material,
            )
            .unwrap();
            let own: Vec<_> = (0..rng.usize(2..6))
                .map(|column| {
                    [column, row].map(|at| {
                        Length::new::<meter>(0.1 * at as f64 + between(&mut rng, 0.0, 0.05))
                    })
                })
                .collect();
            places.extend(own.clone());
            (fastener, own)
        };
        let groups = (0..1 + seed as usize % 3).map(&mut group).collect();
        let [fx, fy, x, y, torque] = [(); 5].map(|()| between(&mut rng, -1.0, 1.0));
        let joint = Joint::new(
            groups,
            &[(
                [fx, fy].map(Force::new::<newton>),
                [x, y].map(Length::new::<meter>),
            )],
            Torque::new::<newton_meter>(torque),
        )
        .unwrap();
        let mut left = [fx, fy, torque + x * fy - y * fx];
        for (index, [x, y]) in places.iter().enumerate() {
            let [fx, fy] = joint.force(index);
            left = [
                left[0] - fx.value,
                left[1] - fy.value,
                left[2] - (*x * fy - *y * fx).value,
            ];
        }
        assert!(left.iter().all(|rest| rest.abs() < 1e-10), "{left:?}");
    }
}

#[test]
fn bolt_forces_sum_to_the_torque() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let circles: Vec<_> = (1..=3)
            .map(|ring| {
                (
                    rng.u32(3..9),
                    0.1 * f64::from(ring) + between(&mut rng, 0.0, 0.03),
                    between(&mut rng, 25.0, 80.0),
                )
            })
            .collect();
        let materials: String = circles
            .iter()
            .enumerate()
            .map(|(i, circle)| format!("material m{i} {{ G = {} GPa }}\n", circle.2))
            .collect();
        let bolts: String = circles
            .iter()
            .enumerate()
            .map(|(i, (count, radius, _))| {
                format!(
                    "bolts b{i} {{ count = {count}, d = {} mm, circle_radius = {radius} m, material = m{i} }}\n",
                    8 + i
                )
            })
            .collect();
        let flange = &solved(&format!(
            "{materials}coupling c {{ torque = 700 N*m\n{bolts}}}"
        ))["results"]["c"];
        let held: f64 = circles
            .iter()
            .enumerate()
            .map(|(i, (count, radius, _))| {
                f64::from(*count) * radius * flange[format!("b{i}")]["force"].as_f64().unwrap()
            })
            .sum();
        assert_near(held, 700.0, 1e-12);
    }
}

/// A row of cells of random widths, whose walls are written in a random order and direction.
#[test]
fn shear_flows_sum_to_the_torque_and_twist_every_cell_alike() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let (cells, height) = (rng.usize(1..6), 0.1);
        let widths: Vec<_> = (0..cells).map(|_| between(&mut rng, 0.05, 0.2)).collect();
        let thickness: Vec<_> = (0..=cells)
            .map(|_| [(); 2].map(|()| between(&mut rng, 0.001, 0.004)))
            .collect();
        let mut lines = Vec::new();
        for i in 0..=cells {
            let x: f64 = widths[..i].iter().sum();
            lines.extend([
                format!("point b{i} = ({x}, 0) m"),
                format!("point t{i} = ({x}, {height}) m"),
            ]);
            let mut wall = |name: &str, a: String, b: String, t: f64| {
                lines.push(if rng.bool() {
                    format!("wall {name}{i}: {a} to {b} {{ t = {t} m }}")
                } else {
                    format!("wall {name}{i}: {b} to {a} {{ t = {t} m }}")
                });
            };
            wall("web", format!("b{i}"), format!("t{i}"), thickness[i][0]);
            if i < cells {
                wall(
                    "top",
                    format!("t{i}"),
                    format!("t{}", i + 1),
                    thickness[i][1],
                );
                wall(
                    "base",
                    format!("b{i}"),
                    format!("b{}", i + 1),
                    thickness[i][1],
                );
            }
        }
        rng.shuffle(&mut lines);
        let report = solved(&format!(
            "material m {{ G = 26 GPa }}\nsection s {{\n{}\n}}
            shaft a {{ segment A to B {{ section = s, material = m }}, support A fixed, torque 900 N*m at B }}",
            lines.join("\n")
        ));
        let flow = |i: usize| {
            report["results"]["AB"][format!("top{i}")]["shear_flow"]
                .as_f64()
                .unwrap_or(0.0)
        };
        assert_near(
            (0..cells).map(|i| 2.0 * widths[i] * height * flow(i)).sum(),
            900.0,
            1e-11,
        );
        for i in 0..cells {
            let webs = (flow(i) - i.checked_sub(1).map_or(0.0, flow)) / thickness[i][0]
                + (flow(i) - flow(i + 1)) / thickness[i + 1][0];
            let round = 2.0 * flow(i) * widths[i] / thickness[i][1] + height * webs;
            assert_near(
                round / (2.0 * widths[i] * height * 26e9),
                result(&report, "AB", "twist_rate"),
                1e-10,
            );
        }
    }
}

#[test]
fn arcs_fins_and_materials() {
    let source = "material soft { G = 20 GPa }\nmaterial hard { G = 80 GPa }
        section ring { point a = (50, 0) mm, point b = (-50, 0) mm, point c = (90, 0) mm, point top = (0, 50) mm
          wall upper: a to b { t = 2 mm, through = top }, wall lower: a to b { t = 2 mm, through = (30, -40) mm, material = hard }
          wall fin: a to c { t = 3 mm } }
        shaft s { segment A to B { section = ring, material = soft }, support A fixed, torque 1 N*m at B }\n";
    let closed = 4.0 * (PI * 0.0025f64).powi(2) / (PI * 0.05 / 0.002 * (1.0 / 20e9 + 1.0 / 80e9));
    let rigidity = closed + 20e9 * 0.04 * 0.003f64.powi(3) / 3.0;
    assert_shows(
        &format!("{source}show AB.GJ -> N*m^2\nshow AB.fin.stress -> Pa"),
        &[rigidity, 20e9 * 0.003 / rigidity],
        1e-12,
    );
    assert_eq!(codes(&format!("{source}show AB.J")), ["E407"]);
}

#[test]
fn a_gap_delays_a_spring() {
    let springs = "spring a { stiffness = 10 N/mm }\nspring b { stiffness = 30 N/mm, gap = 5 mm }\nspring c { stiffness = 20 N/mm }
        spring all = series(parallel(a, b), c)\nshow all.deflection -> mm\nshow b.force -> N\nshow all.stiffness -> N/mm\n";
    assert_shows(
        &format!("{springs}force 40 N on all"),
        &[6.0, 0.0, 20.0 / 3.0],
        1e-12,
    );
    assert_shows(
        &format!("{springs}force 130 N on all"),
        &[13.5, 60.0, 40.0 / 3.0],
        1e-12,
    );
    let lever = "shaft lever { station O, support O elastic { spring = all, arm = 2 m }, torque 260 N*m at O }\nshow O.rotation -> mrad";
    assert_shows(
        &format!("{springs}{lever}"),
        &[13.5, 60.0, 40.0 / 3.0, 6.75],
        1e-12,
    );
}

#[test]
fn springs_of_one_material_share_load_with_no_modulus() {
    let source = "spring a { wire = 10 mm, mean_diameter = 80 mm, coils = 10, correction = none }\nspring b { wire = 10 mm, mean_radius = 40 mm, coils = 30 }
        spring both = parallel(a, b)\nforce 400 N on both\n";
    assert_shows(
        &format!("{source}show a.stress -> Pa"),
        &[8.0 * 300.0 * 0.08 / (PI * 1e-6)],
        1e-12,
    );
    assert_eq!(codes(&format!("{source}show a.deflection")), ["E405"]);
}

#[test]
fn a_flexible_coupling_adds_its_own_twist() {
    let source = "shaft p { station A, support A fixed }\nshaft q { station B, torque 50 N*m at B }
        coupling c: A to B { stiffness = 1 kN*m/rad, slack = 0.01 rad }\nshow B.rotation -> rad\nshow c.torque -> N*m";
    assert_shows(source, &[0.06, 50.0], 1e-12);
}
