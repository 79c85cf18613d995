//! Plots that look the same on every machine: plotters lays them out, on a canvas of our own.
//!
//! Plotters' own back ends draw jagged lines and leave an SVG's text to the reader's fonts. The
//! [`Picture`] here keeps outlines, glyphs included, and renders them smoothly as PNG or as SVG.

mod axis;
mod backend;
mod heatmap;
mod lines;
mod picture;
mod text;

pub use axis::Axis;
pub use heatmap::{Heatmap, Scale};
pub use lines::{Curve, LinePlot, Stroke};
pub use picture::{Align, Colour, Frame, Picture, Point};
pub use text::{subscript, superscript};

/// The colour of text and of axes.
pub const INK: Colour = Colour([34, 34, 34, 255]);
/// The colour of guides.
pub const GREY: Colour = Colour([120, 120, 120, 255]);

/// The colour of the field with this index, from Okabe and Ito's colour-blind-safe palette.
pub fn field_colour(index: usize) -> Colour {
    const PALETTE: [[u8; 3]; 7] =
        [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [0, 0, 0], [86, 180, 233]];
    let [r, g, b] = PALETTE[index % PALETTE.len()];
    Colour([r, g, b, 255])
}
