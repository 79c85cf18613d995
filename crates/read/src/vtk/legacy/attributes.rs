//! The sections of a legacy file that give its fields.

use std::collections::BTreeSet;

use leafwise_util::format;

use super::cursor::{Cursor, Type};
use crate::dataset::{DataArray, Location};
use crate::scalar::Scalar;
use crate::vtk::piece;
use crate::wording::quote;

/// What the sections have said so far.
#[derive(Default)]
pub struct Attributes {
    /// The numeric arrays on points and cells.
    pub arrays: Vec<DataArray>,
    /// The time, from the arrays of the whole dataset.
    pub time: Option<f64>,
    /// The other arrays, each with why it is no field.
    pub left_out: BTreeSet<String>,
    /// What the next arrays belong to, and how many of those there are. At first it is the whole dataset.
    owner: Option<(Location, usize)>,
}

impl Attributes {
    /// Reads the section that `keyword` began, and says whether it is one of these.
    pub fn read(&mut self, keyword: &str, cursor: &mut Cursor) -> Result<bool, String> {
        match keyword {
            "POINT_DATA" => self.owner = Some((Location::Points, cursor.count()?)),
            "CELL_DATA" => self.owner = Some((Location::Cells, cursor.count()?)),
            "FIELD" => self.field(cursor)?,
            "SCALARS" => self.scalars(cursor)?,
            "GLOBAL_IDS" | "PEDIGREE_IDS" | "EDGE_FLAGS" => self.attribute(cursor, Some(1))?,
            "VECTORS" | "NORMALS" => self.attribute(cursor, Some(3))?,
            "TENSORS6" => self.attribute(cursor, Some(6))?,
            "TENSORS" => self.attribute(cursor, Some(9))?,
            "TEXTURE_COORDINATES" => self.attribute(cursor, None)?,
            "COLOR_SCALARS" => self.leave_out(&skip_colours(cursor, self.tuples()?)?, piece::NO_NUMBERS),
            "LOOKUP_TABLE" => drop(skip_colours(cursor, 4)?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// `FIELD name count`, and then for each array `name components tuples type`.
    fn field(&mut self, cursor: &mut Cursor) -> Result<(), String> {
        cursor.word()?;
        for _ in 0..cursor.count()? {
            if cursor.accept("NULL_ARRAY") {
                continue;
            }
            let name = name(cursor)?;
            let (components, tuples, value_type) = (cursor.count()?, cursor.count()?, cursor.value_type()?);
            cursor.end_header()?;
            self.array(cursor, name, value_type, tuples, components)?;
        }
        Ok(())
    }

    /// `SCALARS name type [components]`, and then a line `LOOKUP_TABLE name`, which some writers leave out.
    fn scalars(&mut self, cursor: &mut Cursor) -> Result<(), String> {
        let (name, value_type) = (name(cursor)?, cursor.value_type()?);
        let components = if cursor.is_at_line_end() { 1 } else { cursor.count()? };
        if cursor.accept("LOOKUP_TABLE") {
            cursor.word()?;
        }
        cursor.end_header()?;
        self.array(cursor, name, value_type, self.tuples()?, components)
    }

    /// `KEYWORD name type`, or `KEYWORD name components type` where the keyword does not fix the `components`.
    fn attribute(&mut self, cursor: &mut Cursor, components: Option<usize>) -> Result<(), String> {
        let name = name(cursor)?;
        let components = components.map_or_else(|| cursor.count(), Ok)?;
        let value_type = cursor.value_type()?;
        cursor.end_header()?;
        self.array(cursor, name, value_type, self.tuples()?, components)
    }

    /// Reads the values below a header.
    fn array(
        &mut self,
        cursor: &mut Cursor,
        name: String,
        value_type: Type,
        tuples: usize,
        components: usize,
    ) -> Result<(), String> {
        let about = |cause| format!("array {}: {cause}", quote(&name));
        if !matches!(value_type, Type::Number(_)) {
            self.leave_out(&name, piece::NO_NUMBERS);
        }
        let scalar = match value_type {
            Type::Number(scalar) => scalar,
            Type::Bit => return cursor.skip_bits(tuples, components).map_err(about),
            Type::Text => return cursor.skip_strings(tuples, components).map_err(about),
        };
        let values = cursor.values(scalar, tuples, components).map_err(about)?;
        match (self.owner, &values[..]) {
            (Some((location, _)), _) => {
                let array = DataArray { name, location, components, values, floating: scalar.is_floating() };
                cursor.budget.push(&mut self.arrays, array)?;
            }
            (None, &[time]) if piece::is_time(&name) => self.time = self.time.or(Some(time)),
            (None, _) => self.leave_out(&name, piece::NO_PLACE),
        }
        Ok(())
    }

    fn leave_out(&mut self, name: &str, reason: &str) {
        self.left_out.insert(format!("{name} ({reason})"));
    }

    fn tuples(&self) -> Result<usize, String> {
        self.owner.map(|(_, count)| count).ok_or_else(|| "no `POINT_DATA` or `CELL_DATA` comes before it".to_owned())
    }
}

/// Passes `name count`, and then `count` times `factor` parts of colours: bytes, or fractions in ASCII. Gives the name.
fn skip_colours(cursor: &mut Cursor, factor: usize) -> Result<String, String> {
    let (name, count) = (name(cursor)?, cursor.count()?);
    cursor.end_header()?;
    cursor.values(Scalar::U8, factor, count).map(|_| name)
}

/// The next word, in which `%20` stands for a space, and so on.
fn name(cursor: &mut Cursor) -> Result<String, String> {
    let mut rest = cursor.word()?;
    cursor.budget.spend(rest.len() as u64)?;
    let mut bytes = Vec::new();
    while let Some(&byte) = rest.split_off_first() {
        let digit = |place: usize| char::from(*rest.get(place)?).to_digit(16);
        if let (b'%', Some(high), Some(low)) = (byte, digit(0), digit(1)) {
            bytes.push((16 * high + low) as u8);
            rest = &rest[2..];
        } else {
            bytes.push(byte);
        }
    }
    Ok(format::printable(&String::from_utf8_lossy(&bytes)))
}
