//! Writes a random train as a `.tor` file.

use super::{Drive, Segment, Support, Train};
use crate::harness::POUND;
use fastrand::Rng;

const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;

struct Unit {
    symbol: &'static str,
    /// Its size in SI units.
    size: f64,
}

impl Unit {
    const fn new(symbol: &'static str, size: f64) -> Self {
        Self { symbol, size }
    }

    /// Writes an SI value in this unit, to its last digit.
    fn write(&self, value: f64) -> String {
        format!("{:e} {}", value / self.size, self.symbol)
    }
}

/// The units in which a file is written.
struct Units {
    length: Unit,
    modulus: Unit,
    torque: Unit,
    intensity: Unit,
    stiffness: Unit,
}

const SI: Units = Units {
    length: Unit::new("m", 1.0),
    modulus: Unit::new("Pa", 1.0),
    torque: Unit::new("N*m", 1.0),
    intensity: Unit::new("N*m/m", 1.0),
    stiffness: Unit::new("N*m/rad", 1.0),
};

const US: Units = Units {
    length: Unit::new("in", INCH),
    modulus: Unit::new("psi", POUND / (INCH * INCH)),
    torque: Unit::new("lb*ft", POUND * FOOT),
    intensity: Unit::new("lb*in/in", POUND),
    stiffness: Unit::new("lb*ft/rad", POUND * FOOT),
};

impl Segment {
    fn statement(&self, index: usize, units: &Units) -> String {
        let [from, to] = self.ends;
        let length = units.length.write(self.length);
        let bore = units.length.write(self.bore);
        let [start, end] = self.diameters.map(|diameter| units.length.write(diameter));
        format!(
            "segment s{index}: n{from} to n{to} {{ length = {length}, material = m{index}, \
             section = hollow(d = {start}, bore = {bore}), \
             end_section = hollow(d = {end}, bore = {bore}) }}"
        )
    }

    fn load_statement(&self, index: usize, units: &Units) -> String {
        let [start, end] = self
            .intensities
            .map(|intensity| units.intensity.write(intensity));
        format!("torque {start} to {end} along s{index}")
    }
}

impl Support {
    fn statement(&self, units: &Units) -> String {
        let Self {
            station,
            stiffness,
            slack,
            rotation,
        } = *self;
        let angles = format!("slack = {slack:e} rad, rotation = {rotation:e} rad");
        let Some(stiffness) = stiffness else {
            return format!("support n{station} fixed {{ {angles} }}");
        };

        let stiffness = units.stiffness.write(stiffness);
        format!("support n{station} elastic {{ stiffness = {stiffness}, {angles} }}")
    }
}

impl Drive {
    fn statement(&self, index: usize, units: &Units) -> String {
        let keyword = if self.is_belt { "belt" } else { "gears" };
        let [from, to] = self.ends;
        let [first, second] = self.radii.map(|radius| units.length.write(radius));
        format!("{keyword} g{index}: n{from} to n{to} {{ radii = ({first}, {second}) }}")
    }
}

impl Train {
    /// The file, in SI units.
    pub fn text(&self) -> String {
        self.write(&SI, |_| {})
    }

    /// The same file in US units, with its statements in a random order.
    pub fn shuffled_us_text(&self, rng: &mut Rng) -> String {
        self.write(&US, |statements| rng.shuffle(statements))
    }

    /// `reorder` is given the statements of each shaft, and then those of the file.
    fn write(&self, units: &Units, mut reorder: impl FnMut(&mut [String])) -> String {
        let mut file = Vec::new();
        for (index, segment) in self.segments.iter().enumerate() {
            let modulus = units.modulus.write(segment.modulus);
            file.push(format!(
                "material m{index} {{ G = {modulus}, {} }}",
                self.material
            ));
        }
        for (index, drive) in self.drives.iter().enumerate() {
            file.push(drive.statement(index, units));
        }

        for (index, mut block) in self.shaft_blocks(units).into_iter().enumerate() {
            reorder(&mut block);
            file.push(format!("shaft shaft{index} {{\n{}\n}}", block.join("\n")));
        }

        reorder(&mut file);
        file.join("\n") + "\n"
    }

    /// The statements inside each shaft.
    fn shaft_blocks(&self, units: &Units) -> Vec<Vec<String>> {
        let mut blocks = vec![Vec::new(); self.shaft_count()];
        let mut add = |station: usize, statement| blocks[self.shaft_of[station]].push(statement);

        for (index, segment) in self.segments.iter().enumerate() {
            let [from, _] = segment.ends;
            add(from, segment.statement(index, units));
            add(from, segment.load_statement(index, units));
        }
        for support in &self.supports {
            add(support.station, support.statement(units));
        }
        for (station, &torque) in self.torques.iter().enumerate() {
            add(
                station,
                format!("torque {} at n{station}", units.torque.write(torque)),
            );
        }
        blocks
    }
}
