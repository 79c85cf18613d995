//! The one place where a user's file becomes text.

use std::io::Read;
use std::path::Path;

use crate::error::{Error, ErrorKind, Result};

/// The kind of error for a file that is larger than its limit.
pub const TOO_LARGE: ErrorKind = ErrorKind::Read(std::io::ErrorKind::FileTooLarge);

/// The text of a file of at most `limit` bytes, with `\n` for every kind of line end.
///
/// UTF-8 and UTF-16 are read with or without a byte-order mark. Bytes of a legacy code page become
/// U+FFFD: harmless in a comment, and refused by [`refuse_undecoded`] where they would matter.
pub fn read(path: &Path, limit: u64) -> Result<String> {
    from_bytes(&bytes(path, limit)?, path)
}

/// The bytes of a file of at most `limit` bytes.
pub fn bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let file = std::fs::File::open(path).map_err(|cause| Error::read(path, cause))?;
    if file.metadata().map_err(|cause| Error::read(path, cause))?.len() > limit {
        return Err(too_large(path, limit));
    }
    bytes_of(file, path, limit)
}

/// All that `source` gives, up to `limit` bytes. Errors call it `name`.
pub fn bytes_of(source: impl Read, name: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limit + 1).read_to_end(&mut bytes).map_err(|cause| Error::read(name, cause))?;
    if bytes.len() as u64 > limit { Err(too_large(name, limit)) } else { Ok(bytes) }
}

/// The error for a file of more than `limit` bytes, whose kind is [`TOO_LARGE`].
pub fn too_large(path: &Path, limit: u64) -> Error {
    Error::new(TOO_LARGE, format!("the file is larger than the limit of {} MiB", limit >> 20)).about(path)
}

/// The text in the `bytes` of the file `path`, as [`read`] gives it.
pub fn from_bytes(bytes: &[u8], path: &Path) -> Result<String> {
    let mut text = decode(bytes);
    if text.contains('\0') {
        return Err(Error::file(path, "this is not a text file; save it as CSV or plain text in UTF-8"));
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').to_owned())
}

fn decode(bytes: &[u8]) -> String {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Says what is wrong if `name` held bytes that [`read`] could not decode.
pub fn refuse_undecoded(name: &str) -> Option<String> {
    name.contains('\u{fffd}').then(|| format!("`{name}` is in an unknown encoding; save the file as UTF-8"))
}
