//! `[external]`, as it is written.

use std::collections::BTreeMap;

use leafwise_formula::{Formula, Scope};
use leafwise_util::{Positive, Whole};
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use crate::suite::Expression;

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct External {
    pub folder: Option<String>,
    pub command: Option<Vec<String>>,
    pub commands: Option<Vec<Vec<String>>>,
    pub stdin: Option<String>,
    pub output: Option<String>,
    pub pick: Option<End>,
    pub edit: Vec<Edit>,
    pub timeout: Option<Positive>,
    pub parallel: bool,
    pub inputs: Vec<String>,
    pub coordinates: Vec<String>,
    pub values: Values,
    pub samples: Samples,
    /// Each field's name, with that of its column or array.
    pub fields: BTreeMap<String, String>,
    /// Its keys are the user's own names, so it is read apart.
    pub grid: Option<BTreeMap<String, serde::de::IgnoredAny>>,
    pub table: Text,
    pub define: BTreeMap<String, Expression>,
    pub exact: BTreeMap<String, Expression>,
}

/// Which of several files that match `output` is meant, in their natural order.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum End {
    First,
    Last,
}

#[derive(Debug, Deserialize)]
pub struct Edit {
    pub file: String,
    pub find: String,
    pub replace: String,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Values {
    #[default]
    Points,
    Averages,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Samples {
    #[default]
    Refined,
    Fixed,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Text {
    pub columns: Option<Vec<String>>,
    pub skip: Option<Whole<0, 1_000_000_000>>,
    pub stop: Option<String>,
    pub select: BTreeMap<String, Pick>,
}

/// Which of a column's values chooses the rows.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "Expression")]
pub enum Pick {
    First,
    Last,
    Value(f64),
}

impl TryFrom<Expression> for Pick {
    type Error = &'static str;

    fn try_from(given: Expression) -> Result<Pick, &'static str> {
        match given {
            Expression::Number(value) => Ok(Pick::Value(value)),
            Expression::Text(text) if text.trim().eq_ignore_ascii_case("first") => Ok(Pick::First),
            Expression::Text(text) if text.trim().eq_ignore_ascii_case("last") => Ok(Pick::Last),
            Expression::Text(_) => Err("select \"first\", \"last\" or a number without quotes"),
        }
    }
}

/// Where an axis of a bare array lies.
#[derive(Clone, Debug, Deserialize)]
#[serde(
    untagged,
    expecting = "give an axis as [low, high], or as the name of an array or a file that holds its coordinates"
)]
pub enum Extent {
    Range(#[serde(deserialize_with = "ends")] [f64; 2]),
    Named(String),
}

/// Two numbers, or formulas such as `2*pi`.
fn ends<'de, D: Deserializer<'de>>(deserializer: D) -> Result<[f64; 2], D::Error> {
    let value = |end: Expression| {
        let formula = Formula::parse(&end.text(), &Scope::new([""; 0])).map_err(D::Error::custom)?;
        Some(formula.value(&[])).filter(|value| value.is_finite()).ok_or_else(|| D::Error::custom("not finite"))
    };
    let [low, high] = <[Expression; 2]>::deserialize(deserializer)?;
    Ok([value(low)?, value(high)?])
}

/// Where in its range the values of a bare array lie.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Nodes {
    #[serde(alias = "centers")]
    Centres,
    Vertices,
    Periodic,
}
