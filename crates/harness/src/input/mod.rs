//! Reading what people write: text in any common encoding, tables, and TOML.

pub mod document;
mod number;
pub mod table;
pub mod text;
