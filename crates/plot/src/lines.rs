//! Line plots. The legend stands above the axes, where it cannot hide a curve.

use plotters::prelude::PathElement;

use crate::axis::Axis;
use crate::backend::{axes, pen, title};
use crate::colour::{Colour, GREY, INK, field_colour};
use crate::picture::{Align, Frame, Picture, Point};
use crate::text::NUMBERS;

/// How a curve is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stroke {
    /// A line in the colour, and with the marker, of the field with this index.
    Field(usize),
    /// The same, dashed.
    Dashed(usize),
    /// A dashed grey line.
    Guide,
    /// The area that the points enclose, tinted.
    Region,
}

/// One entry of a plot. It is left out of the legend if its label is empty.
#[derive(Clone, Debug)]
pub struct Curve {
    /// Its entry in the legend.
    pub label: String,
    /// How it is drawn.
    pub stroke: Stroke,
    /// A point that is not finite, or is off the axes, breaks the line.
    pub points: Vec<[f64; 2]>,
}

/// Curves on a pair of axes.
#[derive(Clone, Debug)]
pub struct LinePlot {
    /// The line above it.
    pub title: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// In the order in which they are drawn.
    pub curves: Vec<Curve>,
}

const TINT: Colour = Colour([120, 120, 120, 38]);
const LINE: f64 = 1.625;
/// The most markers on one curve, and the most rows of a legend.
const MARKERS: usize = 14;
const LEGEND_ROWS: usize = 5;

impl LinePlot {
    /// Draws the plot with its title, legend and labels, all within `frame`, and returns the area within its axes.
    pub fn draw(&self, picture: &Picture, frame: Frame) -> Frame {
        title(picture, frame, &self.title);
        let legend = self.legend(picture, frame.inset([12.0, 42.0, 12.0, 0.0]));
        let inner = frame.inset([self.y.margin() + 4.0, 42.0 + legend, 22.0, 48.0]);
        let mut chart = axes(picture, inner, [&self.x, &self.y], true);
        let fractions = |&[x, y]: &[f64; 2]| [self.x.fraction(x), self.y.fraction(y)];
        let place =
            |point: &[f64; 2]| inner.at(fractions(point)[0].clamp(0.0, 1.0), fractions(point)[1].clamp(0.0, 1.0));
        let outside =
            |point: &[f64; 2]| !fractions(point).iter().all(|fraction| (-1e-9..=1.0 + 1e-9).contains(fraction));

        for curve in &self.curves {
            if curve.stroke == Stroke::Region {
                picture.polygon(&curve.points.iter().map(place).collect::<Vec<_>>(), TINT);
                continue;
            }
            for run in curve.points.split(outside) {
                let points: Vec<Point> = run.iter().map(place).collect();
                let (Stroke::Field(index) | Stroke::Dashed(index)) = curve.stroke else {
                    picture.dashed(&points, GREY, 1.25);
                    continue;
                };
                if curve.stroke == Stroke::Field(index) {
                    let path = PathElement::new(
                        run.iter().map(|&[x, y]| (x, y)).collect::<Vec<_>>(),
                        pen(field_colour(index), LINE),
                    );
                    chart.draw_series([path]).expect("a picture takes every shape");
                } else {
                    picture.dashed(&points, field_colour(index), LINE);
                }
                // Staggered, so that curves that coincide can still be told apart.
                let every = points.len().div_ceil(MARKERS).max(1);
                let first = (index % 4 * every / 4).min(points.len().saturating_sub(1));
                points.iter().skip(first).step_by(every).for_each(|&point| marker(picture, point, index));
            }
        }
        inner
    }

    /// Draws the legend in centred rows from the top of `frame`, and returns its height.
    fn legend(&self, picture: &Picture, frame: Frame) -> f64 {
        const KEY: f64 = 30.0;
        const ROW: f64 = 19.0;
        let width = |curve: &Curve| KEY + Picture::measure(&curve.label, NUMBERS) + 14.0;
        let mut rows: Vec<Vec<&Curve>> = Vec::new();
        for curve in self.curves.iter().filter(|curve| !curve.label.is_empty()) {
            match rows.last_mut() {
                Some(row) if row.iter().copied().map(width).sum::<f64>() + width(curve) <= frame.width => {
                    row.push(curve)
                }
                _ => rows.push(vec![curve]),
            }
        }
        rows.truncate(LEGEND_ROWS);
        for (index, row) in rows.iter().enumerate() {
            let y = frame.top + ROW * index as f64;
            let mut x = frame.left + 0.5 * (frame.width + 14.0 - row.iter().copied().map(width).sum::<f64>()).max(0.0);
            for curve in row {
                let key = [[x, y], [x + KEY - 6.0, y]];
                match curve.stroke {
                    Stroke::Field(index) => picture.line(&key, field_colour(index), LINE),
                    Stroke::Dashed(index) => picture.dashed(&key, field_colour(index), LINE),
                    Stroke::Guide => picture.dashed(&key, GREY, 1.25),
                    Stroke::Region => picture
                        .polygon(&Frame { left: x, top: y - 6.0, width: KEY - 6.0, height: 12.0 }.outline(), TINT),
                }
                if let Stroke::Field(index) = curve.stroke {
                    marker(picture, [x + 0.5 * KEY - 3.0, y], index);
                }
                picture.text([x + KEY, y], &curve.label, NUMBERS, Align::Start, INK);
                x += width(curve);
            }
        }
        ROW * rows.len() as f64
    }
}

/// A disc, square, triangle or diamond, so that no curve relies on its colour alone.
fn marker(picture: &Picture, [x, y]: Point, index: usize) {
    let corners: &[Point] = match index % 4 {
        0 => return picture.disc([x, y], 3.2, field_colour(index)),
        1 => &[[-2.8, -2.8], [2.8, -2.8], [2.8, 2.8], [-2.8, 2.8]],
        2 => &[[0.0, -4.2], [3.8, 2.6], [-3.8, 2.6]],
        _ => &[[0.0, -4.0], [4.0, 0.0], [0.0, 4.0], [-4.0, 0.0]],
    };
    picture.polygon(&corners.iter().map(|[dx, dy]| [x + dx, y + dy]).collect::<Vec<_>>(), field_colour(index));
}
