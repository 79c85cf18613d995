//! The figure of errors against h, on logarithmic axes.

use std::path::Path;

use leafwise_plot::{Axis, Curve, LinePlot, Picture, Stroke, superscript};
use leafwise_util::files::Batch;
use leafwise_util::format::{list, short};
use leafwise_util::{Error, Result};

use super::analysis::Rates;
use super::quantity::Quantity;
use crate::report::{along, guide};

/// Beyond this, two curves would have the same colour and the same marker.
const MAX_CURVES: usize = 28;

impl Rates {
    /// Draws the errors against h, with a line of each expected slope, as PNG or SVG by the name of `path`.
    ///
    /// # Errors
    /// If the name ends otherwise, nothing or too much is to be drawn, or the file cannot be written.
    pub fn plot(&self, path: &Path) -> Result<()> {
        let is_drawn = |q: &&Quantity| q.series.steps.iter().any(|step| step.error.is_normal());
        let drawn: Vec<&Quantity> = self.quantities.iter().filter(is_drawn).collect();
        if drawn.is_empty() {
            return Err(Error::file(path, "nothing was drawn: no error is above zero"));
        } else if drawn.len() > MAX_CURVES {
            let cause = format!("a plot can tell {MAX_CURVES} quantities apart, and there are {}", drawn.len());
            return Err(Error::file(path, format!("{cause}; choose some with --columns")));
        }
        let plot = line_plot(&drawn, if self.errors { "error" } else { "difference from the next finer grid" });
        let width = width(&plot.curves);
        let picture = Picture::new(width, (0.78 * width).round());
        // Papers have captions, so the room for a title is left off the page.
        plot.draw(&picture, picture.frame().inset([0.0, -22.0, 0.0, 0.0]));
        let bytes = match path.extension().and_then(|extension| extension.to_str()).map(str::to_lowercase).as_deref() {
            Some("png") => picture.png(3.0, false),
            Some("svg") => picture.svg().into_bytes(),
            _ => return Err(Error::file(path, "a plot's name must end in .png or .svg")),
        };
        Batch::write_one(path, bytes)
    }
}

fn line_plot(drawn: &[&Quantity], label: &str) -> LinePlot {
    let curve = |(index, quantity): (usize, &&Quantity)| Curve {
        label: quantity.quantity.clone() + &quantity.order.map(|order| format!(" ({order:.2})")).unwrap_or_default(),
        stroke: Stroke::Field(index),
        points: quantity.series.steps.iter().map(|step| [step.h, step.error]).collect(),
    };
    let mut curves: Vec<Curve> = drawn.iter().enumerate().map(curve).collect();
    let x = spacings(&curves);
    curves.extend(guides(drawn, &curves));
    LinePlot { title: String::new(), x, y: errors(label, &curves), curves }
}

/// A line for each slope. They look alike, so they share one entry of the legend.
fn guides(drawn: &[&Quantity], curves: &[Curve]) -> Vec<Curve> {
    // Without an expected order, the nearest whole one guides the eye.
    let nearest = |quantity: &Quantity| quantity.order.map(f64::round).filter(|&order| order > 0.0);
    let slope = |q: &&Quantity| q.expected.map_or(nearest(q), |expected| expected.band().map(|band| band.order));
    let each: Vec<Option<f64>> = drawn.iter().map(slope).collect();
    let mut slopes: Vec<f64> = each.iter().flatten().copied().collect();
    slopes.sort_by(f64::total_cmp);
    slopes.dedup();

    let power = |&slope: &f64| if slope == 1.0 { "h".to_owned() } else { superscript("h", &short(slope)) };
    let mut label = format!("∝ {}", list(slopes.iter().map(power)));
    let line = |&slope: &f64| {
        let alike = curves.iter().zip(&each).filter(|(_, other)| **other == Some(slope));
        let alike: Vec<Curve> = alike.map(|(curve, _)| curve.clone()).collect();
        Curve { label: std::mem::take(&mut label), ..guide(&alike, slope) }
    };
    slopes.iter().map(line).collect()
}

/// The axis of h. Where that is 1/8, 1/16 and so on, it says so.
fn spacings(curves: &[Curve]) -> Axis {
    let mut axis = Axis::marked("h", along(curves, 0));
    let is_fraction = |h: f64| h <= 1.0 && (h.recip() - h.recip().round()).abs() < 1e-6;
    let has_long_decimals = axis.ticks.iter().any(|(_, text)| text.len() > "0.0125".len());
    if has_long_decimals && axis.ticks.iter().all(|(h, _)| is_fraction(*h) && *h > 1e-6) {
        axis.ticks.iter_mut().filter(|(h, _)| *h < 1.0).for_each(|(h, text)| *text = format!("1/{:.0}", h.recip()));
    }
    axis
}

/// The axis of the errors. It ends near them, unless that leaves it fewer than two powers of ten.
fn errors(label: &str, curves: &[Curve]) -> Axis {
    let mut axis = Axis::decades(label, along(curves, 1));
    let shown = || along(curves, 1).filter(|error| error.is_normal());
    let (low, high) = (shown().fold(f64::INFINITY, f64::min), shown().fold(0.0, f64::max));
    let room = (high / low).powf(0.05);
    let ends = [axis.ends[0].max(low / room), axis.ends[1].min(high * room)];
    let is_within = |(tick, _): &(f64, String)| (ends[0]..=ends[1]).contains(tick);
    if axis.ticks.iter().filter(|tick| is_within(tick)).count() > 1 {
        axis.ticks.retain(is_within);
        axis.ends = ends;
    }
    axis
}

/// A width at which the five rows of a legend hold every curve.
fn width(curves: &[Curve]) -> f64 {
    let entries = || curves.iter().map(|curve| 44.0 + Picture::measure(&curve.label, 13.0));
    let widest = entries().fold(0.0, f64::max);
    (entries().sum::<f64>() / 5.0 + widest + 24.0).clamp(640.0, 2400.0).ceil()
}
