//! The tables that every suite shares, as they are written.

use std::collections::BTreeMap;

use leafwise_util::{Positive, Whole};
use serde::Deserialize;

use crate::judge::Method;
use crate::model::{Norm, Reference};

/// The most rungs on a ladder.
const MAX_RUNGS: usize = 32;
/// The most cells of a rung. A solver may allow fewer.
const MAX_CELLS: usize = 1_000_000_000;
/// How far a number may be from its golden, as a part of it, unless the suite says otherwise.
pub const GOLDEN_TOLERANCE: f64 = 1e-6;

/// The names of these tables, and of the version.
pub const SHARED: [&str; 6] = ["version", "ladder", "gate", "quick", "golden", "slurm"];

/// The cells of each rung, in the order in which they are written.
#[derive(Deserialize)]
#[serde(try_from = "Vec<Whole<1, MAX_CELLS>>")]
pub struct Cells(pub Vec<usize>);

impl TryFrom<Vec<Whole<1, MAX_CELLS>>> for Cells {
    type Error = String;

    fn try_from(cells: Vec<Whole<1, MAX_CELLS>>) -> Result<Cells, String> {
        let cells: Vec<usize> = cells.into_iter().map(|cells| cells.0).collect();
        refuse_cells(&cells).map_or(Ok(Cells(cells)), Err)
    }
}

/// Says what is wrong with these rungs, if anything is.
pub fn refuse_cells(cells: &[usize]) -> Option<String> {
    let count = cells.len();
    if !(1..=MAX_RUNGS).contains(&count) || cells.contains(&0) {
        return Some(format!(
            "a ladder has from 1 to {MAX_RUNGS} rungs, each with at least one cell; this has {count}"
        ));
    }
    let repeated = (1..count).find(|&index| cells[..index].contains(&cells[index]))?;
    Some(format!("the rung with {} cells is listed twice", cells[repeated]))
}

#[derive(Deserialize)]
pub struct Ladder {
    pub cells: Cells,
    pub reference: Reference,
    #[serde(default)]
    pub values: BTreeMap<String, PerRung>,
}

/// Text in quotes, or a number.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "write text in quotes, or a number")]
pub enum Expression {
    Number(f64),
    Text(String),
}

impl Expression {
    pub fn text(&self) -> String {
        match self {
            Expression::Number(number) => number.to_string(),
            Expression::Text(text) => text.clone(),
        }
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "write a formula in `cells`, or a list with one entry for each rung")]
pub enum PerRung {
    Formula(Expression),
    List(Vec<Expression>),
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Expression")]
pub enum Order {
    Number(f64),
    Exponential,
}

impl TryFrom<Expression> for Order {
    type Error = &'static str;

    fn try_from(given: Expression) -> Result<Order, &'static str> {
        match given {
            Expression::Number(order) if order > 0.0 => Ok(Order::Number(order)),
            Expression::Text(text) if text.trim().eq_ignore_ascii_case("exponential") => Ok(Order::Exponential),
            _ => Err("`order` must be a positive number, without quotes, or \"exponential\""),
        }
    }
}

#[derive(Clone, Deserialize)]
#[serde(untagged, expecting = "`max_error` must be a positive number, or a table with one for each field")]
pub enum Ceilings {
    All(Positive),
    Each(BTreeMap<String, Positive>),
}

/// The gate, or one of its further checks.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Gate {
    pub order: Option<Order>,
    pub tolerance: Option<Positive>,
    pub norm: Option<Norm>,
    pub method: Option<Method>,
    pub z: Option<[f64; 2]>,
    pub t: Option<[f64; 2]>,
    pub allow_higher: Option<bool>,
    pub fields: Option<Vec<String>>,
    pub max_error: Option<Ceilings>,
    pub scale: Option<BTreeMap<String, Positive>>,
    pub end_tolerance: Option<Positive>,
    pub check: Vec<Gate>,
}

#[derive(Deserialize)]
pub struct Quick {
    pub cells: Cells,
    #[serde(default)]
    pub values: BTreeMap<String, PerRung>,
    pub tolerance: Option<Positive>,
    pub z: Option<[f64; 2]>,
    pub t: Option<[f64; 2]>,
    pub max_error: Option<Ceilings>,
}

#[derive(Deserialize)]
pub struct Golden {
    pub tolerance: Option<Positive>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Slurm {
    pub partition: Option<String>,
    pub account: Option<String>,
    pub qos: Option<String>,
    pub time: Option<Texts>,
    pub memory: Option<Texts>,
    pub nodes: Option<PerRung>,
    pub tasks: Option<PerRung>,
    pub cpus: Option<PerRung>,
    pub options: Vec<SbatchOption>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "write text in quotes, or a list with such an entry for each rung")]
pub enum Texts {
    All(String),
    Each(Vec<String>),
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct SbatchOption(pub String);

impl TryFrom<String> for SbatchOption {
    type Error = &'static str;

    fn try_from(word: String) -> Result<SbatchOption, &'static str> {
        let is_option = word.starts_with("--") && word != "--";
        is_option
            .then_some(SbatchOption(word))
            .ok_or("write each option for sbatch as one word, such as \"--constraint=avx512\"")
    }
}
