//! The paper's problems, and helpers that the crate's own tests share.
#![allow(dead_code)]

use std::collections::HashMap;

use super::{Domain, Grid, Hole, March, Metric, Problem, Scheme, Stop};

pub fn kerr_hole() -> Hole {
    Hole::new(0.5, [0.0, 2.5, 0.0]).moving([0.6, 0.0, 0.0]).spinning([0.0, 0.0, 0.15])
}

pub fn binary_holes() -> [Hole; 2] {
    [
        Hole::new(0.72, [0.0, 1.0, 0.0]).moving([0.1, 0.0, 0.0]).spinning([0.0, 0.0, 0.6]),
        Hole::new(0.25, [0.0, -3.0, 0.0]).moving([-0.3, 0.0, 0.0]).spinning([0.0, 0.0, -0.2]),
    ]
}

/// One of the paper's problems, in its box cut off at `bottom`.
pub fn paper(name: &str, bottom: f64) -> Problem {
    let small = Domain { x: [-4.0, 4.0], y: [-1.5, 6.5], z: [bottom, 4.0] };
    let large = Domain { x: [-10.0, 10.0], y: [-10.0, 10.0], z: [bottom, 10.0] };
    let boosted = Hole::new(0.5, [0.0, 1.5, 0.0]).moving([0.7, 0.0, 0.0]);
    match name {
        "schwarzschild" => Problem::new(Metric::KerrSchild, &[boosted], &[], Domain { y: [-2.5, 5.5], ..small }),
        "kerr" => Problem::new(Metric::KerrSchild, &[kerr_hole()], &[], small),
        "distorted-kerr" => {
            Problem::new(Metric::KerrSchild, &[kerr_hole()], &[kerr_hole().spinning([0.0, 0.0, 0.45])], small)
        }
        "brill-lindquist" => {
            Problem::new(Metric::BrillLindquist, &[5.0, -5.0].map(|y| Hole::new(1.0, [0.0, y, 0.0])), &[], large)
        }
        "binary" => Problem::new(Metric::KerrSchild, &binary_holes(), &[], large),
        "binary-adm" => Problem::new(Metric::KerrSchildAdm, &binary_holes(), &[], large),
        _ => panic!("no case {name}"),
    }
    .unwrap()
}

/// The rows of a file in `tests/data` for one case, by column.
pub fn reference(file: &str, case: &str) -> Vec<HashMap<String, f64>> {
    let mut reader = csv::Reader::from_path(format!("{}/tests/data/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let names = reader.headers().unwrap().clone();
    let rows = reader.records().map(Result::unwrap).filter(|row| &row[0] == case);
    let rows: Vec<_> = rows
        .map(|row| {
            names.iter().zip(&row).skip(1).map(|(name, cell)| (name.to_owned(), cell.parse().unwrap())).collect()
        })
        .collect();
    assert!(rows.len() >= 3, "{file} has no rows for {case}");
    rows
}

pub fn march(problem: &Problem, scheme: &Scheme, cells: usize) -> March {
    March::new(problem, scheme, Grid::new(problem, scheme, cells).unwrap())
}

/// The departure on each leaf that was solved, and why the march ended early if it did.
pub fn departures(mut march: March) -> (Vec<ndarray::Array3<f64>>, Option<Stop>) {
    let mut leaves = Vec::new();
    loop {
        match march.next_leaf() {
            Ok(Some(leaf)) => leaves.push(leaf.departure()),
            ending => return (leaves, ending.err()),
        }
    }
}

/// The departure on the last leaf.
pub fn last(mut march: March) -> ndarray::Array3<f64> {
    let mut last = None;
    while let Some(leaf) = march.next_leaf().unwrap() {
        last = Some(leaf.departure());
    }
    last.unwrap()
}

/// The root mean square of each field.
pub fn rms(array: &ndarray::Array3<f64>) -> [f64; 4] {
    [0, 1, 2, 3].map(|field| array.index_axis(ndarray::Axis(0), field).mapv(|x| x * x).mean().unwrap().sqrt())
}
