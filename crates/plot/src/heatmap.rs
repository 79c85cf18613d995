//! Values on a plane, in colour, with contours and a colour bar.

use crate::axis::Axis;
use crate::backend::{axes, title};
use crate::colour::{Colour, INK};
use crate::picture::{Align, Frame, Picture, Point};
use crate::text::{LABELS, NUMBERS};

/// A perceptually uniform colour scale that colour-blind readers can follow.
#[derive(Clone, Debug)]
pub struct Scale {
    /// The values that the colours span, and their title.
    pub axis: Axis,
    gradient: colorous::Gradient,
}

impl Scale {
    /// The width that [`Scale::draw`] needs beside a plot.
    pub const WIDTH: f64 = 106.0;

    /// Viridis, from the least to the greatest of `values`.
    pub fn sequential(label: &str, values: impl IntoIterator<Item = f64>) -> Scale {
        Scale { axis: Axis::linear(label, values, 0.0), gradient: colorous::VIRIDIS }
    }

    /// Blue through white to red, centred on zero.
    pub fn diverging(label: &str, values: impl IntoIterator<Item = f64>) -> Scale {
        let most = values.into_iter().map(f64::abs).filter(|value| value.is_finite()).fold(0.0, f64::max);
        Scale { axis: Axis::linear(label, [-most, most], 0.0), gradient: colorous::RED_BLUE }
    }

    /// Viridis over the `decades` below the greatest of `values`.
    pub fn logarithmic(label: &str, values: impl IntoIterator<Item = f64>, decades: i32) -> Scale {
        let most = values.into_iter().filter(|value| value.is_finite()).fold(1e-290, f64::max);
        let mut axis = Axis::decades(label, [most / 10_f64.powi(decades), most]);
        axis.ends = [most / 10_f64.powi(decades), most];
        axis.ticks.retain(|(tick, _)| (most / 10_f64.powi(decades)..=most).contains(tick));
        Scale { axis, gradient: colorous::VIRIDIS }
    }

    /// The colour of `value`; beyond the ends, that of the nearer end.
    pub fn colour(&self, value: f64) -> Colour {
        self.at(self.axis.fraction(value))
    }

    fn at(&self, fraction: f64) -> Colour {
        if fraction.is_nan() {
            return Colour::WHITE;
        }
        // ColorBrewer's scale starts from red, and red should be positive.
        let signed = self.axis.ends[0] == -self.axis.ends[1];
        let colour = self.gradient.eval_continuous((if signed { 1.0 - fraction } else { fraction }).clamp(0.0, 1.0));
        Colour([colour.r, colour.g, colour.b, 255])
    }

    /// Draws the colour bar to the right of `plot`.
    pub fn draw(&self, picture: &Picture, plot: Frame) {
        let bar = Frame { left: plot.left + plot.width + 14.0, width: 13.0, ..plot };
        picture.image(bar, 1, (0..256).rev().map(|step| self.at(f64::from(step) / 255.0)).collect());
        picture.line(&bar.outline(), INK, 0.75);
        let mut widest = 0.0_f64;
        for (value, text) in &self.axis.ticks {
            let [x, y] = bar.at(1.0, self.axis.fraction(*value));
            picture.line(&[[x, y], [x + 3.0, y]], INK, 0.75);
            picture.text([x + 6.0, y], text, NUMBERS, Align::Start, INK);
            widest = widest.max(Picture::measure(text, NUMBERS));
        }
        let [x, y] = bar.at(1.0, 0.5);
        picture.text([x + widest + 18.0, y], &self.axis.label, LABELS, Align::Upward, INK);
    }
}

/// Values at equally spaced nodes that run from one end of each axis to the other.
#[derive(Clone, Debug)]
pub struct Heatmap<'a> {
    /// The line above it.
    pub title: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// The number of nodes along x, which runs fastest in `values`.
    pub width: usize,
    /// Row by row from the bottom.
    pub values: std::borrow::Cow<'a, [f64]>,
    /// Its colours.
    pub scale: Scale,
    /// The levels of the contours.
    pub contours: Vec<f64>,
    /// How many pixels to interpolate for each cell; with 1 each node is a flat patch.
    pub smoothing: usize,
}

impl Heatmap<'_> {
    /// The square within `frame` that the values cover.
    fn area(&self, frame: Frame) -> Frame {
        let room = frame.inset([self.y.margin().max(58.0) + 4.0, 38.0, Scale::WIDTH, 48.0]);
        let side = room.width.min(room.height).floor();
        Frame { left: (room.left + 0.5 * (room.width - side)).round(), top: room.top, width: side, height: side }
    }

    /// Draws the map as a square in `frame`, and returns the square.
    pub fn draw(&self, picture: &Picture, frame: Frame) -> Frame {
        title(picture, frame, &self.title);
        let plot = self.area(frame);

        let height = self.values.len() / self.width;
        let [across, down] = [self.width, height].map(|nodes| (nodes - 1) * self.smoothing + 1);
        let pixels = (0..down).rev().flat_map(|j| (0..across).map(move |i| self.scale.colour(self.between(i, j))));
        picture.image(plot, across, pixels.collect());

        // The contour crate puts node i at i + ½, and closes its lines along the border.
        let builder = contour::ContourBuilder::new(self.width, height, true);
        let last = [self.width, height].map(|nodes| nodes as f64 - 1.0);
        for level in builder.lines(&self.values, &self.contours).unwrap_or_default() {
            for line in level.geometry() {
                let fractions: Vec<Point> =
                    line.coords().map(|at| [(at.x - 0.5) / last[0], (at.y - 0.5) / last[1]]).collect();
                for run in fractions.split(|at| at.iter().any(|fraction| !(0.0..=1.0).contains(fraction))) {
                    let [r, g, b, _] = self.scale.colour(level.threshold()).0.map(f64::from);
                    let colour =
                        if 0.3 * r + 0.6 * g + 0.1 * b > 140.0 { INK.faded(0.7) } else { Colour::WHITE.faded(0.8) };
                    picture.line(&run.iter().map(|&[x, y]| plot.at(x, y)).collect::<Vec<_>>(), colour, 0.8);
                }
            }
        }
        axes(picture, plot, [&self.x, &self.y], false);
        picture.line(&plot.outline(), INK, 0.875);
        self.scale.draw(picture, plot);
        plot
    }

    /// The value at a pixel, by bilinear interpolation.
    fn between(&self, i: usize, j: usize) -> f64 {
        let mix = |index: usize, at: &dyn Fn(usize) -> f64| {
            let (node, part) = (index / self.smoothing, (index % self.smoothing) as f64 / self.smoothing as f64);
            if part == 0.0 { at(node) } else { (1.0 - part) * at(node) + part * at(node + 1) }
        };
        mix(j, &|row| mix(i, &|column| self.values[row * self.width + column]))
    }
}
