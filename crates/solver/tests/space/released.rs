//! Kerr and Schild's slicing keeps its results, truncation errors and all, since users' goldens hold those.

use rstest::rstest;

use crate::cases::{binary, distance, largest, solve};

#[rstest]
fn the_values_of_the_last_release_stay(#[values("spins", "high spins", "head-on")] name: &str) {
    let rows = include_str!("../data/released_space.csv")
        .lines()
        .filter_map(|line| line.strip_prefix(name)?.strip_prefix(','));
    let rows: Vec<Vec<f64>> = rows.map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
    let data = solve(&binary(name), rows[0][0] as usize);
    assert_eq!(rows.len(), 6);
    for row in rows {
        let found = data.at(&[[row[1], row[2], row[3]]])[0];
        let errors = [distance(&found[..6], &row[4..10]), distance(&found[6..], &row[10..])];
        assert!(
            errors[0] < 1e-11 && errors[1] < 1e-8 * largest(row[10..].iter().copied()),
            "{errors:?} at {:?}",
            &row[1..4]
        );
    }
}
