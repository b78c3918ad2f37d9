//! What textbooks call the properties and results, and what to say of those that have no twin here.

use super::Part;

type Words = &'static [&'static str];
/// What people write, and what they may mean by it.
type Synonyms = (Words, Words);
/// The parts, what people write in them, and the advice.
type Note = (&'static [Part], Words, &'static str);

/// Words that people write, and the properties that they may stand for, likeliest first.
#[rustfmt::skip]
const PROPERTIES: &[Synonyms] = &[
    (&["L", "l", "len", "span"], &["length"]),
    (&["diameter", "dia", "diam", "D"], &["d", "diameters", "mean_diameter", "circle"]),
    (&["diameter", "dia", "diam", "d", "dw", "d_wire", "wire_d", "wire_diameter", "wire_dia"], &["wire", "mean_diameter"]),
    (&["Dm", "dm", "D_mean", "mean", "mean_d", "coil_diameter", "coil"], &["mean_diameter"]),
    (&["od", "OD", "outer", "outside", "d_o", "do", "Do", "D_o", "d_out", "d_outer", "outer_d", "outer_diameter", "outside_diameter", "bolt_diameter", "rivet_diameter"], &["d"]),
    (&["id", "ID", "inner", "inside", "d_i", "di", "Di", "D_i", "d_in", "d_inner", "inner_d", "inner_diameter", "inside_diameter"], &["bore"]),
    (&["radius", "r", "R"], &["r", "radii", "radius", "mean_radius", "circle_radius"]),
    (&["Rm", "coil_radius"], &["mean_radius"]),
    (&["ro", "r_o", "Ro", "outer_radius", "c"], &["r"]),
    (&["ri", "r_i", "Ri", "inner_radius"], &["bore_radius"]),
    (&["ratio", "diameter_ratio"], &["bore_ratio"]),
    (&["thickness", "wall", "wall_thickness"], &["t"]),
    (&["b", "w", "breadth", "bf"], &["width", "side"]),
    (&["h", "height", "depth"], &["height", "depth"]),
    (&["a", "s", "size", "width"], &["side", "height"]),
    (&["tf", "flange"], &["t_flange"]),
    (&["tw", "web"], &["t_web"]),
    (&["area", "Am", "A_m", "mean_area", "enclosed_area"], &["enclosed"]),
    (&["vertices", "corners", "points", "at", "coordinates"], &["points", "positions"]),
    (&["fillet", "fillet_radius"], &["radius"]),
    (&["Kt", "Kts", "kt", "factor"], &["K"]),
    (&["n", "N", "Na", "number", "turns", "active_coils", "active_turns", "bolts"], &["coils", "count", "teeth"]),
    (&["rpm", "n", "N", "omega", "ω", "f", "frequency"], &["speed"]),
    (&["z"], &["teeth"]),
    (&["k", "K", "rate", "spring_rate", "constant"], &["stiffness"]),
    (&["pcd", "PCD", "bolt_circle", "pitch_circle", "circle_diameter"], &["circle"]),
    (&["backlash", "clearance", "gap", "play"], &["slack", "gap"]),
    (&["T", "moment", "load"], &["torque"]),
    (&["M", "moment", "bending_moment"], &["bending"]),
    (&["thrust", "tension", "axial_force"], &["axial"]),
    (&["mat"], &["material"]),
    (&["shape", "profile", "cross_section"], &["section"]),
    (&["section_end", "taper", "taper_to"], &["end_section"]),
    (&["tau_y", "tau_Y", "tau_yield", "Ssy", "yield_shear"], &["shear_yield"]),
    (&["tau", "tau_max", "tau_allow", "tau_all", "tau_allowable", "allow", "allowable_shear", "allowable_stress", "max_shear", "max_stress", "permissible", "limit"], &["allowable"]),
    (&["sigma_allow", "allowable_tension", "allowable_tensile"], &["allowable_normal"]),
    (&["nu", "ν", "v", "poissons_ratio", "poisson_ratio"], &["poisson"]),
    (&["shear_modulus", "rigidity", "modulus_of_rigidity", "C"], &["G"]),
    (&["young", "youngs_modulus", "elastic_modulus"], &["E"]),
    (&["rho", "ρ"], &["density"]),
];

/// The same for results.
#[rustfmt::skip]
const RESULTS: &[Synonyms] = &[
    (&["angle", "twist", "rotation", "angle_of_twist", "twist_angle", "phi", "theta", "φ", "θ"], &["twist", "rotation"]),
    (&["tau", "τ", "tau_max", "shear", "shear_stress", "max_stress", "max_shear", "max_shear_stress", "stress_max", "peak_stress"], &["stress"]),
    (&["gamma", "shear_strain", "max_strain"], &["strain"]),
    (&["T", "moment", "max_torque", "internal_torque"], &["torque"]),
    (&["reaction_torque"], &["reaction"]),
    (&["k", "rate", "constant", "spring_rate", "torsional_stiffness"], &["stiffness"]),
    (&["delta", "extension", "elongation", "compression", "displacement"], &["deflection"]),
    (&["load", "F"], &["force"]),
    (&["U", "strain_energy"], &["energy"]),
    (&["Ip", "polar", "polar_moment", "torsion_constant"], &["J"]),
    (&["Z", "Zp", "polar_modulus"], &["section_modulus"]),
    (&["rigidity"], &["GJ"]),
    (&["rpm", "omega"], &["speed"]),
    (&["q"], &["shear_flow"]),
    (&["sigma", "normal_stress", "tensile_stress", "principal_stress"], &["principal"]),
    (&["elastic_core", "elastic_radius", "core"], &["core_radius"]),
    (&["residual_twist", "residual_rotation", "permanent_set"], &["permanent_twist", "permanent_rotation"]),
    (&["wahl", "wahl_factor"], &["factor"]),
];

/// Words that no renaming mends, in the parts where that is so, and what to do.
#[rustfmt::skip]
const NOTES: &[Note] = &[
    (&[Part::Spring], &["od", "OD", "outer_diameter", "outside_diameter", "id", "ID", "inner_diameter"],
     "give `mean_diameter`: the outside diameter less `wire`, or the inside one plus `wire`"),
    (&[Part::Spring], &["index", "C"], "give `mean_diameter`, which is the index times `wire`"),
    (&[Part::Spring], &["deflection"],
     "load it with `force P on coil`, and ask `solve P: N where coil.deflection == 20 mm`"),
    (&[Part::Ellipse], &["a", "b"], "give the full `width` and `height`, which are twice the semi-axes"),
    (&[Part::Fixed], &["stiffness", "k", "spring"], "a support that gives way is `elastic`, not `fixed`"),
    (&[Part::Gears, Part::Belt], &["z1", "z2", "N1", "N2", "n1", "n2", "r1", "r2", "d1", "d2", "driver", "driven"],
     "give both wheels as a pair, like `teeth = (20, 60)` or `radii = (50 mm, 150 mm)`"),
    (&[Part::Segment], &["diameter", "radius"], "a size belongs to the section, as in `AB.section.d`"),
    (&[Part::Coupling], &["misfit", "misalignment", "offset", "preload", "angle"],
     "leave it out, and turn one wall by that angle: `support A fixed { rotation = 2 deg }`"),
    (&[Part::Material], &["safety_factor", "factor_of_safety", "FS", "fos", "ultimate", "strength"],
     "give the shear strength over the factor of safety, like `allowable = 150 MPa / 2.5`"),
    (&[Part::Shaft], &["length", "L"],
     "a length belongs to a segment: `segment A to B { length = 1 m }`"),
    (&[Part::Shaft, Part::Segment], &["J"],
     "J belongs to a section: `section = custom(J = 2e6 mm^4, section_modulus = 6e4 mm^3)`"),
    (&[Part::Shaft, Part::Segment], &["torque", "T"],
     "a torque is a line in the shaft, like `torque 400 N*m at B`; \
      a segment's result is `AB.torque`"),
    (&[Part::Segment], &["speed", "rpm"], "a speed belongs to the shaft, outside the segment's braces"),
    (&[Part::Shaft, Part::Segment], &["weight"],
     "ask for `mass`, which needs a `density`; a weight is `AB.mass * 9.81 m/s^2`"),
    (&[Part::Segment], &["residual_stress"],
     "it varies with the radius: ask for `residual_stress_at(20 mm)`, with `analysis plastic`"),
    (&[Part::Segment], &["plastic_depth", "yield_depth"],
     "take `core_radius` from the outside radius, like `50 mm - AB.core_radius`, \
      with `analysis plastic`"),
    (&[Part::Section, Part::Segment, Part::Shaft], &["capacity", "allowable_torque", "strength"],
     "a section carries its `section_modulus` times the allowable stress, \
      like `solid(d = 40 mm).section_modulus * steel.allowable`"),
    (&[Part::Segment, Part::Shaft], &["safety_factor", "factor_of_safety"],
     "divide the strength by the stress, like `steel.shear_yield / AB.stress`"),
    (&[Part::Station], &["torque"],
     "ask for `reaction` at a support, `load` for what is applied here, or a segment's `torque`"),
];

impl Part {
    /// The properties of this part that a word may stand for, likeliest first.
    pub fn properties_meant_by(self, word: &str) -> impl Iterator<Item = &'static str> {
        meanings(PROPERTIES, word).filter(move |meant| self.property(meant).is_some())
    }

    /// The result of this part that a word stands for.
    pub fn result_meant_by(self, word: &str) -> Option<&'static str> {
        meanings(RESULTS, word).find(|meant| self.result(meant).is_some())
    }

    /// What to do in place of a property or a result that this part does not have.
    pub fn note_on(self, word: &str) -> Option<&'static str> {
        let mut notes = NOTES.iter();
        let (_, _, note) =
            notes.find(|(parts, words, _)| parts.contains(&self) && words.contains(&word))?;
        Some(note)
    }
}

fn meanings(table: &'static [Synonyms], word: &str) -> impl Iterator<Item = &'static str> {
    let rows = table.iter().filter(move |(words, _)| words.contains(&word));
    rows.flat_map(|(_, meant)| meant.iter().copied())
}
