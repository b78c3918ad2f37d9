//! Warns of a material that cannot be: most often one with a value in the wrong unit.
//!
//! Rubber, foam and wood exist, so some values are wrong only for a metal. A material is taken for a
//! metal unless its density or its name says otherwise. All values here are in SI units.

use crate::catalog::Key;
use crate::check::{Body, NodeId, Properties, TermKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::{MaterialValue, Scope, Value, size};
use crate::units::Kind;
use std::iter;
use std::ops::Range;

/// G, from the softest rubber to diamond.
const SHEAR_MODULI: Range<f64> = 1e5..6e11;
/// G of the metals, from magnesium to tungsten.
const METAL_MODULI: Range<f64> = 15e9..170e9;
/// The slip of MPa for GPa, or of psi for ksi.
const UNIT_SLIP: f64 = 1e3;
/// The softest foam has this G.
const LEAST_FOAM_MODULUS: f64 = 1e3;
/// Whatever is as dense as a metal has at least this G. Lead has five times as much.
const LEAST_DENSE_MODULUS: f64 = 1e9;
/// E over G for a typical metal.
const TYPICAL_MODULUS_RATIO: f64 = 2.6;
/// E over G for the common metals, within which an E added to a base agrees with its G.
const METAL_MODULUS_RATIOS: Range<f64> = 2.3..2.9;
/// E over G, with room to spare round the 2 to 3 of an isotropic material.
const ISOTROPIC_MODULUS_RATIOS: Range<f64> = 1.7..4.0;
/// E over G for wood and fibre composites is below this.
const GREATEST_MODULUS_RATIO: f64 = 100.0;

/// From a weak foam to beyond the strongest fibre.
const STRENGTHS: Range<f64> = 1e3..1e10;
/// The stresses to which metals are worked.
const METAL_STRENGTHS: Range<f64> = 3e6..3e9;
/// No metal is given less: it is about 30 psi.
const LEAST_METAL_STRENGTH: f64 = 2e5;
/// Strength over G. Metals and hard plastics lie well inside.
const ELASTIC_STRAINS: Range<f64> = 5e-6..0.1;
/// A rubber may be stronger than its modulus, but no stronger than this.
const GREATEST_RUBBER_STRENGTH: f64 = 5e7;
/// Keeps an allowable that equals the yield stress from exceeding it through rounding.
const ROUNDING: f64 = 1e-9;

/// From an aerogel to osmium.
const DENSITIES: Range<f64> = 1.0..23e3;
/// Only a foam is lighter. A metal's density in g/cm³ is a smaller number than this.
const LEAST_SOLID_DENSITY: f64 = 25.0;
/// Plastics, rubber and wood are lighter than this, and aluminium is heavier.
const LEAST_METAL_DENSITY: f64 = 2500.0;

/// Parts of a name which say that a material is no metal.
const NON_METALS: [&str; 20] = [
    "rubber",
    "elastomer",
    "silicone",
    "neoprene",
    "urethane",
    "foam",
    "cork",
    "plastic",
    "poly",
    "nylon",
    "ptfe",
    "ldpe",
    "soft",
    "wood",
    "timber",
    "balsa",
    "composite",
    "frp",
    "fibre",
    "fiber",
];
/// The names of this many bases are read, to bound the work.
const BASES_READ: usize = 20;

/// Units that are mistaken for each other. Each is a thousand times the one before.
const UNIT_LADDERS: [&[&str]; 2] = [&["Pa", "kPa", "MPa", "GPa"], &["psi", "ksi"]];

/// A material under judgement.
struct Specimen<'s, 'a> {
    scope: &'s Scope<'a>,
    value: &'s MaterialValue,
    written: &'a Properties,
}

impl Scope<'_> {
    pub(super) fn material_warnings(&self, node: NodeId) -> Vec<Diagnostic> {
        let Some(specimen) = Specimen::of(self, node) else {
            return Vec::new();
        };

        // A modulus that is wrong is not compared with anything, since that would only echo.
        let mut warnings = Vec::from_iter(specimen.odd_modulus());
        let trusted_modulus = if warnings.is_empty() {
            warnings.extend(specimen.kept_modulus().or_else(|| specimen.unlike_moduli()));
            specimen.modulus()
        } else {
            None
        };

        let strengths = [Key::ShearYield, Key::Allowable, Key::AllowableNormal];
        let odd_strengths = strengths.map(|key| specimen.odd_strength(key, trusted_modulus));
        if odd_strengths.iter().all(Option::is_none) {
            warnings.extend(specimen.allowable_above_yield());
        }
        warnings.extend(odd_strengths.into_iter().flatten());
        warnings.extend(specimen.odd_density());
        warnings
    }
}

impl<'s, 'a> Specimen<'s, 'a> {
    /// The material that a node declares or names, unless it is broken.
    fn of(scope: &'s Scope<'a>, node: NodeId) -> Option<Self> {
        let Value::Material(value) = &scope.values[node.0] else {
            return None;
        };
        let Body::Material(written) = &scope.program.node(value.node).body else {
            return None;
        };
        Some(Self {
            scope,
            value,
            written,
        })
    }

    fn base(&self) -> Option<Self> {
        let TermKind::Node(node) = self.written.get(Key::Base)?.kind else {
            return None;
        };
        Self::of(self.scope, node)
    }

    /// G, or else a typical G for its E.
    fn modulus(&self) -> Option<f64> {
        let from_young = || Some(self.value.property(Key::E)? / TYPICAL_MODULUS_RATIO);
        self.value.property(Key::G).or_else(from_young)
    }

    fn is_non_metal(&self) -> bool {
        let light = LEAST_SOLID_DENSITY..LEAST_METAL_DENSITY;
        let density = self.value.property(Key::Density);
        density.is_some_and(|density| light.contains(&density)) || self.is_named_non_metal()
    }

    fn is_named_non_metal(&self) -> bool {
        let bases = iter::successors(self.base(), Self::base).take(BASES_READ);
        let mut nodes = iter::once(self.value.node).chain(bases.map(|base| base.value.node));
        nodes.any(|node| {
            let name = self.scope.program.node(node).name.text.to_lowercase();
            NON_METALS.iter().any(|word| name.contains(word))
        })
    }

    /// A G or an E that no material has, or that no metal has.
    fn odd_modulus(&self) -> Option<Diagnostic> {
        let odd = |key: Key, per_shear_modulus: f64| {
            let modulus = size(&self.value.sizes, key).or_else(|| self.curve_modulus(key))?;
            let fault = self.modulus_fault(modulus / per_shear_modulus)?;
            let usual =
                METAL_MODULI.start * per_shear_modulus..METAL_MODULI.end * per_shear_modulus;
            let warning = self.warning(key, Kind::Modulus, modulus, fault).help(
                "steel has G = 80 GPa (11.5e6 psi) and E = 200 GPa; for a plastic or a foam, give \
                 its `density` too",
            );
            Some(self.offer_unit(warning, key, modulus, &usual))
        };
        odd(Key::G, 1.0).or_else(|| odd(Key::E, TYPICAL_MODULUS_RATIO))
    }

    /// The G that a curve sets, if that is the property asked for.
    fn curve_modulus(&self, key: Key) -> Option<f64> {
        self.written.get(Key::Curve)?;
        self.value.property(key)
    }

    /// What is wrong with a shear modulus, if anything.
    fn modulus_fault(&self, modulus: f64) -> Option<&'static str> {
        let density = self.value.property(Key::Density).unwrap_or_default();
        let is_dense = (LEAST_METAL_DENSITY..DENSITIES.end).contains(&density);

        if modulus > SHEAR_MODULI.end {
            Some("stiffer than any material")
        } else if modulus >= LEAST_DENSE_MODULUS {
            None
        } else if is_dense {
            Some("too soft for a material as dense as a metal")
        } else if modulus >= LEAST_FOAM_MODULUS && self.is_non_metal() {
            None
        } else if modulus < SHEAR_MODULI.start {
            Some("softer than any rubber")
        } else if METAL_MODULI.contains(&(modulus * UNIT_SLIP)) {
            Some("a thousandth of a metal's modulus")
        } else {
            None
        }
    }

    /// A new `E` or `poisson` that leaves the base's G as it was.
    fn kept_modulus(&self) -> Option<Diagnostic> {
        let base = self.base()?;
        let place = |specimen: &Self, key| Some(specimen.written.get(key)?.span);
        let is_inherited =
            |key| place(self, key).is_some() && place(self, key) == place(&base, key);
        if !is_inherited(Key::G) && !is_inherited(Key::Curve) {
            return None;
        }

        let is_changed = |key| self.value.property(key) != base.value.property(key);
        let modulus = self.value.property(Key::G)?;
        let (key, other) = if is_changed(Key::E) {
            // An E that only completes the base is what bending needs.
            let ratio = self.value.property(Key::E)? / modulus;
            if base.written.get(Key::E).is_none() && METAL_MODULUS_RATIOS.contains(&ratio) {
                return None;
            }
            (Key::E, Key::Poisson)
        } else if is_changed(Key::Poisson) {
            (Key::Poisson, Key::E)
        } else {
            return None;
        };

        let span = place(self, key)?;
        let modulus = self.scope.write(Kind::Modulus, modulus);
        let message = format!(
            "this `{}` does not change G, which stays at {modulus}",
            key.word()
        );
        let mut warning = Diagnostic::new(Code::KeptModulus, span, message)
            .also(place(self, Key::Base)?, "G comes from this base")
            .help(format!(
                "give `{}` too, so that G follows, or give `G` itself",
                other.word()
            ));
        if key == Key::E {
            warning = warning.fix(span.after(), ", poisson = 0.3");
        }
        Some(warning)
    }

    /// A G and an E that cannot belong to one material.
    fn unlike_moduli(&self) -> Option<Diagnostic> {
        self.written.get(Key::G).or(self.written.get(Key::Curve))?;
        let modulus = self.value.property(Key::G)?;
        let youngs_modulus = self.value.property(Key::E)?;
        let ratio = youngs_modulus / modulus;

        let is_fibrous = || ratio > 1.0 && ratio < GREATEST_MODULUS_RATIO && self.is_non_metal();
        if ISOTROPIC_MODULUS_RATIOS.contains(&ratio) || is_fibrous() {
            return None;
        }

        let (fault, help) = if ratio < 1.0 {
            (
                "above `E`",
                "G lies between E/3 and E/2: are the two the wrong way round?",
            )
        } else if ratio < ISOTROPIC_MODULUS_RATIOS.start {
            ("too near to `E`", "G lies between E/3 and E/2; check both")
        } else {
            (
                "far below `E`",
                "G lies between E/3 and E/2; for wood or a composite, give its `density` too",
            )
        };
        let other = format!("E is {}", self.scope.write(Kind::Modulus, youngs_modulus));
        let warning = self.warning(Key::G, Kind::Modulus, modulus, fault);
        Some(
            warning
                .also(self.written.span_of(&[Key::E]), other)
                .help(help),
        )
    }

    fn odd_strength(&self, key: Key, modulus: Option<f64>) -> Option<Diagnostic> {
        let strength = self.value.property(key)?;
        let fault = self.strength_fault(strength, modulus)?;

        let help = if key == Key::ShearYield && self.written.get(Key::Curve).is_some() {
            "each point is (strain, stress); a strain of 0.2 % is written `0.2 %` or 0.002"
        } else {
            "a steel takes about 100 MPa (15 ksi), a thousandth of its modulus; check the unit"
        };
        let warning = self.warning(key, Kind::Stress, strength, fault).help(help);
        Some(self.offer_unit(warning, key, strength, &METAL_STRENGTHS))
    }

    /// What is wrong with a yield stress or an allowable, if anything.
    fn strength_fault(&self, strength: f64, modulus: Option<f64>) -> Option<&'static str> {
        let is_rubbery = modulus.is_some_and(|modulus| modulus * UNIT_SLIP < METAL_MODULI.start);
        let may_be_soft =
            || strength < GREATEST_RUBBER_STRENGTH && (is_rubbery || self.is_non_metal());
        let strain = modulus.map(|modulus| strength / modulus);

        if strength > STRENGTHS.end {
            Some("stronger than any material")
        } else if strength < STRENGTHS.start {
            Some("weaker than any material")
        } else if strain.is_some_and(|strain| strain > ELASTIC_STRAINS.end) && !may_be_soft() {
            Some("near or above the modulus")
        } else if strain.is_some_and(|strain| strain < ELASTIC_STRAINS.start) {
            Some("too weak for so stiff a material")
        } else if strength < LEAST_METAL_STRENGTH && !may_be_soft() {
            Some("far weaker than any metal")
        } else {
            None
        }
    }

    /// An allowable that lets the material yield, or lets one with a curve break.
    fn allowable_above_yield(&self) -> Option<Diagnostic> {
        let curve_end = self
            .value
            .material
            .curve
            .as_ref()
            .and_then(|curve| curve.points.last());
        let (limit, fault) = match curve_end {
            Some(&(_, stress)) => (stress, "above the end of the `curve`"),
            None => (
                self.value.property(Key::ShearYield)?,
                "above the yield stress",
            ),
        };

        // In tension a material yields at no more than twice its yield stress in shear (Tresca).
        for (key, limit) in [(Key::Allowable, limit), (Key::AllowableNormal, 2.0 * limit)] {
            if let Some(allowable) = self.value.property(key)
                && allowable > limit * (1.0 + ROUNDING)
            {
                let place = self.written.span_of(&[Key::ShearYield, Key::Curve]);
                let most = format!("this allows {}", self.scope.write(Kind::Stress, limit));
                let warning = self.warning(key, Kind::Stress, allowable, fault);
                let help = "an allowable is the yield stress divided by a factor of safety";
                return Some(warning.also(place, most).help(help));
            }
        }
        None
    }

    fn odd_density(&self) -> Option<Diagnostic> {
        let density = self.value.property(Key::Density)?;
        let is_soft = self
            .modulus()
            .is_some_and(|modulus| modulus < LEAST_DENSE_MODULUS);

        let fault = if density > DENSITIES.end {
            "denser than any material"
        } else if density < DENSITIES.start {
            "lighter than air"
        } else if density < LEAST_SOLID_DENSITY && !is_soft && !self.is_named_non_metal() {
            "lighter than anything but a foam"
        } else {
            return None;
        };

        let warning = self.warning(Key::Density, Kind::Density, density, fault);
        Some(warning.help("steel has 7850 kg/m^3, or 0.284 lbm/in^3; check the unit"))
    }

    /// A warning at a property, or at the curve that sets it.
    fn warning(&self, key: Key, kind: Kind, value: f64, fault: &str) -> Diagnostic {
        let value = self.scope.write(kind, value);
        let message = format!("`{}` is {value}, which is {fault}", key.word());
        let span = self.written.span_of(&[key, Key::Curve]);
        Diagnostic::new(Code::ImplausibleMaterial, span, message)
    }

    /// Offers the unit that would make a value usual, if it is written as a number and a unit.
    fn offer_unit(
        &self,
        warning: Diagnostic,
        key: Key,
        value: f64,
        usual: &Range<f64>,
    ) -> Diagnostic {
        let Some(mut term) = self.written.get(key) else {
            return warning;
        };
        while let TermKind::Node(node) = term.kind
            && let Body::Let(named) = &self.scope.program.node(node).body
        {
            term = named;
        }

        // In a table, the value is not the one that is written.
        if !matches!(term.kind, TermKind::Number(written) if written == value) {
            return warning;
        }
        match in_usual_unit(self.scope.sources.slice(term.span), value, usual) {
            Some(meant) => warning
                .here(format!("is `{meant}` meant?"))
                .fix(term.span, meant),
            None => warning,
        }
    }
}

/// A written quantity with its unit changed for one that brings its value into the usual range.
fn in_usual_unit(written: &str, value: f64, usual: &Range<f64>) -> Option<String> {
    let (number, unit) = written.rsplit_once(' ')?;
    let ladder = UNIT_LADDERS.iter().find(|ladder| ladder.contains(&unit))?;
    let written_rung = ladder.iter().position(|&rung| rung == unit)?;

    let rung = (0..ladder.len()).find(|&rung| {
        let steps = rung as i32 - written_rung as i32;
        steps != 0 && usual.contains(&(value * UNIT_SLIP.powi(steps)))
    })?;
    Some(format!("{number} {}", ladder[rung]))
}
