//! The tables of a suite that describe a black-hole problem, as they are written.

use leafwise_util::{Positive, Whole};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Problem {
    pub metric: Family,
    pub superposition: Option<Superposition>,
    pub hole: Vec<Hole>,
    #[serde(default)]
    pub boundary_hole: Vec<Hole>,
    #[serde(default)]
    pub control: bool,
    pub slicing: Option<Slicing>,
    pub orbit: Option<Orbit>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Orbit {
    Circular,
    Inspiral,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub enum Slicing {
    KerrSchild,
    Static,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Family {
    KerrSchild,
    BrillLindquist,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Superposition {
    FourMetric,
    Adm,
}

#[derive(Deserialize)]
pub struct Hole {
    pub mass: f64,
    pub position: [f64; 3],
    #[serde(default)]
    pub velocity: [f64; 3],
    #[serde(default)]
    pub spin: [f64; 3],
}

#[derive(Deserialize)]
pub struct Domain {
    #[serde(default)]
    pub whole: bool,
    pub x: Option<[f64; 2]>,
    pub y: Option<[f64; 2]>,
    pub z: Option<[f64; 2]>,
}

#[derive(Default, Deserialize)]
pub struct Export {
    #[serde(default)]
    pub r#box: Vec<ExportBox>,
}

#[derive(Deserialize)]
pub struct ExportBox {
    #[serde(default, alias = "center")]
    pub centre: [f64; 3],
    pub half_width: Positive,
    pub cells: Whole<1, 2048>,
}

#[derive(Default, Deserialize)]
pub struct Scheme {
    pub order: Option<f64>,
    pub form: Option<Form>,
    pub walls: Option<Walls>,
    pub step: Option<Positive>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Form {
    Direct,
    Deviation,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Walls {
    Characteristic,
    Dirichlet,
}

#[derive(Default, Deserialize)]
pub struct Constraints {
    pub margin: Option<Positive>,
    pub order: Option<Positive>,
    pub tolerance: Option<Positive>,
    pub data: Option<Data>,
    pub max_excess: Option<Positive>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Data {
    Solved,
    Unsolved,
}
