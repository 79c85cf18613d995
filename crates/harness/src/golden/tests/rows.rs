//! Which of a run's numbers a golden holds.

use super::project::{LINE, Line};
use crate::golden::file::rows;
use crate::judge::Judged;
use crate::model::Role;

fn judged(name: &str, role: Role) -> Judged {
    let mut judged = LINE.outcome().judged.remove(0);
    (judged.quantity.name, judged.quantity.role) = (name.to_owned(), role);
    judged
}

/// The field and the slice of each of the finest rows.
fn finest(all: &[Judged], version: u32) -> Vec<String> {
    rows(all, version).filter(|row| row.key[2] == "64").map(|row| row.key[..2].join(",")).collect()
}

#[test]
fn each_rung_has_its_errors_and_the_finest_has_the_moments() {
    let rows: Vec<_> = rows(&LINE.outcome().judged, 2).collect();
    assert_eq!(rows.len(), 3);
    for (row, cells) in rows.iter().zip([16.0_f64, 32.0, 64.0]) {
        let linf = cells.powi(-2);
        let l2 = linf * ((2.0 * cells + 1.0) / (6.0 * cells)).sqrt();
        assert_eq!(row.key, ["u", "", &cells.to_string()]);
        assert!((row.norms[0] / l2 - 1.0).abs() < 1e-12 && row.norms[1] == linf, "{row:?}");
        assert!((row.floor.unwrap() / 3e-13 - 1.0).abs() < 0.01, "{row:?}");
        assert_eq!(row.moments.is_some(), cells == 64.0);
    }
    assert!((rows[2].moments.unwrap()[0] - (2.5 + 0.5 / 4096.0)).abs() < 1e-14);
}

#[test]
fn a_slice_loses_its_round_off_and_a_name_cannot_run_in_a_spreadsheet() {
    let mut all = Line { slice: Some(0.1 + 0.2), ..LINE }.outcome().judged;
    all[0].quantity.name = "=u".to_owned();
    assert_eq!(finest(&all, 2), ["'=u,0.3"]);
}

#[test]
fn only_the_main_rule_has_rows_for_its_worst_slice() {
    let mut all = [judged("u", Role::Field), judged("main", Role::Worst(0)), judged("check", Role::Worst(1))];
    assert_eq!(finest(&all, 2), ["u,"]);
    all.iter_mut().for_each(|judged| judged.quantity.has_own_times = true);
    assert_eq!(finest(&all, 2), ["u,", "main,worst"]);
}

#[test]
fn only_version_1_holds_fields_over_space_and_time() {
    let all = [judged("sliced", Role::Field), judged("whole", Role::Unsliced)];
    assert_eq!(finest(&all, 2), ["sliced,"]);
    assert_eq!(finest(&all, 1), ["whole,"]);
    assert_eq!(finest(&all[..1], 1), ["sliced,"]);
}

#[test]
fn only_version_1_counts_rounded_coordinates_as_noise() {
    let mut all = LINE.outcome().judged;
    all[0].quantity.jitter = 1e-7;
    let floors = [1, 2].map(|version| rows(&all, version).next().unwrap().floor);
    assert_eq!(floors, [Some(1e-7), Some(all[0].quantity.l2().floor())]);
}
