//! Properties that are written on one part and belong to another, or that need more than a new name.

use super::{Slip, between};
use crate::catalog::Part;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::{Item, Keyword, NotModelled, leading_word};
use itertools::Itertools;

const TENSILE_YIELD: [&str; 6] = [
    "yield",
    "Sy",
    "sigma_y",
    "fy",
    "yield_stress",
    "yield_strength",
];
const SPRING_LOAD: [&str; 6] = ["load", "force", "F", "P", "W", "axial"];
/// A ratio with more decimals than this is not turned into numbers of teeth.
const MOST_DECIMALS: usize = 4;

/// `name = value` in a block, whether or not it parses.
#[derive(Clone, Copy)]
struct Entry<'a> {
    name: &'a str,
    value: &'a str,
    span: Span,
}

impl Entry<'_> {
    fn name_span(&self) -> Span {
        Span {
            end: self.span.start + self.name.len() as u32,
            ..self.span
        }
    }
}

/// Entries that are properties of another part.
struct Gathered<'a> {
    /// There is at least one.
    entries: Vec<Entry<'a>>,
    /// What each is called in that part.
    keys: Vec<&'static str>,
}

impl Gathered<'_> {
    /// As that part takes them: `d = 40 mm, t = 5 mm`.
    fn written(&self) -> String {
        let pairs = self.keys.iter().zip(&self.entries);
        pairs
            .map(|(key, entry)| format!("{key} = {}", entry.value))
            .join(", ")
    }
}

/// The block of a part, as written.
struct Block<'a> {
    source: &'a Source,
    item: &'a Item,
    part: Part,
    entries: Vec<Entry<'a>>,
}

/// The slips in an item's block. `top` is the item of the top level that holds it, or is it.
pub(super) fn slips(source: &Source, top: &Item, item: &Item) -> Vec<Slip> {
    let Some(part) = item.part() else {
        return Vec::new();
    };
    let entries = item
        .children()
        .iter()
        .filter_map(|child| entry(source, child))
        .collect();
    let block = Block {
        source,
        item,
        part,
        entries,
    };

    let slips = [
        block.loose_sizes(),
        block.loose_material(top),
        block.loose_bolts(),
        block.spring_load(),
        block.tensile_yield(),
        block.ratio(),
    ];
    slips.into_iter().flatten().collect()
}

fn entry<'a>(source: &'a Source, item: &Item) -> Option<Entry<'a>> {
    let text = source.slice(item.span);
    let name = leading_word(text);
    let value = text[name.len()..].trim_start().strip_prefix('=')?.trim();
    // The parser has its own advice for a taper.
    if value.contains(" to ") {
        return None;
    }
    Some(Entry {
        name,
        value,
        span: item.span,
    })
}

impl<'a> Block<'a> {
    /// `d = 40 mm` on a segment or a shaft, for `section = solid(d = 40 mm)`.
    fn loose_sizes(&self) -> Option<Slip> {
        self.part.property("section")?;
        let round = self.gather(Part::Hollow);
        let is_round = round.is_some();
        let sizes = round.or_else(|| self.gather(Part::Rectangle))?;

        let shape = if !is_round {
            Part::Rectangle
        } else if sizes
            .keys
            .iter()
            .all(|key| Part::Solid.property(key).is_some())
        {
            Part::Solid
        } else {
            Part::Hollow
        };
        let section = format!("section = {}({})", shape.name(), sizes.written());

        let mut slip = self.slip(
            &sizes.entries,
            format!("a size belongs to a section: `{section}`"),
        );
        if self.chosen("section").is_none() {
            let (span, text) = self.replacing(&sizes.entries, &section);
            slip.error = slip.error.fix(span, text);
        }
        Some(slip)
    }

    /// `G = 80 GPa` on a part, for a material that is declared above it.
    fn loose_material(&self, top: &Item) -> Option<Slip> {
        self.part.property("material")?;
        let properties = self.gather(Part::Material)?;
        // On a spring, `C` is the index and not the shear modulus.
        if properties
            .entries
            .iter()
            .any(|entry| self.part.note_on(entry.name).is_some())
        {
            return None;
        }

        if let Some(material) = self.chosen("material") {
            let help = format!(
                "put `{}` in the block of material `{}`",
                properties.written(),
                material
            );
            return Some(self.slip(&properties.entries, help));
        }

        let owner = self.item.declared_names().into_iter().next()?;
        let declaration = format!("material {owner}_material {{ {} }}", properties.written());
        let choice = format!("material = {owner}_material");
        let help =
            format!("it belongs to a material: declare `{declaration}`, then write `{choice}`");

        let (span, text) = self.replacing(&properties.entries, &choice);
        let passed = between(self.source, top.span.start, span.start);
        let mut slip = self.slip(&properties.entries, help);
        slip.error = slip
            .error
            .fix(top.span.to(span), format!("{declaration}\n{passed}{text}"));
        Some(slip)
    }

    /// The properties of a circle of bolts, written on its coupling.
    fn loose_bolts(&self) -> Option<Slip> {
        if self.part != Part::Coupling {
            return None;
        }
        let properties = self.gather(Part::Bolts)?;
        let bolts = format!("bolts ring {{ {} }}", properties.written());

        let (span, text) = self.replacing(&properties.entries, &bolts);
        let help = format!("a circle of bolts has a block of its own: `{bolts}`");
        let mut slip = self.slip(&properties.entries, help);
        slip.error = slip.error.fix(span, text);
        Some(slip)
    }

    /// `load = 200 N` on a spring, for a `force` line below it.
    fn spring_load(&self) -> Option<Slip> {
        if self.item.keyword != Some(Keyword::Spring) {
            return None;
        }
        let load = self.find(&SPRING_LOAD)?;
        let force = format!("force {} on {}", load.value, self.item.name()?.text);
        let mut slip = self.slip(
            &[load],
            format!("a load is a line of its own, below the spring: `{force}`"),
        );

        let block = self.item.block.as_ref()?.span;
        let (start, kept) = if self.item.children().len() == 1 {
            slip.covers.push(block);
            (self.item.span.end, "")
        } else if let Some(before) =
            between(self.source, block.start, load.span.start).strip_suffix(", ")
        {
            (
                block.start + before.len() as u32,
                between(self.source, load.span.end, block.end),
            )
        } else {
            let after = between(self.source, load.span.end, block.end);
            (load.span.start, after.trim_start_matches([',', ' ']))
        };
        slip.error = slip
            .error
            .fix(Span { start, ..block }, format!("{kept}\n{force}"));
        Some(slip)
    }

    /// A yield stress that may be in tension. Renaming it would then overstate the strength, so the
    /// safe reading is offered first.
    fn tensile_yield(&self) -> Option<Slip> {
        if self.part != Part::Material {
            return None;
        }
        let stress = self.find(&TENSILE_YIELD)?;
        let in_shear = format!("shear_yield = {}", stress.value);
        let by_tresca = format!("shear_yield = ({}) / 2", stress.value);
        let help = format!(
            "if this is the yield stress in shear, write `{in_shear}`; if it is the tensile one, \
             `{by_tresca}` (Tresca), or divide by sqrt(3) (von Mises)"
        );

        let mut slip = self.slip(&[stress], help);
        slip.error = slip
            .error
            .fix(stress.span, by_tresca)
            .fix(stress.span, in_shear);
        Some(slip)
    }

    /// `ratio = 3.8` on a drive, for `teeth = (10, 38)`.
    fn ratio(&self) -> Option<Slip> {
        let ratio = self.find(&["ratio"])?;
        let topic = NotModelled::named(ratio.name, self.item.keyword)?;
        let (whole, decimals) = ratio.value.split_once('.').unwrap_or((ratio.value, ""));
        if decimals.len() > MOST_DECIMALS {
            return None;
        }

        let second: u32 = format!("{whole}{decimals}").parse().ok()?;
        let first = 10_u32.pow(decimals.len() as u32);
        let teeth = format!("teeth = ({first}, {second})");
        let help = format!(
            "if the second wheel is {} times the first, write `{teeth}`; \
             or give their `radii`, which also give the force between them",
            ratio.value
        );
        Some(Slip {
            covers: vec![ratio.span],
            error: topic
                .error(ratio.name_span(), None)
                .help(help)
                .fix(ratio.span, teeth),
        })
    }

    /// The value that this part, or one within it, has for a property. A fix must not add a second,
    /// which the first would quietly override.
    fn chosen(&self, name: &str) -> Option<&'a str> {
        let mut parts = self.item.children().iter().chain([self.item]);
        let value = parts.find_map(|part| part.property(name))?;
        Some(self.source.slice(value.span))
    }

    fn find(&self, names: &[&str]) -> Option<Entry<'a>> {
        self.entries
            .iter()
            .copied()
            .find(|entry| names.contains(&entry.name))
    }

    /// The entries that mean nothing to this part, and something to another.
    fn gather(&self, other: Part) -> Option<Gathered<'a>> {
        let mut entries = Vec::new();
        let mut keys = Vec::new();
        for entry in &self.entries {
            let is_own = self.part.property(entry.name).is_some()
                || self.part.properties_meant_by(entry.name).next().is_some();
            let exact = other
                .property(entry.name)
                .map(|property| property.key.word());
            if !is_own
                && let Some(key) = exact.or_else(|| other.properties_meant_by(entry.name).next())
            {
                entries.push(*entry);
                keys.push(key);
            }
        }

        // Beside a `D`, a `d` is the other diameter.
        let large = entries.iter().position(|entry| entry.name == "D");
        let small = entries.iter().position(|entry| entry.name == "d");
        if let (Some(large), Some(small)) = (large, small) {
            if other == Part::Bolts {
                keys[large] = "circle";
            } else {
                keys[small] = "bore";
            }
        }
        (!entries.is_empty()).then_some(Gathered { entries, keys })
    }

    /// One error, at the first of some entries, in place of the errors in all of them.
    fn slip(&self, entries: &[Entry], help: String) -> Slip {
        let first = entries[0];
        let message = format!("`{}` has no property `{}`", self.part.name(), first.name);
        Slip {
            covers: entries.iter().map(|entry| entry.span).collect(),
            error: Diagnostic::new(Code::UnknownProperty, first.name_span(), message).help(help),
        }
    }

    /// The edit that puts one text in place of some entries, and keeps what stands between them.
    fn replacing(&self, entries: &[Entry], replacement: &str) -> (Span, String) {
        let mut span = entries[0].span;
        let mut text = replacement.to_owned();
        for entry in &entries[1..] {
            let kept = between(self.source, span.end, entry.span.start);
            // A comment needs the line break that ends it.
            text += if kept.contains('#') {
                kept
            } else {
                kept.trim_end_matches([',', ' ', '\t', '\n'])
            };
            span = span.to(entry.span);
        }
        (span, text)
    }
}
