//! The words and the arrays of a legacy file, in order.

use std::str::FromStr;

use crate::budget::{Budget, product};
use crate::scalar::{Endian, Scalar};
use crate::vtk::numbers;
use crate::wording::quote;

const CUT_SHORT: &str = "the file is cut short";

/// The type of an array's values.
#[derive(Clone, Copy)]
pub enum Type {
    /// Numbers.
    Number(Scalar),
    /// Single bits, which are left alone.
    Bit,
    /// Strings, which are left alone.
    Text,
}

/// A place in a file.
pub struct Cursor<'a> {
    /// Whether arrays are big-endian bytes instead of words.
    pub binary: bool,
    /// The memory left.
    pub budget: &'a mut Budget,
    bytes: &'a [u8],
    rest: &'a [u8],
}

impl<'a> Cursor<'a> {
    /// The start of `bytes`.
    pub fn new(bytes: &'a [u8], budget: &'a mut Budget) -> Cursor<'a> {
        Cursor { binary: false, budget, bytes, rest: bytes.trim_ascii_start() }
    }

    /// This place, for a message.
    pub fn place(&self) -> String {
        let passed = &self.bytes[..self.bytes.len() - self.rest.len()];
        match self.binary {
            true => format!("byte {}", passed.len()),
            false => format!("line {}", memchr::memchr_iter(b'\n', passed).count() + 1),
        }
    }

    /// Whether only white space is left.
    pub fn is_at_end(&self) -> bool {
        self.rest.trim_ascii_start().is_empty()
    }

    /// Whether only white space is left on this line.
    pub fn is_at_line_end(&self) -> bool {
        self.rest.iter().take_while(|&&byte| byte != b'\n').all(u8::is_ascii_whitespace)
    }

    /// The rest of this line, trimmed.
    pub fn line(&mut self) -> Result<&'a [u8], String> {
        let length = memchr::memchr(b'\n', self.rest).map_or(self.rest.len(), |end| end + 1);
        self.take(length.max(1)).map(<[u8]>::trim_ascii)
    }

    /// The next word.
    pub fn word(&mut self) -> Result<&'a [u8], String> {
        self.rest = self.rest.trim_ascii_start();
        let length = self.rest.iter().position(u8::is_ascii_whitespace).unwrap_or(self.rest.len());
        self.take(length.max(1))
    }

    /// The next word in capitals, since case does not matter.
    pub fn keyword(&mut self) -> Result<String, String> {
        /// More than any keyword has, and enough to quote in a message.
        const MAX_BYTES: usize = 40;
        let word = self.word()?;
        Ok(String::from_utf8_lossy(&word[..word.len().min(MAX_BYTES)]).to_ascii_uppercase())
    }

    /// Passes `keyword` if it comes next, and says whether it did.
    pub fn accept(&mut self, keyword: &str) -> bool {
        let before = self.rest;
        let found = self.word().is_ok_and(|word| word.eq_ignore_ascii_case(keyword.as_bytes()));
        if !found {
            self.rest = before;
        }
        found
    }

    /// The next word as a count.
    pub fn count(&mut self) -> Result<usize, String> {
        numbers::parse(self.word()?, "a count")
    }

    /// The next `N` words as numbers.
    pub fn numbers<T: FromStr + Copy + Default, const N: usize>(&mut self) -> Result<[T; N], String> {
        let mut values = [T::default(); N];
        for value in &mut values {
            *value = numbers::parse(self.word()?, "a number that can stand here")?;
        }
        Ok(values)
    }

    /// The next word as a type.
    pub fn value_type(&mut self) -> Result<Type, String> {
        let name = self.keyword()?.to_ascii_lowercase();
        Ok(Type::Number(match name.as_str() {
            "char" | "signed_char" | "vtktypeint8" => Scalar::I8,
            "short" | "vtktypeint16" => Scalar::I16,
            "int" | "vtkidtype" | "vtktypeint32" => Scalar::I32,
            "long" | "vtktypeint64" => Scalar::I64,
            "unsigned_char" | "vtktypeuint8" => Scalar::U8,
            "unsigned_short" | "vtktypeuint16" => Scalar::U16,
            "unsigned_int" | "vtktypeuint32" => Scalar::U32,
            "unsigned_long" | "vtktypeuint64" => Scalar::U64,
            "float" | "vtktypefloat32" => Scalar::F32,
            "double" | "vtktypefloat64" => Scalar::F64,
            "bit" => return Ok(Type::Bit),
            "string" | "utf8_string" => return Ok(Type::Text),
            _ => return Err(format!("the type {} is not read", quote(name))),
        }))
    }

    /// A type, and then an array of numbers of that type.
    pub fn typed_values(&mut self, tuples: usize, components: usize) -> Result<Vec<f64>, String> {
        let Type::Number(scalar) = self.value_type()? else { return Err("numbers are expected".to_owned()) };
        self.end_header()?;
        self.values(scalar, tuples, components)
    }

    /// Passes the end of the line above an array. Binary data start right after it, even with bytes that look blank.
    pub fn end_header(&mut self) -> Result<(), String> {
        if self.binary && !self.rest.is_empty() && !self.line()?.is_empty() {
            return Err("the line above binary data has a word too many".to_owned());
        }
        Ok(())
    }

    /// The numbers that start here. Any `METADATA` after them are passed.
    pub fn values(&mut self, scalar: Scalar, tuples: usize, components: usize) -> Result<Vec<f64>, String> {
        let count = product([tuples, components]);
        let least_bytes = product([count, if self.binary { scalar.size() } else { 1 }]);
        if least_bytes > self.rest.len() {
            return Err(format!("{CUT_SHORT}: {count} numbers are expected"));
        }
        let mut values = self.budget.vec(count)?;
        if self.binary {
            scalar.decode(self.take(least_bytes)?, Endian::Big, &mut values);
        }
        while values.len() < count {
            values.push(numbers::parse(self.word()?, "a number")?);
        }
        self.skip_metadata(components)?;
        Ok(values)
    }

    /// Passes the bits that start here.
    pub fn skip_bits(&mut self, tuples: usize, components: usize) -> Result<(), String> {
        let count = product([tuples, components]);
        match self.binary {
            true => self.take(count.div_ceil(8)).map(drop)?,
            false => (0..count).try_for_each(|_| self.word().map(drop))?,
        }
        self.skip_metadata(components)
    }

    /// Passes the strings that start here: one on each line, or each after its length.
    pub fn skip_strings(&mut self, tuples: usize, components: usize) -> Result<(), String> {
        if !self.binary {
            self.line()?;
        }
        for _ in 0..product([tuples, components]) {
            if self.binary { self.binary_string() } else { self.line() }?;
        }
        self.skip_metadata(components)
    }

    /// The first two bits say whether the length has 8, 4, 2 or 1 bytes.
    fn binary_string(&mut self) -> Result<&'a [u8], String> {
        let first = self.take(1)?[0];
        let others = self.take((8 >> (first >> 6)) - 1)?;
        let length = others.iter().fold(u64::from(first & 0x3f), |length, &byte| length << 8 | u64::from(byte));
        self.take(usize::try_from(length).unwrap_or(usize::MAX))
    }

    /// Metadata end at an empty line, except that a component without a name has one too.
    fn skip_metadata(&mut self, components: usize) -> Result<(), String> {
        if !self.accept("METADATA") {
            return Ok(());
        }
        self.line()?;
        while let line @ [_, ..] = self.line()? {
            if line.eq_ignore_ascii_case(b"COMPONENT_NAMES") {
                (0..components).try_for_each(|_| self.line().map(drop))?;
            }
        }
        Ok(())
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8], String> {
        self.rest.split_off(..length).ok_or_else(|| CUT_SHORT.to_owned())
    }
}
