//! A legacy file: a preamble, and then sections that each begin with a keyword.

use super::attributes::Attributes;
use super::cursor::Cursor;
use super::shape::Shape;
use crate::budget::Budget;
use crate::dataset::Dataset;
use crate::vtk::piece;
use crate::wording::quote;

/// Parses a whole file.
pub fn parse(bytes: &[u8], budget: &mut Budget) -> Result<Dataset, String> {
    let mut cursor = Cursor::new(bytes, budget);
    let (mut shape, mut attributes) = (Shape::default(), Attributes::default());
    let kind = preamble(&mut cursor)
        .and_then(|kind| sections(&mut cursor, &mut shape, &mut attributes).map(|()| kind))
        .map_err(|cause| format!("{}: {cause}", cursor.place()))?;
    let Attributes { arrays, time, left_out, .. } = attributes;
    piece::assemble(Dataset { geometry: shape.geometry(&kind, budget)?, arrays, time, left_out }, budget)
}

/// Reads the version, the title and the encoding, and gives the type of the dataset.
fn preamble(cursor: &mut Cursor) -> Result<String, String> {
    let _version_and_title = (cursor.line()?, cursor.line()?);
    cursor.binary = match cursor.keyword()?.as_str() {
        "ASCII" => false,
        "BINARY" => true,
        other => return Err(format!("{} is neither `ASCII` nor `BINARY`", quote(other))),
    };
    if !cursor.accept("DATASET") {
        return Err("there is no `DATASET`; a VTK file without a geometry is not read".to_owned());
    }
    cursor.keyword()
}

fn sections(cursor: &mut Cursor, shape: &mut Shape, attributes: &mut Attributes) -> Result<(), String> {
    while !cursor.is_at_end() {
        let keyword = cursor.keyword()?;
        let about = |cause| format!("{}: {cause}", quote(&keyword));
        if !attributes.read(&keyword, cursor).map_err(about)? {
            shape.read(&keyword, cursor).map_err(about)?;
        }
    }
    Ok(())
}
