//! Corrects a section that is written in other words than ours, such as `tube(od = .., id = ..)`.

use crate::catalog::Part;
use crate::check::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::Argument;
use itertools::Itertools;

const TAPER_HELP: &str = "a taper has a section at each end, as in \
                          `section = solid(d = 60 mm), end_section = solid(d = 40 mm)`";

/// One argument of the corrected call.
struct Size {
    key: String,
    value: String,
}

impl Checker<'_> {
    /// The error, with the whole call corrected, if a section or its sizes have other names.
    pub(super) fn misspelt_section(
        &self,
        name: &str,
        name_span: Span,
        arguments: &[Argument],
        span: Span,
    ) -> Option<Diagnostic> {
        if let Some(error) = self.taper_as_a_section(name, arguments, span) {
            return Some(error);
        }

        let error = if let Some(shape) = shape_named(name) {
            let mut keys = arguments
                .iter()
                .filter_map(|argument| argument.name.as_ref());
            let wrong = keys.find(|key| shape.property(&key.text).is_none())?;
            let message = format!("`{name}` has no property `{}`", wrong.text);
            Diagnostic::new(Code::UnknownProperty, wrong.span, message)
        } else {
            shape_for(name)?;
            let is_rounding = name == "round" && arguments.iter().all(|given| given.name.is_none());
            if is_rounding {
                return None;
            }
            let message = format!("there is no section named `{name}`");
            Diagnostic::new(Code::UnknownName, name_span, message)
        };

        let Some((shape, sizes)) = self.corrected_call(name, arguments) else {
            // The check of a known shape's properties lists those that it has.
            let shape = shape_for(name)?;
            return Some(error.suggest(name_span, Some(shape)));
        };

        let mut written = sizes
            .iter()
            .map(|Size { key, value }| format!("{key} = {value}"));
        let call = format!("{shape}({})", written.join(", "));
        let remark = match shape {
            "thin_closed" => "; each wall is its mid-line length and its thickness",
            "box" => "; its width and height are to the outside",
            "hollow" if name.starts_with("thin") => "; `d` and `r` are to the outside",
            _ => "",
        };
        Some(
            error
                .help(format!("write `{call}`{remark}"))
                .fix(span, call),
        )
    }

    /// The error for `tapered(d1 = .., d2 = ..)`, which is two sections here.
    fn taper_as_a_section(
        &self,
        name: &str,
        arguments: &[Argument],
        span: Span,
    ) -> Option<Diagnostic> {
        if !matches!(
            name,
            "taper" | "tapered" | "tapered_solid" | "cone" | "conical"
        ) {
            return None;
        }
        let message = format!("there is no section named `{name}`");
        let error = Diagnostic::new(Code::UnknownName, span, message);
        let [start, end] = arguments else {
            return Some(error.help(TAPER_HELP));
        };

        let is_radius = start
            .name
            .as_ref()
            .is_some_and(|key| key.text.starts_with(['r', 'R']));
        let key = if is_radius { "r" } else { "d" };
        let [start, end] = [start, end].map(|given| self.sources.slice(given.value.span));
        let sections = format!("solid({key} = {start}), end_section = solid({key} = {end})");
        let help = format!("a taper has a section at each end: write `section = {sections}`");
        Some(error.help(help).fix(span, sections))
    }

    /// The shape and the sizes that a call means, if all of them can be told.
    fn corrected_call(
        &self,
        name: &str,
        arguments: &[Argument],
    ) -> Option<(&'static str, Vec<Size>)> {
        let known = shape_named(name);
        let mut shape = known.map(Part::name).or_else(|| shape_for(name))?;

        let mut sizes = Vec::new();
        for argument in arguments {
            let key = match &argument.name {
                Some(key) if known.is_some_and(|shape| shape.property(&key.text).is_some()) => {
                    &key.text
                }
                Some(key) => key_for(&key.text),
                None if shape == "solid" && arguments.len() == 1 => "d",
                None => return None,
            };
            let value = self.sources.slice(argument.value.span).to_owned();
            sizes.push(Size {
                key: key.to_owned(),
                value,
            });
        }

        let is_tube = |size: &Size| matches!(size.key.as_str(), "bore" | "bore_radius" | "t");
        if shape == "solid" && sizes.iter().any(is_tube) {
            shape = "hollow";
        }
        let has_sides = ["width", "height", "t"].map(|key| value_of(&sizes, key).is_some());
        if matches!(shape, "hollow" | "rectangle") && has_sides == [true; 3] {
            shape = "box";
        }
        if let Some(cell) = as_thin_cell(&sizes) {
            (shape, sizes) = ("thin_closed", cell);
        } else if let Some(tube) = from_mean_size(&sizes) {
            sizes = tube;
        }

        let part = shape_named(shape)?;
        let all_fit = sizes.iter().all(|size| part.property(&size.key).is_some())
            && sizes.iter().map(|size| &size.key).all_unique();
        (all_fit && !sizes.is_empty()).then_some((shape, sizes))
    }
}

fn shape_named(name: &str) -> Option<Part> {
    Part::shapes().find(|shape| shape.name() == name)
}

/// The shape that is known elsewhere by this name.
fn shape_for(name: &str) -> Option<&'static str> {
    match name {
        "circle" | "round" | "circular" | "rod" | "bar" | "cylinder" | "solid_circle" => {
            Some("solid")
        }
        "tube" | "pipe" | "annulus" | "ring" | "hollow_circle" | "thin_tube" | "thin_walled"
        | "thin_wall" => Some("hollow"),
        "rect" | "rectangular" => Some("rectangle"),
        "rect_tube" | "rectangular_tube" | "hollow_rectangle" | "hollow_rect" | "thin_box"
        | "thin_rect" | "rhs" => Some("box"),
        _ => None,
    }
}

/// Our name for a size.
fn key_for(written: &str) -> &str {
    match written.to_lowercase().replace('_', "").as_str() {
        "d" | "od" | "do" | "dout" | "dia" | "diameter" | "outer" | "outside" | "outerdiameter"
        | "outsidediameter" | "douter" => "d",
        "id" | "di" | "din" | "inner" | "inside" | "innerdiameter" | "insidediameter"
        | "dinner" => "bore",
        "r" | "ro" | "radius" | "outerradius" => "r",
        "ri" | "innerradius" => "bore_radius",
        "thickness" | "wall" | "wallthickness" => "t",
        "w" | "b" => "width",
        "h" => "height",
        "area" | "am" | "enclosedarea" => "enclosed",
        "rm" => "mean_radius",
        "dm" => "mean_diameter",
        _ => written,
    }
}

fn value_of<'a>(sizes: &'a [Size], key: &str) -> Option<&'a str> {
    let size = sizes.iter().find(|size| size.key == key)?;
    Some(&size.value)
}

fn size(key: &str, value: impl Into<String>) -> Size {
    Size {
        key: key.to_owned(),
        value: value.into(),
    }
}

/// The sizes of `thin_closed`, from an area and a thickness. The area does not tell the perimeter,
/// so if that is not given, it is left as a name to declare.
fn as_thin_cell(sizes: &[Size]) -> Option<Vec<Size>> {
    let enclosed = value_of(sizes, "enclosed")?;
    let thickness = value_of(sizes, "t")?;
    let perimeter = value_of(sizes, "perimeter").unwrap_or("perimeter");
    Some(vec![
        size("enclosed", enclosed),
        size("walls", format!("[({perimeter}, {thickness})]")),
    ])
}

/// The sizes of `hollow`, from a thickness and a mean radius or diameter.
fn from_mean_size(sizes: &[Size]) -> Option<Vec<Size>> {
    let thickness = value_of(sizes, "t")?;
    let diameter = match value_of(sizes, "mean_radius") {
        Some(radius) => format!("2*({radius})"),
        None => value_of(sizes, "mean_diameter")?.to_owned(),
    };
    Some(vec![
        size("d", format!("{diameter} + {thickness}")),
        size("t", thickness),
    ])
}
