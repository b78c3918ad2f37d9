//! Thin-walled sections: any mix of closed cells and open fins.
//!
//! Closed walls follow Bredt: the stress is uniform through the thickness, and round each cell
//! ∮ q/(Gt) ds = 2Aθ′. Each open wall adds bt³/3, with a stress of Gθ′t. Corners are not stress raisers here.

use crate::mechanics::error::{Invalid, positive};
use crate::mechanics::geometry::{Curve, Point};
use crate::mechanics::network::{self, GROUND, Law, Link, Stiffness};
use crate::mechanics::{Material, Missing, TorsionConstant, si};
use uom::si::f64::{Area, Length, Pressure, Torque};

/// Rounded sizes may make a cell's perimeter this much too short for its area.
const PERIMETER_TOLERANCE: f64 = 0.01;

/// A wall of constant thickness.
#[derive(Clone, Debug)]
pub struct Wall {
    pub(crate) length: Length,
    pub(crate) thickness: Length,
    /// The cells on its left and right. An open wall has the same on both sides.
    pub(crate) cells: [Option<usize>; 2],
    pub(crate) material: Option<Material>,
    /// Its mid-line, if it was drawn.
    pub(crate) path: Option<Curve>,
}

impl Wall {
    /// An open wall, by the length of its mid-line.
    pub fn new(length: Length, thickness: Length) -> Result<Self, Invalid> {
        positive(length.value, "wall's length")?;
        positive(thickness.value, "wall's thickness")?;
        Ok(Self {
            length,
            thickness,
            cells: [None; 2],
            material: None,
            path: None,
        })
    }

    /// Makes it bound a cell, or part two. Cells are numbered from 0.
    pub fn bounding(self, cell: usize, other: Option<usize>) -> Self {
        Self {
            cells: [Some(cell), other],
            ..self
        }
    }

    /// Gives it a material of its own, in place of its segment's.
    pub fn with_material(self, material: Material) -> Self {
        Self {
            material: Some(material),
            ..self
        }
    }

    pub(crate) fn is_open(&self) -> bool {
        self.cells[0] == self.cells[1]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Thin {
    pub walls: Vec<Wall>,
    /// The area inside each cell's mid-line.
    pub cells: Vec<Area>,
    /// Each wall's G over the first wall's; absent until every wall's material is known.
    pub moduli: Option<Vec<f64>>,
    /// The shear flow in each cell and each wall, per Gθ′ of the first wall.
    cell_flows: Vec<f64>,
    wall_flows: Vec<f64>,
    /// GJ over the first wall's G.
    pub torsion_constant: TorsionConstant,
}

impl Thin {
    pub fn new(cells: Vec<Area>, walls: Vec<Wall>) -> Result<Self, Invalid> {
        let mut perimeters = vec![0.0; cells.len()];
        let mut joined = petgraph::unionfind::UnionFind::new(cells.len() + 1);
        for wall in walls.iter().filter(|wall| !wall.is_open()) {
            for &cell in wall.cells.iter().flatten() {
                *perimeters.get_mut(cell).ok_or(Invalid::OpenCell(cell))? += wall.length.value;
            }
            joined.union(
                wall.cells[0].unwrap_or(cells.len()),
                wall.cells[1].unwrap_or(cells.len()),
            );
        }
        for (cell, (area, perimeter)) in cells.iter().zip(perimeters).enumerate() {
            let circle =
                (4.0 * std::f64::consts::PI * positive(area.value, "enclosed area")?).sqrt();
            if !joined.equiv(cell, cells.len()) {
                return Err(Invalid::OpenCell(cell));
            }
            if perimeter < circle * (1.0 - PERIMETER_TOLERANCE) {
                return Err(Invalid::ShortPerimeter {
                    cell,
                    perimeter: si(perimeter),
                    least: si(circle),
                });
            }
        }
        positive(walls.len() as f64, "number of walls")?;
        Ok(Self::solved(cells, walls))
    }

    /// The cells' equations are those of a network: flows for rotations, and L/Gt for stiffness.
    pub(super) fn solved(cells: Vec<Area>, walls: Vec<Wall>) -> Self {
        let moduli = moduli(&walls);
        let modulus = |wall: usize| moduli.as_ref().map_or(1.0, |moduli| moduli[wall]);
        let resistance =
            |wall: usize| (walls[wall].length / walls[wall].thickness).value / modulus(wall);
        let link = |wall: usize| {
            let [left, right] = walls[wall].cells.map(|cell| cell.unwrap_or(GROUND));
            Link::between(
                right,
                left,
                Law::Elastic(Stiffness::known(resistance(wall))),
            )
        };
        let loads: Vec<_> = cells.iter().map(|area| 2.0 * area.value).collect();
        let response =
            network::solve_linear(&(0..walls.len()).map(link).collect::<Vec<_>>(), &loads)
                .unwrap_or_default();
        let wall_flows = response
            .forces
            .iter()
            .enumerate()
            .map(|(wall, force)| force / resistance(wall))
            .collect();
        let closed: f64 = loads
            .iter()
            .zip(&response.rotations)
            .map(|(twice_area, flow)| twice_area * flow)
            .sum();
        let open = walls
            .iter()
            .enumerate()
            .filter(|(_, wall)| wall.is_open())
            .map(|(index, wall)| {
                modulus(index) * wall.length.value * wall.thickness.value.powi(3) / 3.0
            });
        Self {
            torsion_constant: si(closed + open.sum::<f64>()),
            cell_flows: response.rotations,
            wall_flows,
            moduli,
            walls,
            cells,
        }
    }

    /// The section with a segment's material in every wall that has none.
    pub fn made_of(&self, material: &Material) -> Self {
        let filled = |wall: &Wall| Wall {
            material: wall.material.clone().or_else(|| Some(material.clone())),
            ..wall.clone()
        };
        Self::solved(self.cells.clone(), self.walls.iter().map(filled).collect())
    }

    pub fn has_wall_materials(&self) -> bool {
        self.walls.iter().any(|wall| wall.material.is_some())
    }

    pub fn is_of_one_material(&self) -> bool {
        self.moduli
            .as_ref()
            .is_some_and(|moduli| moduli.iter().all(|ratio| *ratio == 1.0))
    }

    pub fn area(&self) -> Area {
        self.walls
            .iter()
            .map(|wall| wall.length * wall.thickness)
            .sum()
    }

    pub fn modulus_ratio(&self, wall: usize) -> Result<f64, Missing> {
        Ok(self.moduli.as_ref().ok_or(Missing::WallModulus)?[wall])
    }

    /// The flow along a wall from its start to its end, under a torque. An open wall has none.
    pub fn wall_flow(&self, wall: usize, torque: Torque) -> f64 {
        self.wall_flows[wall] * (torque / self.torsion_constant).value
    }

    /// The flow anticlockwise round a cell, under a torque.
    pub fn cell_flow(&self, cell: usize, torque: Torque) -> f64 {
        self.cell_flows[cell] * (torque / self.torsion_constant).value
    }

    pub fn wall_stress(&self, wall: usize, torque: Torque) -> Result<Pressure, Missing> {
        let (ratio, thickness) = (self.modulus_ratio(wall)?, self.walls[wall].thickness);
        Ok(if self.walls[wall].is_open() {
            torque.abs() * thickness * ratio / self.torsion_constant
        } else {
            si(self.wall_flow(wall, torque).abs() / thickness.value)
        })
    }

    /// The most stressed wall; of several, the first.
    pub fn peak_wall(&self) -> usize {
        let stress = |wall: usize| {
            self.wall_stress(wall, si(1.0))
                .map_or(0.0, |stress| stress.value)
        };
        (0..self.walls.len()).fold(0, |best, wall| {
            if stress(wall) > stress(best) * (1.0 + 1e-12) {
                wall
            } else {
                best
            }
        })
    }

    /// A closed wall that is thicker than a fifth of its cell's least width, with that width.
    pub fn thick_wall(&self) -> Option<(usize, Length)> {
        let mut around = vec![Vec::new(); self.cells.len()];
        for (index, wall) in self
            .walls
            .iter()
            .enumerate()
            .filter(|(_, wall)| !wall.is_open())
        {
            wall.cells
                .iter()
                .flatten()
                .for_each(|&cell| around[cell].push(index));
        }
        around.iter().zip(&self.cells).find_map(|(walls, area)| {
            let width: Length = si(least_width(
                walls.iter().map(|&wall| &self.walls[wall]),
                area.value,
            ));
            walls
                .iter()
                .find(|&&wall| self.walls[wall].thickness * 5.0 > width * (1.0 + 1e-9))
                .map(|&wall| (wall, width))
        })
    }
}

fn moduli(walls: &[Wall]) -> Option<Vec<f64>> {
    let identity = |wall: &Wall| wall.material.as_ref().map(|material| material.identity);
    if walls
        .iter()
        .all(|wall| identity(wall) == identity(&walls[0]))
    {
        return Some(vec![1.0; walls.len()]);
    }
    let modulus = |wall: &Wall| wall.material.as_ref()?.shear_modulus();
    walls
        .iter()
        .map(|wall| Some((modulus(wall)? / modulus(&walls[0])?).value))
        .collect()
}

/// Across the mid-line as drawn; or else that of the rectangle, or circle, of the same area and perimeter.
fn least_width<'a>(walls: impl Iterator<Item = &'a Wall> + Clone, area: f64) -> f64 {
    let points: Vec<_> = walls
        .clone()
        .filter_map(|wall| wall.path)
        .flat_map(|path| path.points(0.05))
        .collect();
    if points.is_empty() {
        let quarter = walls.map(|wall| wall.length.value).sum::<f64>() / 4.0;
        return if quarter * quarter > area {
            area / (quarter + (quarter * quarter - area).sqrt())
        } else {
            area / quarter
        };
    }
    let across = |direction: Point| {
        let offsets = points.iter().map(|point| direction.perp(point));
        offsets.clone().fold(f64::NEG_INFINITY, f64::max) - offsets.fold(f64::INFINITY, f64::min)
    };
    let chords = points
        .windows(2)
        .step_by(points.len().div_ceil(500))
        .filter_map(|pair| (pair[1] - pair[0]).try_normalize(1e-9 * area.sqrt()));
    chords.map(across).fold(f64::INFINITY, f64::min)
}

/// A rectangular tube, by its mid-line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tube {
    /// Width and height.
    pub sides: [Length; 2],
    /// Of the top and bottom, and of the sides.
    pub thicknesses: [Length; 2],
}

impl Tube {
    pub fn torsion_constant(self) -> TorsionConstant {
        let ([width, height], [flange, web]) = (self.sides, self.thicknesses);
        width * height * width * height * 2.0 / (width / flange + height / web)
    }

    /// Its walls are the bottom flange, the right web, the top flange and the left web.
    pub fn thin(self) -> Thin {
        let [width, height] = self.sides.map(|side| side.value);
        let corners = [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)]
            .map(|(x, y)| Point::new(x, y));
        let wall = |side: usize| Wall {
            length: self.sides[side % 2],
            thickness: self.thicknesses[side % 2],
            cells: [Some(0), None],
            material: None,
            path: Some(Curve::line(corners[side], corners[(side + 1) % 4])),
        };
        Thin::solved(
            vec![self.sides[0] * self.sides[1]],
            (0..4).map(wall).collect(),
        )
    }
}
