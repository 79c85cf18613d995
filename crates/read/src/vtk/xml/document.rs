//! What kind of XML file this is.

use super::array::Storage;
use super::collection;
use super::serial::{Serial, TYPES};
use super::tree::{Element, Tree};
use crate::budget::{Budget, product};
use crate::dataset::Dataset;
use crate::vtk::grid::Extent;
use crate::wording::{holdings, quote};

/// What one file holds.
pub enum Document {
    /// Its own pieces.
    Pieces(Vec<Dataset>),
    /// The files that hold its pieces, and its time.
    Sources(Vec<String>, Option<f64>),
    /// The files of each time, ascending unless the list descends throughout.
    Series(Vec<(f64, Vec<String>)>),
}

/// The points of a structured grid, counted over all of its files.
#[derive(Default)]
pub struct Tally {
    /// Those that its `WholeExtent` has.
    pub promised: usize,
    /// Those that its pieces have.
    pub given: usize,
}

/// Parses a whole file.
pub fn parse(bytes: &[u8], tally: &mut Tally, budget: &mut Budget) -> Result<Document, String> {
    let tree = Tree::parse(bytes, budget)?;
    if tree.root.name != "VTKFile" {
        return Err(format!("this is XML with the root {}, not VTK", quote(&tree.root.name)));
    }
    let kind = tree.root.required("type")?;
    if kind == "Collection" {
        return collection::steps(tree.root.child(kind)?).map(Document::Series);
    }
    let is_parallel = kind.strip_prefix('P').is_some_and(|serial| TYPES.contains(&serial));
    if !is_parallel && !TYPES.contains(&kind) {
        let holdings = holdings(tree.root.values_below("file"));
        return Err(format!("a VTK file of type {} is not read; name one of its datasets{holdings}", quote(kind)));
    }
    let dataset = tree.root.child(kind)?;
    tally.promised = tally.promised.max(points_in(dataset, "WholeExtent")?);
    let mut serial = Serial { dataset, storage: Storage::of(&tree)?, budget };
    if is_parallel {
        let sources = dataset.all("Piece").map(|piece| piece.required("Source").map(str::to_owned));
        return Ok(Document::Sources(sources.collect::<Result<_, _>>()?, serial.time()?));
    }
    for piece in dataset.all("Piece") {
        tally.given = tally.given.saturating_add(points_in(piece, "Extent")?);
    }
    serial.pieces().map(Document::Pieces)
}

fn points_in(element: &Element, extent: &str) -> Result<usize, String> {
    Ok(element.numbers(extent)?.map_or(0, |bounds| product(Extent::from_bounds(bounds).nodes)))
}
