//! A short cut for rows that are nothing but plain numbers, as nearly all rows of a large table are.
//!
//! Parsing a number finds its end, so such a row needs no splitting, which would take as long again. The short cut
//! refuses nothing: any other row is [`split`](super::cells::split), and a test holds the two together.

use rayon::prelude::*;

use super::cells::SPACES;

/// The bytes that a thread parses at a time.
const SHARE: usize = 1 << 16;

/// What the plain rows of one table look like.
#[derive(Clone, Copy)]
pub struct Pattern {
    /// What stands between cells.
    pub delimiter: char,
    /// The numbers in a row, at least 1.
    pub width: usize,
    /// Whether a row may have decimal points.
    pub has_points: bool,
}

/// Plain rows that follow each other.
#[derive(Default)]
pub struct Run {
    /// Their numbers, row by row.
    pub numbers: Vec<f64>,
    /// Their length in the file.
    pub bytes: usize,
}

impl Pattern {
    /// The plain rows that `text` starts with.
    pub fn run(self, text: &[u8]) -> Run {
        let (mut run, mut row) = (Run::default(), vec![0.0; self.width]);
        while let Some(rest) = parse(&text[run.bytes..], self.delimiter, &mut row) {
            let end = text.len() - rest.len();
            if !self.has_points && text[run.bytes..end].contains(&b'.') {
                break;
            }
            run.numbers.extend_from_slice(&row);
            run.bytes = end;
        }
        run
    }

    /// The same rows, in consecutive runs that threads parse side by side.
    pub fn runs_in_parallel(self, text: &[u8]) -> Vec<Run> {
        let shares = shares(text);
        let mut runs: Vec<Run> = shares.par_iter().map(|share| self.run(share)).collect();
        let whole = runs.iter().zip(&shares).take_while(|(run, share)| run.bytes == share.len()).count();
        runs.truncate(whole + 1);
        runs
    }
}

/// `text`, cut at line ends into parts of about [`SHARE`] bytes.
fn shares(mut text: &[u8]) -> Vec<&[u8]> {
    let mut shares = Vec::new();
    while let Some(end) = text.get(SHARE..).and_then(|rest| memchr::memchr(b'\n', rest)) {
        let (share, rest) = text.split_at(SHARE + end + 1);
        shares.push(share);
        text = rest;
    }
    shares.push(text);
    shares
}

/// What follows the first line of `text`, if that is one plain number for each of `numbers`, which then hold them.
#[inline]
fn parse<'a>(text: &'a [u8], delimiter: char, numbers: &mut [f64]) -> Option<&'a [u8]> {
    let mut rest = text;
    for (index, number) in numbers.iter_mut().enumerate() {
        let start = if index == 0 { rest } else { rest.strip_prefix(&[delimiter as u8])? };
        (*number, rest) = cell(start, delimiter)?;
    }
    match skip_spaces(rest) {
        [b'\n', next @ ..] | [b'\r', b'\n', next @ ..] => Some(next),
        _ => None,
    }
}

/// The number that `text` starts with, in quotes or after spaces, and what follows it.
#[inline]
fn cell(text: &[u8], delimiter: char) -> Option<(f64, &[u8])> {
    let quoted = text.strip_prefix(b"\"").filter(|_| delimiter != SPACES);
    let digits = quoted.unwrap_or_else(|| skip_spaces(text));
    let (value, length) = fast_float2::parse_partial(digits).ok()?;
    let after = &digits[length..];
    Some((value, if quoted.is_some() { after.strip_prefix(b"\"")? } else { after }))
}

fn skip_spaces(mut text: &[u8]) -> &[u8] {
    while let [b' ', rest @ ..] = text {
        text = rest;
    }
    text
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::table::cells::texts;

    #[rstest]
    fn threads_stop_at_the_first_row_that_is_not_plain(#[values(0, 9000, 45_678, 60_000)] odd: u32) {
        let row = |row: u32| if row == odd { "1,x\n".to_owned() } else { format!("{row},0.5\n") };
        let text: String = (0..60_000).map(row).collect();
        let runs = Pattern { delimiter: ',', width: 2, has_points: true }.runs_in_parallel(text.as_bytes());
        assert!(runs.iter().flat_map(|run| run.numbers.iter().copied()).eq((0..odd).flat_map(|row| [row.into(), 0.5])));
        assert_eq!(runs.iter().map(|run| run.bytes).sum::<usize>(), text.find("1,x").unwrap_or(text.len()));
    }

    #[rstest]
    fn the_short_cut_agrees_with_the_splitter(#[values(',', ';', '\t', '|', SPACES)] delimiter: char) {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut taken = 0;
        for _ in 0..20_000 {
            let any = format!("{:e}", f64::from_bits(rng.u64(..)));
            let long = format!("{:.25}", rng.f64());
            let parts = [&*any, &*long, "\"-2.5\"", "7", "nan", "inf", "\"", " ", ".", "e", "-", "+", ",", "\t"];
            let mut cell = || (0..rng.u8(1..3)).map(|_| parts[rng.usize(..parts.len())]).collect::<String>();
            let row = format!("{}{delimiter}{}", cell(), cell());
            let mut numbers = [0.0; 2];
            if parse(format!("{row}\n").as_bytes(), delimiter, &mut numbers).is_some() {
                let split: Vec<f64> = texts(&row, delimiter).iter().map(|cell| cell.parse().expect(&row)).collect();
                assert_eq!(format!("{numbers:?}"), format!("{split:?}"), "{row}");
                taken += 1;
            }
        }
        assert!(taken > 500, "{taken}");
    }
}
