//! What the text of one cell stands for.

use crate::table::number;

/// The meaning of a cell.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// Nothing.
    Blank,
    /// A dash, or a word that says that nothing belongs here.
    Dash,
    /// It may be NaN or infinite.
    Number(Number),
    /// The cells along each side, as in `16x16`.
    Sides(Vec<f64>),
    /// A base and an exponent, as in `32^3` or `2^-4`.
    Power(f64, f64),
    /// Anything else.
    Text,
}

/// A number, and how it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    /// Its value.
    pub value: f64,
    /// `None` if it is exact, as a fraction is, or not finite.
    pub digits: Option<Digits>,
}

/// The digits that a number was written with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Digits {
    /// How many are significant. Zero has none.
    pub count: i32,
    /// The power of ten of the last.
    pub last: i32,
    /// Whether it has an exponent.
    pub scientific: bool,
}

impl Cell {
    /// Reads a cell.
    pub fn new(text: &str) -> Cell {
        let text = text.trim();
        if text.is_empty() {
            return Cell::Blank;
        }
        if text.chars().all(|c| "-–—−".contains(c)) || ["missing", "nothing", "<NA>", "/"].contains(&text) {
            return Cell::Dash;
        }
        let plain = without_typography(text);
        let finite = |text: &str| number::parse(text.trim()).filter(|value| value.is_finite());
        let pair = |mark| plain.split_once(mark).and_then(|(a, b)| finite(a).zip(finite(b)));
        if let Some(value) = number::parse(&plain).or_else(|| grouped(&plain)) {
            Cell::Number(Number { value, digits: value.is_finite().then(|| digits(&plain)) })
        } else if let Some((top, bottom)) = pair('/') {
            Cell::Number(Number { value: top / bottom, digits: None })
        } else if let Some((base, exponent)) = pair('^') {
            Cell::Power(base, exponent)
        } else {
            let sides = plain.split('x').map(|side| side.trim().parse::<u32>().ok().map(f64::from));
            sides.collect::<Option<_>>().filter(|_| plain.contains('x')).map_or(Cell::Text, Cell::Sides)
        }
    }

    /// Its value, if it is a single number.
    pub fn value(&self) -> Option<f64> {
        match *self {
            Cell::Number(number) => Some(number.value),
            Cell::Power(base, exponent) => Some(base.powf(exponent)),
            _ => None,
        }
    }

    /// Whether it is blank or a dash.
    pub fn is_empty(&self) -> bool {
        matches!(self, Cell::Blank | Cell::Dash)
    }

    /// Whether it is a number that is not whole, as errors are and the numbers in titles seldom are.
    pub(super) fn is_result(&self) -> bool {
        self.value().is_some_and(|value| value.fract() != 0.0)
    }

    /// Whether it holds a finite number of any kind.
    pub(super) fn has_digits(&self) -> bool {
        matches!(self, Cell::Sides(_)) || self.value().is_some_and(f64::is_finite)
    }
}

/// A whole number with commas between its thousands.
pub(super) fn grouped(text: &str) -> Option<f64> {
    let (first, rest) = text.split_once(',')?;
    let fits =
        (1..=3).contains(&first.len()) && !first.starts_with('0') && rest.split(',').all(|group| group.len() == 3);
    text.replace(',', "").parse::<u64>().ok().filter(|_| fits).map(|whole| whole as f64)
}

/// A number without what stands in brackets after it: a rate, which is dropped, or the exponent of `1.2(-3)`.
fn without_brackets(text: &str) -> Option<String> {
    let (before, inside) = text.strip_suffix(')')?.rsplit_once('(')?;
    let inside = inside.trim().replace('−', "-");
    let is_plain = number::parse(before.trim()).is_some() && !before.contains(['e', 'E']);
    if !before.contains(|c: char| c.is_ascii_digit()) || before.ends_with('^') {
        None
    } else if is_plain && inside.parse::<i16>().is_ok() {
        // The 1 of `0.50(1)` may be an exponent, a rate or the doubt of the last digit.
        (inside.starts_with(['-', '+']) || inside == "0").then(|| format!("{}e{inside}", before.trim()))
    } else {
        inside.chars().all(|c| c.is_ascii_digit() || ".-–— ".contains(c)).then(|| before.to_owned())
    }
}

/// `370k` as `370e3`, and `4.4M` as `4.4e6`.
fn without_multiple(text: &str) -> Option<String> {
    let (count, power) =
        text.strip_suffix('k').map(|count| (count, 3)).or(text.strip_suffix('M').map(|count| (count, 6)))?;
    let count = count.trim_end();
    count.chars().all(|c| c.is_ascii_digit() || c == '.').then(|| format!("{count}e{power}"))
}

/// `1.2×10⁻³` as `1.2e-3`, and without a per cent sign.
fn without_typography(text: &str) -> String {
    let rewritten = without_brackets(text).or_else(|| without_multiple(text));
    let text = rewritten.as_deref().unwrap_or(text).trim().trim_end_matches('%').trim_end();
    let (mut plain, mut raised) = (String::new(), false);
    for c in text.replace("**", "^").chars() {
        let lowered = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".chars().zip("0123456789-+".chars()).find(|&(high, _)| high == c);
        if lowered.is_some() && !std::mem::replace(&mut raised, true) {
            plain.push('^');
        }
        match lowered.map_or(c, |(_, low)| low) {
            '×' | '·' | '⋅' | '*' | 'X' => plain.push('x'),
            '−' => plain.push('-'),
            '∞' => plain.push_str("inf"),
            '{' | '}' | '\u{2009}' | '\u{202f}' => {}
            other => plain.push(other),
        }
    }
    match plain.replace(' ', "").split_once("x10^") {
        Some((mantissa, exponent)) => format!("{mantissa}e{}", exponent.trim_matches(['(', ')'])),
        None => plain,
    }
}

fn digits(text: &str) -> Digits {
    let text = text.trim_start_matches(['+', '-']);
    let (mantissa, exponent) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && !".,".contains(c)).unwrap_or(text.len()));
    let power: i32 = exponent.trim_start_matches(['e', 'E', 'd', 'D']).parse::<i16>().map_or(0, i32::from);
    let decimals = mantissa.split_once(['.', ',']).map_or(0, |(_, fraction)| fraction.len());
    let count = mantissa.trim_start_matches(['0', '.', ',']).bytes().filter(u8::is_ascii_digit).count();
    Digits { count: count as i32, last: power - decimals as i32, scientific: !exponent.is_empty() }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("0.00120", 0.0012, 3, -5)]
    #[case("-1,50", -1.5, 3, -2)]
    #[case("0.2706E-02", 0.002706, 4, -6)]
    #[case("9.61-101", 9.61e-101, 3, -103)]
    #[case("1.20×10⁻³", 0.0012, 3, -5)]
    #[case("1.20 x 10^{-3}", 0.0012, 3, -5)]
    #[case("1.2e-3 (2.01)", 0.0012, 2, -4)]
    #[case("1.20(-3)", 0.0012, 3, -5)]
    #[case("1.20×10^(-3)", 0.0012, 3, -5)]
    #[case("4.4M", 4.4e6, 2, 5)]
    #[case("12.5 %", 12.5, 3, -1)]
    #[case("0.000", 0.0, 0, -3)]
    fn a_number_keeps_its_digits(#[case] text: &str, #[case] value: f64, #[case] count: i32, #[case] last: i32) {
        let Cell::Number(Number { value: read, digits: Some(digits) }) = Cell::new(text) else { panic!("{text}") };
        assert_eq!((read, digits.count, digits.last), (value, count, last));
    }

    #[rstest]
    #[case("1/8", Cell::Number(Number { value: 0.125, digits: None }))]
    #[case("16 × 8", Cell::Sides(vec![16.0, 8.0]))]
    #[case("32³", Cell::Power(32.0, 3.0))]
    #[case("2^{-4}", Cell::Power(2.0, -4.0))]
    #[case("--", Cell::Dash)]
    #[case("1 2", Cell::Text)]
    #[case("0.50(1)", Cell::Text)]
    #[case("k", Cell::Text)]
    #[case("x", Cell::Text)]
    #[case("L2", Cell::Text)]
    fn other_cells(#[case] text: &str, #[case] cell: Cell) {
        assert_eq!(Cell::new(text), cell);
    }
}
