//! A round section, beside a plot of its stress against radius.

use super::canvas::{Canvas, Drawing, Ink, LabelPlace, at};
use super::plot::{Plot, titled};
use crate::mechanics::geometry::Point;
use crate::mechanics::plastic::SectionState;
use crate::mechanics::section::Round;
use crate::mechanics::{SegmentResults, si};
use crate::report::Page;
use crate::units::{Digits, Kind, Unit};

const HEIGHT: f64 = 190.0;
/// The section is drawn at one size, whatever its own, and the plot starts to its right.
const SECTION_CENTRE: Point = Point::new(48.0, 86.0);
const SECTION_RADIUS: f64 = 44.0;
const PLOT_LEFT: f64 = 140.0;
/// How far below the section's centre its diameter is written.
const DIAMETER_DROP: f64 = 56.0;

/// The radii at which stress is plotted, and the units of the plot's axes.
struct RadialSamples {
    radii: Vec<f64>,
    length_unit: Unit,
    stress_unit: Unit,
}

impl RadialSamples {
    /// The points of a curve, if the stress is known at every radius.
    fn curve(&self, stress_at: impl Fn(f64) -> Option<f64>) -> Option<Vec<Point>> {
        let point_at = |&radius: &f64| {
            let stress = stress_at(radius)? / self.stress_unit.factor();
            Some(at(radius / self.length_unit.factor(), stress))
        };
        self.radii.iter().map(point_at).collect()
    }
}

impl Page<'_> {
    /// Draws a round segment where it is most stressed. One with no known stress is not drawn.
    pub(super) fn round_figure(
        self,
        segment: &SegmentResults,
        round: Round,
        mut caption: String,
    ) -> Option<Drawing> {
        // One section is drawn, and its neighbours may peak at other radii.
        let segment = segment.at(segment.critical_place());
        let peak_stress = segment.stress().ok().filter(|stress| stress.value > 0.0)?;
        let state = segment.state_at(segment.critical_place());
        let yielded = state.filter(|state| state.law.has_yielded(&state.released));

        // Elastic stress is a straight line, which needs only its ends.
        let radii = match &yielded {
            Some(state) => state.law.corners(&state.released),
            None => vec![round.bore_radius().value, round.radius().value],
        };
        let samples = RadialSamples {
            radii,
            length_unit: Kind::Length.unit(self.system, round.radius().value),
            stress_unit: Kind::Stress.unit(self.system, peak_stress.value),
        };
        let loaded = samples.curve(|radius| match &yielded {
            Some(state) => Some(state.stress(&state.loaded, radius)),
            None => Some(segment.stress_at(si(radius)).ok()?.value),
        })?;
        let residual = samples
            .curve(|radius| Some(segment.residual_stress_at(si(radius)).ok()?.value))
            .filter(|points| points.iter().any(|point| point.y != 0.0));

        let mut canvas = Canvas::new(Plot::WIDTH, HEIGHT);
        draw_section(&mut canvas, round, yielded.as_ref(), &samples.length_unit);
        let plot = plot_stresses(canvas, &samples, &loaded, residual.as_deref());

        if yielded.is_some() {
            caption += " The shaded ring has yielded.";
        }
        Some(plot.finish(caption))
    }
}

/// Draws the section as discs, from the outside in, over a label of its diameter.
fn draw_section(canvas: &mut Canvas, round: Round, yielded: Option<&SectionState>, unit: &Unit) {
    let radius = round.radius().value;
    let bore_radius = round.bore_radius().value;
    let scale = SECTION_RADIUS / radius;

    if let Some(state) = yielded {
        let core_radius = state.law.core_radius(&state.released);
        canvas.disc(Ink::Yielded, SECTION_CENTRE, SECTION_RADIUS);
        canvas.disc(Ink::Body, SECTION_CENTRE, scale * core_radius);
    } else {
        canvas.disc(Ink::Body, SECTION_CENTRE, SECTION_RADIUS);
    }
    if bore_radius > 0.0 {
        canvas.disc(Ink::Hole, SECTION_CENTRE, scale * bore_radius);
    }

    let diameter = format!("⌀ {}", unit.write(2.0 * radius, Digits::AtMost(4)));
    let below = LabelPlace::centred_on(SECTION_CENTRE.x, SECTION_CENTRE.y + DIAMETER_DROP);
    canvas.label(Ink::Faint, &diameter, [below]);
}

/// Plots the stress under load and, if any is left, after release. The axes hold the origin.
fn plot_stresses(
    canvas: Canvas,
    samples: &RadialSamples,
    loaded: &[Point],
    residual: Option<&[Point]>,
) -> Plot {
    let all_points = [loaded, residual.unwrap_or_default(), &[at(0.0, 0.0)]].concat();
    let x_title = titled("radius", &samples.length_unit);
    let y_title = titled("stress", &samples.stress_unit);
    let mut plot = Plot::new(canvas, PLOT_LEFT, &all_points, [&x_title, &y_title]);

    if let Some(residual) = residual {
        plot.series(Ink::Second, residual, "residual");
        plot.series(Ink::Plot, loaded, "loaded");
    } else {
        plot.series(Ink::Plot, loaded, "");
    }
    plot
}
