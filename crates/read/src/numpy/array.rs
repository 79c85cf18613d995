//! One array in NumPy's format: a header, which npyz parses, and then the numbers.

use std::io::{ErrorKind, Read};

use ndarray::{ArrayViewD, IxDyn, ShapeBuilder};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use crate::arrays::ArrayInfo;
use crate::budget::{Budget, product};
use crate::guard::guarded;
use crate::scalar::{Endian, Scalar};
use crate::wording::{holdings, quote};

/// NumPy's own limit on the bytes in a header.
const MAX_HEADER: usize = 10_000;

/// The deepest brackets in a header. Those of records go four deep, and each level multiplies the time to parse.
const MAX_DEPTH: usize = 4;

/// What a header says of an array of numbers.
pub struct Layout {
    shape: Vec<usize>,
    scalar: Scalar,
    endian: Endian,
    order: Order,
}

impl Layout {
    /// Reads the header, and leaves `input` at the first number.
    pub fn read(input: &mut impl Read) -> Result<Layout, String> {
        let bytes = header_bytes(input)?;
        let damaged = |cause: std::io::Error| format!("its header is damaged: {}", quote(cause.to_string()));
        let header = guarded(|| NpyHeader::from_reader(&bytes[..]).map_err(damaged))?;
        let (scalar, endian) = number_type(&header.dtype())?;
        let shape = header.shape().iter().map(|&length| usize::try_from(length).unwrap_or(usize::MAX)).collect();
        Ok(Layout { shape, scalar, endian, order: header.order() })
    }

    /// The array's entry in a list.
    pub fn info(&self, name: &str) -> ArrayInfo {
        let floating = self.scalar.is_floating();
        ArrayInfo { name: name.to_owned(), shape: self.shape.clone(), dimensions: Vec::new(), floating }
    }

    /// The numbers that make up the rest of `input`, last axis fastest.
    pub fn values(&self, input: &mut impl Read, budget: &mut Budget) -> Result<Vec<f64>, String> {
        let count = product(self.shape.iter().copied());
        let mut values = budget.vec(count)?;
        let mut block = vec![0; 1 << 16];
        while values.len() < count {
            let length = block.len().min((count - values.len()) * self.scalar.size());
            input.read_exact(&mut block[..length]).map_err(unreadable)?;
            self.scalar.decode(&block[..length], self.endian, &mut values);
        }
        // Reading to the end also has an archive compare its checksum.
        if input.read(&mut block).map_err(unreadable)? > 0 {
            return Err("more follows its last number; were several arrays saved into one file?".to_owned());
        }
        if self.order == Order::C {
            return Ok(values);
        }
        let by_columns = ArrayViewD::from_shape(IxDyn(&self.shape).f(), &values).map_err(|cause| cause.to_string())?;
        budget.collect(count, by_columns.iter().copied())
    }
}

/// The header with its prefix, once it is known to be safe to parse.
fn header_bytes(input: &mut impl Read) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let length_size = match append(input, 8, &mut bytes)? {
        [0x93, b'N', b'U', b'M', b'P', b'Y', 1, _] => 2,
        [0x93, b'N', b'U', b'M', b'P', b'Y', _, _] => 4,
        _ => return Err("it is not in NumPy's format".to_owned()),
    };
    let length = append(input, length_size, &mut bytes)?.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte));
    if length > MAX_HEADER {
        return Err(format!("its header claims {length} bytes, and the limit is {MAX_HEADER}"));
    }
    if depth(append(input, length, &mut bytes)?) > MAX_DEPTH {
        return Err("its type is nested too deeply to be a number".to_owned());
    }
    Ok(bytes)
}

/// Moves `length` bytes from `input` to the end of `bytes`, and returns them.
fn append<'a>(input: &mut impl Read, length: usize, bytes: &'a mut Vec<u8>) -> Result<&'a [u8], String> {
    let start = bytes.len();
    bytes.resize(start + length, 0);
    input.read_exact(&mut bytes[start..]).map_err(unreadable)?;
    Ok(&bytes[start..])
}

/// The deepest nesting of brackets in a Python literal, outside its strings.
fn depth(literal: &[u8]) -> usize {
    let (mut open_quote, mut depth, mut deepest) = (None, 0_usize, 0);
    let mut bytes = literal.iter().copied();
    while let Some(byte) = bytes.next() {
        match (open_quote, byte) {
            (Some(_), b'\\') => _ = bytes.next(),
            (Some(mark), _) if mark == byte => open_quote = None,
            (None, b'\'' | b'"') => open_quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

fn number_type(dtype: &DType) -> Result<(Scalar, Endian), String> {
    let not_real = || {
        format!("its type {} is not an integer or a float of up to 64 bits", quote(dtype.descr().trim_matches('\'')))
    };
    let plain = match dtype {
        DType::Plain(plain) => plain,
        DType::Array(..) => return Err(not_real()),
        DType::Record(fields) => {
            let holdings = holdings(fields.iter().map(|field| &field.name));
            return Err(format!("records are not read; save each field as an array with `numpy.savez`{holdings}"));
        }
    };
    let scalar = match (plain.type_char(), plain.size_field()) {
        (TypeChar::Int, 1) => Scalar::I8,
        (TypeChar::Int, 2) => Scalar::I16,
        (TypeChar::Int, 4) => Scalar::I32,
        (TypeChar::Int, 8) => Scalar::I64,
        (TypeChar::Uint, 1) => Scalar::U8,
        (TypeChar::Uint, 2) => Scalar::U16,
        (TypeChar::Uint, 4) => Scalar::U32,
        (TypeChar::Uint, 8) => Scalar::U64,
        (TypeChar::Float, 2) => Scalar::F16,
        (TypeChar::Float, 4) => Scalar::F32,
        (TypeChar::Float, 8) => Scalar::F64,
        _ => return Err(not_real()),
    };
    Ok((scalar, if plain.endianness() == Endianness::Big { Endian::Big } else { Endian::Little }))
}

/// The cause of a refusal for a failure to read.
pub fn unreadable(cause: std::io::Error) -> String {
    match cause.kind() {
        ErrorKind::UnexpectedEof => "it is cut short".to_owned(),
        _ => format!("it cannot be read: {cause}"),
    }
}
