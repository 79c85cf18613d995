//! Exact solutions written as formulas.
//!
//! `exmex` evaluates them. It binds a sign more tightly than a power, which would make `exp(-x^2)`
//! grow, and it knows neither `pi` nor `1e-3`. So a formula is first respelt in its dialect.

use exmex::{Express, FlatEx};

use crate::format::suggestion;

const FUNCTIONS: &[&str] = &[
    "abs", "acos", "acosh", "asin", "asinh", "atan", "atan2", "atanh", "cbrt", "ceil", "cos", "cosh", "exp", "floor",
    "ln", "log", "log10", "log2", "max", "min", "signum", "sin", "sinh", "sqrt", "tan", "tanh",
];
/// The longest formula, and the deepest nest of brackets in one.
const MAX_LENGTH: usize = 10_000;
const MAX_DEPTH: usize = 64;

/// A function of the coordinates.
#[derive(Debug)]
pub struct Formula {
    expression: FlatEx<f64>,
    /// The coordinate that each of the expression's variables stands for.
    arguments: Vec<usize>,
}

impl Formula {
    /// Reads `text`, or says what is wrong with it.
    pub fn parse(text: &str, coordinates: &[String]) -> Result<Formula, String> {
        let expression = exmex::parse::<f64>(&respell(text, coordinates)?).map_err(|_| {
            "an operator, an argument or a bracket is missing or out of place; write products with `*`".to_owned()
        })?;
        let arguments = expression.var_names().iter().filter_map(|name| name.strip_prefix('v')?.parse().ok()).collect();
        Ok(Formula { expression, arguments })
    }

    /// The value at a point; NaN where there is none.
    pub fn at(&self, point: &[f64; 3]) -> f64 {
        let values: [f64; 3] = std::array::from_fn(|k| self.arguments.get(k).map_or(0.0, |&axis| point[axis]));
        self.expression.eval(&values[..self.arguments.len()]).unwrap_or(f64::NAN)
    }
}

fn respell(text: &str, coordinates: &[String]) -> Result<String, String> {
    if text.len() > MAX_LENGTH {
        return Err(format!("it is longer than the limit of {MAX_LENGTH} characters"));
    }
    let text = text.replace("**", "^").replace('−', "-");
    let (mut rest, mut out) = (text.trim(), String::new());
    // The operator before this token, or `None` after an operand; and, for each open bracket, whether
    // the current factor already has an exponent.
    let (mut operator, mut raised) = (Some('('), vec![false]);
    while let Some(first) = rest.chars().next() {
        let (token, after) = rest.split_at(token_length(rest, first));
        rest = after.trim_start();
        if token.len() > first.len_utf8() || first.is_alphanumeric() || first == '_' {
            out += &operand(token, rest.starts_with('('), coordinates)?;
            operator = None;
            continue;
        }
        let depth = raised.len() - 1;
        match (first, operator) {
            ('+', Some(_)) => continue,
            ('-', Some('^')) => out += "-",
            ('-', Some(before)) => out += if before == '/' { "(0-1)/" } else { "(0-1)*" },
            ('^', _) if raised[depth] => return Err("write a^b^c with brackets".to_owned()),
            ('(', _) if depth == MAX_DEPTH => return Err(format!("brackets are nested more than {MAX_DEPTH} deep")),
            (')', _) if depth == 0 => return Err("a bracket is closed but never opened".to_owned()),
            ('(' | ')' | '+' | '-' | '*' | '/' | '^' | ',', _) => {
                out.push(first);
                match first {
                    '(' => raised.push(false),
                    ')' => raised.truncate(depth),
                    _ => raised[depth] = first == '^',
                }
                operator = Some(first).filter(|&mark| mark != ')');
            }
            _ => return Err(format!("`{first}` is not an operator")),
        }
    }
    Ok(out)
}

/// The length of the number, the name or the single mark at the start of `text`.
fn token_length(text: &str, first: char) -> usize {
    let numeric = first.is_ascii_digit() || first == '.';
    let mut before = ' ';
    let end = text.find(|c: char| {
        let exponent_sign = numeric && "+-".contains(c) && "eE".contains(std::mem::replace(&mut before, c));
        before = c;
        !(c.is_alphanumeric() || c == '_' || numeric && c == '.' || exponent_sign)
    });
    end.unwrap_or(text.len()).max(first.len_utf8())
}

fn operand(token: &str, called: bool, coordinates: &[String]) -> Result<String, String> {
    let lower = token.to_lowercase();
    let coordinate = coordinates.iter().position(|name| name == token);
    let number = match lower.as_str() {
        _ if token.starts_with(|c: char| c.is_ascii_digit() || c == '.') => token
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .ok_or_else(|| format!("`{token}` is not a number; write products with `*`"))?,
        name if called && FUNCTIONS.contains(&name) => return Ok(format!(" {lower}")),
        _ if called => {
            return Err(format!("`{token}` is not a function{}", suggestion(token, FUNCTIONS.iter().copied())));
        }
        _ if coordinate.is_some() => return Ok(format!("{{v{}}}", coordinate.unwrap_or_default())),
        "pi" | "π" => std::f64::consts::PI,
        "e" => std::f64::consts::E,
        _ => {
            let known = coordinates.iter().map(String::as_str).chain(["pi", "e"]);
            return Err(format!("`{token}` is neither a coordinate nor a constant{}", suggestion(token, known)));
        }
    };
    Ok(format!(" {number} "))
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    fn value(text: &str) -> Result<f64, String> {
        Formula::parse(text, &["x".to_owned(), "t".to_owned()]).map(|formula| formula.at(&[3.0, 0.5, 0.0]))
    }

    #[rstest]
    #[case("-x^2", -9.0)]
    #[case("exp(-x**2 / 9)", (-1.0_f64).exp())]
    #[case("(-x)^2", 9.0)]
    #[case("2^-x * 8", 1.0)]
    #[case("18 / -x^2 * 2", -4.0)]
    #[case("1 - -x^2", 10.0)]
    #[case("1 - x + 2 - t", -0.5)]
    #[case("12 / x / 2", 2.0)]
    #[case("1/2 * x", 1.5)]
    #[case("1e-3*x + 1.5E+2 + .5", 150.503)]
    #[case("sin(pi*t)^2 + Cos(PI)", 0.0)]
    #[case("t^2 * x^2", 2.25)]
    #[case("max(t, -x) + atan2(0, 1) + log(e)", 1.5)]
    #[case("2^(x^2)", 512.0)]
    #[case("+4", 4.0)]
    fn formulas_mean_what_they_mean_on_paper(#[case] text: &str, #[case] expected: f64) {
        assert!((value(text).unwrap() - expected).abs() < 1e-12, "{:?}", value(text));
    }

    #[rstest]
    #[case("sinn(x)", "did you mean `sin`")]
    #[case("y + 1", "neither a coordinate")]
    #[case("2x", "write products")]
    #[case("2 x", "write products")]
    #[case("2^x^2", "brackets")]
    #[case("x)", "never opened")]
    #[case("(x", "missing")]
    #[case("x +", "missing")]
    #[case("", "missing")]
    #[case("x % 2", "not an operator")]
    fn mistakes_are_named(#[case] text: &str, #[case] message: &str) {
        assert!(value(text).unwrap_err().contains(message), "{:?}", value(text));
    }

    proptest::proptest! {
        #![proptest_config(crate::seeded(2000))]

        #[test]
        fn no_formula_panics(text in proptest::collection::vec(proptest::sample::select(
            &["x", "2", "(", ")", ",", "-", "+", "*", "/", "^", "sin", "max", "atan2(", " ", "."][..]), 0..9)
        ) {
            if let Err(cause) = value(&text.concat()) {
                proptest::prop_assert!(!cause.is_empty());
            }
        }
    }
}
