//! Materials: naming one as a property, and what one inherits from its `base`.

use crate::catalog::{Key, Part};
use crate::check::definitions::Draft;
use crate::check::names::Symbol;
use crate::check::{Body, Checker, NodeId, Properties, Term, TermKind, Type, Typed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Expr, Item};

impl<'a> Checker<'a> {
    /// Checks the value of a property that takes a material, such as `material` or `base`.
    pub(super) fn material_property(&mut self, key: Key, expr: &'a Expr) -> Typed {
        let span = expr.span;
        if let Some(name) = expr.as_name() {
            if let Some(built_in) = self.hidden_built_in(name, span) {
                return self.use_node(built_in, span);
            }

            // A `let` may hold a material, and is checked below like any other expression.
            let is_value = matches!(self.names.get(name), Some((Symbol::Value(_), _)));
            if !is_value {
                return match self.find(name, span, "material", material_node) {
                    Some(node) => self.use_node(node, span),
                    None => Typed::broken(span),
                };
            }
        }

        let value = self.expression(expr);
        if !matches!(value.ty, Type::Material(_)) {
            return self.refuse_value(key, value, "a material", "steel");
        }
        value
    }

    /// The built-in material that a name means when it is the base of a material with that same
    /// name, as in `material music_wire { base = music_wire }`.
    fn hidden_built_in(&self, name: &str, span: Span) -> Option<NodeId> {
        let (Symbol::Material(declared), _) = self.names.get(name)? else {
            return None;
        };
        let Draft::Material(item) = self.draft(declared) else {
            return None;
        };
        if item.property("base")?.span != span {
            return None;
        }

        let mut built_in = self.program.built_in.iter().copied();
        built_in.find(|&node| self.program.node(node).name.text == name)
    }

    /// A material's own properties, with those of its base that they do not replace.
    pub(in crate::check) fn material(&mut self, item: &'a Item) -> Properties {
        let mut own = self.block(Part::Material, item);
        self.refuse_two_moduli(&own);

        let Some(base) = own.get(Key::Base) else {
            return own;
        };
        let Some(base) = self.base_material(base) else {
            own.is_broken = true;
            return own;
        };
        let Body::Material(inherited) = &self.program.node(base).body else {
            return own;
        };

        let kept: Vec<_> = inherited
            .given
            .iter()
            .filter(|given| !is_replaced(given.property.key, &own, inherited))
            .cloned()
            .collect();
        own.given.extend(kept);
        own.is_broken |= inherited.is_broken;
        own
    }

    /// Reports a material that gives G, and also the `E` and `poisson` from which G follows.
    fn refuse_two_moduli(&mut self, material: &Properties) {
        if let Some(shear_modulus) = material.get(Key::G)
            && let Some(youngs_modulus) = material.get(Key::E)
            && material.get(Key::Poisson).is_some()
        {
            let message = "G is given twice: directly, and by `E` with `poisson`";
            let error = Diagnostic::new(Code::Conflict, youngs_modulus.span, message)
                .here("this gives G")
                .also(shear_modulus.span, "and so does this")
                .help("leave out `G` or `poisson`");
            self.report(error);
        }
    }

    /// The node that declares the material given as a `base`, even if a `let` stands between.
    fn base_material(&self, base: &Term) -> Option<NodeId> {
        let TermKind::Node(named) = base.kind else {
            return None;
        };
        let Type::Material(material) = self.program.node(named).ty else {
            return None;
        };
        Some(material)
    }
}

/// Whether a material's own properties take the place of one that its base gives.
fn is_replaced(key: Key, own: &Properties, base: &Properties) -> bool {
    let is_own = |key: Key| own.get(key).is_some();
    let is_known = |key: Key| is_own(key) || base.get(key).is_some();

    // A new `E` or `poisson` gives a new G, provided that the other of the two is known.
    let derives_modulus =
        (is_own(Key::E) || is_own(Key::Poisson)) && is_known(Key::E) && is_known(Key::Poisson);
    let changes_modulus = is_own(Key::G) || derives_modulus;

    // A stress-strain curve fixes a modulus and a yield stress, so it goes if either is changed.
    let outdates_curve = changes_modulus || is_own(Key::ShearYield);

    is_own(key) || (key == Key::G && changes_modulus) || (key == Key::Curve && outdates_curve)
}

fn material_node(symbol: Symbol) -> Option<NodeId> {
    let Symbol::Material(node) = symbol else {
        return None;
    };
    Some(node)
}
