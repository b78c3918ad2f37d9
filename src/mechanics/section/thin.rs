//! Thin-walled sections: any mix of closed cells and open fins.
//!
//! Closed walls follow Bredt: the stress is uniform through the thickness, and round each cell
//! ∮ q/(Gt) ds = 2Aθ′. Each open wall adds bt³/3 to J, and has a stress of Gθ′t.
//!
//! The section is linearly elastic and free to warp. A closed wall should be thinner than a fifth
//! of its cell's least width, and an open one much longer than it is thick. The rise of stress at
//! corners is ignored.

use crate::mechanics::error::{Invalid, positive};
use crate::mechanics::geometry::Curve;
use crate::mechanics::network::{self, GROUND, Law, Link, Stiffness};
use crate::mechanics::{Material, Missing, TorsionConstant, si};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use std::f64::consts::PI;
use std::iter::zip;
use uom::si::f64::{Area, Length, Pressure, Torque, Volume};

/// Rounded sizes may make a cell's perimeter this much too short for its area.
const PERIMETER_TOLERANCE: f64 = 0.01;
/// Stresses that differ by less than this part are equal but for rounding.
const STRESS_TIE: f64 = 1e-12;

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

    /// Makes it a wall of `cell`, with the `other` cell or the outside beyond it. Cells are
    /// numbered from 0.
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

    /// Whether it is a fin, which bounds no cell and so carries no shear flow.
    pub(crate) fn is_open(&self) -> bool {
        let [left, right] = self.cells;
        left == right
    }
}

/// A thin-walled section, with its shear flows solved.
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
    /// Checks that the walls can enclose the cells, and solves the section.
    pub fn new(cells: Vec<Area>, walls: Vec<Wall>) -> Result<Self, Invalid> {
        check_cells(&cells, &walls)?;
        if walls.is_empty() {
            return Err(Invalid::NotPositive("number of walls"));
        }
        Ok(Self::solved(cells, walls))
    }

    /// Solves Bredt's equations, one for each cell, for a section that is known to be sound.
    ///
    /// They have the form of a network of springs, so the network solver is used. Each cell is a
    /// node, whose rotation is its flow and whose load is 2A. The outside is the ground, and each
    /// wall is a spring of stiffness b/(Gt) between the cells on its two sides.
    pub(super) fn solved(cells: Vec<Area>, walls: Vec<Wall>) -> Self {
        // Where the moduli are not known, the walls are solved as if they were of one material.
        let moduli = modulus_ratios(&walls);
        let modulus = |wall: usize| moduli.as_ref().map_or(1.0, |moduli| moduli[wall]);

        let mut resistances = Vec::with_capacity(walls.len());
        let mut links = Vec::with_capacity(walls.len());
        for (index, wall) in walls.iter().enumerate() {
            let resistance = (wall.length / wall.thickness).value / modulus(index);
            let [left, right] = wall.cells.map(|cell| cell.unwrap_or(GROUND));
            let law = Law::Elastic(Stiffness::known(resistance));
            links.push(Link::between(right, left, law));
            resistances.push(resistance);
        }

        let twice_areas: Vec<_> = cells.iter().map(|area| 2.0 * area.value).collect();
        let response = network::solve_linear(&links, &twice_areas).unwrap_or_default();
        let cell_flows = response.rotations;
        let wall_flows = zip(&response.forces, resistances)
            .map(|(force, resistance)| force / resistance)
            .collect();

        // Each cell carries a torque of 2Aq, and each open wall one of Gθ′·bt³/3.
        let from_cells: f64 = zip(&twice_areas, &cell_flows)
            .map(|(twice_area, flow)| twice_area * flow)
            .sum();
        let mut from_open_walls = 0.0;
        for (index, wall) in walls.iter().enumerate() {
            if wall.is_open() {
                from_open_walls +=
                    modulus(index) * wall.length.value * wall.thickness.value.powi(3) / 3.0;
            }
        }

        Self {
            walls,
            cells,
            moduli,
            cell_flows,
            wall_flows,
            torsion_constant: si(from_cells + from_open_walls),
        }
    }

    /// The section with a segment's material in every wall that has none.
    pub fn made_of(&self, material: &Material) -> Self {
        let mut walls = self.walls.clone();
        for wall in &mut walls {
            if wall.material.is_none() {
                wall.material = Some(material.clone());
            }
        }
        Self::solved(self.cells.clone(), walls)
    }

    pub fn has_wall_materials(&self) -> bool {
        self.walls.iter().any(|wall| wall.material.is_some())
    }

    /// Whether all the walls are known to have the same G, so that the section has a J.
    pub fn is_of_one_material(&self) -> bool {
        self.moduli
            .as_ref()
            .is_some_and(|moduli| moduli.iter().all(|ratio| *ratio == 1.0))
    }

    /// The area of material, as the sum of each wall's length times its thickness.
    pub fn area(&self) -> Area {
        self.walls
            .iter()
            .map(|wall| wall.length * wall.thickness)
            .sum()
    }

    /// A wall's G over the first wall's.
    pub fn modulus_ratio(&self, wall: usize) -> Result<f64, Missing> {
        let ratios = self.moduli.as_ref().ok_or(Missing::WallModulus)?;
        Ok(ratios[wall])
    }

    /// The flow along a wall from its start to its end, under a torque. An open wall has none.
    pub fn wall_flow(&self, wall: usize, torque: Torque) -> f64 {
        self.wall_flows[wall] * (torque / self.torsion_constant).value
    }

    /// The flow anticlockwise round a cell, under a torque.
    pub fn cell_flow(&self, cell: usize, torque: Torque) -> f64 {
        self.cell_flows[cell] * (torque / self.torsion_constant).value
    }

    /// The size of a wall's stress: Gθ′t at the surface of an open wall, and q/t in a closed one.
    pub fn wall_stress(&self, wall: usize, torque: Torque) -> Result<Pressure, Missing> {
        let modulus_ratio = self.modulus_ratio(wall)?;
        let thickness = self.walls[wall].thickness;

        if self.walls[wall].is_open() {
            Ok(torque.abs() * thickness * modulus_ratio / self.torsion_constant)
        } else {
            Ok(si(self.wall_flow(wall, torque).abs() / thickness.value))
        }
    }

    /// The most stressed wall; of several, the first.
    pub fn peak_wall(&self) -> usize {
        let stress = |wall: usize| self.wall_stress(wall, si(1.0)).unwrap_or_default();

        let mut peak = 0;
        for wall in 1..self.walls.len() {
            if stress(wall) > stress(peak) * (1.0 + STRESS_TIE) {
                peak = wall;
            }
        }
        peak
    }

    /// Torque per stress in the most stressed wall.
    pub fn section_modulus(&self) -> Result<Volume, Missing> {
        let under_unit_torque = self.wall_stress(self.peak_wall(), si(1.0))?;
        Ok(si(1.0 / under_unit_torque.value))
    }
}

/// Each cell must have an area, be closed off from the outside, and have walls long enough to go
/// round it.
fn check_cells(cells: &[Area], walls: &[Wall]) -> Result<(), Invalid> {
    let outside = cells.len();
    let mut perimeters = vec![0.0; cells.len()];
    let mut neighbours = UnionFind::new(cells.len() + 1);
    for wall in walls.iter().filter(|wall| !wall.is_open()) {
        for &cell in wall.cells.iter().flatten() {
            let perimeter = perimeters.get_mut(cell).ok_or(Invalid::OpenCell(cell))?;
            *perimeter += wall.length.value;
        }
        let [left, right] = wall.cells.map(|cell| cell.unwrap_or(outside));
        neighbours.union(left, right);
    }

    for (cell, (area, perimeter)) in zip(cells, perimeters).enumerate() {
        let area = positive(area.value, "enclosed area")?;

        // Crossing one wall after another must lead from the cell to the outside.
        if !neighbours.equiv(cell, outside) {
            return Err(Invalid::OpenCell(cell));
        }

        // No shape encloses an area with less perimeter than a circle does.
        let circumference = (4.0 * PI * area).sqrt();
        if perimeter < circumference * (1.0 - PERIMETER_TOLERANCE) {
            return Err(Invalid::ShortPerimeter {
                cell,
                perimeter: si(perimeter),
                least: si(circumference),
            });
        }
    }
    Ok(())
}

/// Each wall's G over the first wall's. Walls that are all of one material need no G for this.
fn modulus_ratios(walls: &[Wall]) -> Option<Vec<f64>> {
    let identity = |wall: &Wall| wall.material.as_ref().map(|material| material.identity);
    if walls.iter().map(identity).all_equal() {
        return Some(vec![1.0; walls.len()]);
    }

    let modulus = |wall: &Wall| wall.material.as_ref()?.shear_modulus();
    let first = modulus(&walls[0])?;
    walls
        .iter()
        .map(|wall| Some((modulus(wall)? / first).value))
        .collect()
}
