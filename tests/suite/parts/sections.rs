//! Sections with closed forms, and thin-walled ones.

use crate::harness::{assert_near, assert_shows, codes, number, polar, result, solved};
use crate::random_train::between;
use fastrand::Rng;
use std::f64::consts::PI;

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
            "let s = rectangle(width = 1 m, height = {aspect} m)
            show s.section_modulus -> m^3
            show s.J -> m^4"
        );
        assert_shows(&source, &[stress * aspect, stiffness * aspect], 2e-3);
    }
}

#[test]
fn a_round_ellipse_is_a_circle() {
    let source = "show ellipse(width = 2 m, height = 2 m).J -> m^4";
    assert_shows(source, &[polar(2.0, 0.0)], 1e-14);
}

#[test]
fn a_square_tapers_like_a_circle() {
    let source = "
        material m { G = 1 GPa }
        shaft s {
          segment A to B {
            length = 1 m
            section = square(side = 1 m)
            end_section = square(side = 2 m)
            material = m
          }
          support A fixed
          torque 1 kN*m at B
        }
        show AB.twist * m.G * square(side = 1 m).J / 1 kN*m -> m";
    assert_shows(source, &[7.0 / 24.0], 1e-12);
}

/// The height of a row of cells, in metres.
const HEIGHT: f64 = 0.1;

/// Rectangular cells side by side. Cell `i` lies between webs `i` and `i + 1`.
struct CellRow {
    widths: Vec<f64>,
    web_thicknesses: Vec<f64>,
    /// The thickness of the top and the base that follow each web.
    flange_thicknesses: Vec<f64>,
}

impl CellRow {
    fn random(rng: &mut Rng) -> Self {
        let cells = rng.usize(1..6);
        let widths = (0..cells).map(|_| between(rng, 0.05, 0.2)).collect();

        let mut web_thicknesses = Vec::new();
        let mut flange_thicknesses = Vec::new();
        for _ in 0..=cells {
            web_thicknesses.push(between(rng, 0.001, 0.004));
            flange_thicknesses.push(between(rng, 0.001, 0.004));
        }
        Self {
            widths,
            web_thicknesses,
            flange_thicknesses,
        }
    }

    /// Its points and walls, in a random order, with each wall in a random direction.
    fn statements(&self, rng: &mut Rng) -> String {
        let mut statements = Vec::new();
        for (index, &web) in self.web_thicknesses.iter().enumerate() {
            let x: f64 = self.widths[..index].iter().sum();
            statements.push(format!("point b{index} = ({x}, 0) m"));
            statements.push(format!("point t{index} = ({x}, {HEIGHT}) m"));

            let ends = [format!("b{index}"), format!("t{index}")];
            statements.push(wall(&format!("web{index}"), ends, web, rng));
            if index == self.widths.len() {
                break;
            }

            for (name, level) in [("top", 't'), ("base", 'b')] {
                let ends = [format!("{level}{index}"), format!("{level}{}", index + 1)];
                let thickness = self.flange_thicknesses[index];
                statements.push(wall(&format!("{name}{index}"), ends, thickness, rng));
            }
        }

        rng.shuffle(&mut statements);
        statements.join("\n")
    }

    /// ∮q/t ds round a cell, from the shear flows of all the cells.
    fn circulation(&self, cell: usize, flows: &[f64]) -> f64 {
        let own = flows[cell];
        let before = if cell == 0 { 0.0 } else { flows[cell - 1] };
        let after = flows.get(cell + 1).copied().unwrap_or(0.0);

        let flanges = 2.0 * own * self.widths[cell] / self.flange_thicknesses[cell];
        let first_web = (own - before) * HEIGHT / self.web_thicknesses[cell];
        let second_web = (own - after) * HEIGHT / self.web_thicknesses[cell + 1];
        flanges + first_web + second_web
    }
}

/// A wall between two points, written in either direction.
fn wall(name: &str, [one, other]: [String; 2], thickness: f64, rng: &mut Rng) -> String {
    let (from, to) = if rng.bool() {
        (one, other)
    } else {
        (other, one)
    };
    format!("wall {name}: {from} to {to} {{ t = {thickness} m }}")
}

#[test]
fn shear_flows_sum_to_the_torque_and_twist_every_cell_alike() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let row = CellRow::random(&mut rng);
        let statements = row.statements(&mut rng);
        let report = solved(&format!(
            "material m {{ G = 26 GPa }}
            section s {{
              {statements}
            }}
            shaft a {{
              segment A to B {{ section = s, material = m }}
              support A fixed
              torque 900 N*m at B
            }}"
        ));

        // A top wall bounds only its own cell, and so carries that cell's flow.
        let walls = &report["results"]["AB"];
        let flow_in_top = |cell| number(&walls[format!("top{cell}")]["shear_flow"]);
        let flows: Vec<_> = (0..row.widths.len()).map(flow_in_top).collect();

        let mut torque = 0.0;
        for (cell, width) in row.widths.iter().enumerate() {
            let twice_area = 2.0 * width * HEIGHT;
            torque += twice_area * flows[cell];

            let twist_rate = row.circulation(cell, &flows) / (twice_area * 26e9);
            assert_near(twist_rate, result(&report, "AB", "twist_rate"), 1e-10);
        }
        assert_near(torque, 900.0, 1e-11);
    }
}

#[test]
fn arcs_fins_and_materials() {
    let model = "
        material soft { G = 20 GPa }
        material hard { G = 80 GPa }
        section ring {
          point a = (50, 0) mm, point b = (-50, 0) mm, point c = (90, 0) mm, point top = (0, 50) mm
          wall upper: a to b { t = 2 mm, through = top }
          wall lower: a to b { t = 2 mm, through = (30, -40) mm, material = hard }
          wall fin: a to c { t = 3 mm }
        }
        shaft s {
          segment A to B { section = ring, material = soft }
          support A fixed
          torque 1 N*m at B
        }";

    // The ring has GJ = 4A² / Σ(b/Gt), and the fin adds Gbt³/3.
    let enclosed = PI * 0.0025;
    let half_ring = PI * 0.05;
    let ring = 4.0 * enclosed * enclosed / (half_ring / 0.002 * (1.0 / 20e9 + 1.0 / 80e9));
    let rigidity = ring + 20e9 * 0.04 * 0.003f64.powi(3) / 3.0;

    let source = format!("{model}\nshow AB.GJ -> N*m^2\nshow AB.fin.stress -> Pa");
    assert_shows(&source, &[rigidity, 20e9 * 0.003 / rigidity], 1e-12);
    assert_eq!(codes(&format!("{model}\nshow AB.J")), ["E407"]);
}
