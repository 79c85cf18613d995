//! What a rule covers.

use super::{BAND, OR_HIGHER, naming, rule};
use crate::judge::{Expected, Gate, Rule};
use crate::model::Norm;

#[test]
fn a_window_includes_its_ends_to_six_digits() {
    let windowed = Rule { window: Some([1.0, 2.0]), ..rule() };
    let slices = [0.99999, 0.999999, 1.5, 2.000001, 2.00002];
    assert_eq!(slices.map(|slice| windowed.covers(Some(slice))), [false, true, true, true, false]);
    assert!(windowed.covers(None) && rule().covers(Some(9.0)));
}

#[test]
fn a_ceiling_names_a_field_without_choosing_it() {
    let named = Rule {
        ceilings: vec![(None, 1.0), (Some("v".to_owned()), 1.0)],
        scales: [("w".to_owned(), 1.0)].into(),
        ..naming("u")
    };
    assert_eq!(named.names().collect::<Vec<_>>(), ["u", "v", "w"]);
    assert_eq!([named.chooses("u"), named.chooses("v"), rule().chooses("v")], [true, false, true]);
}

#[test]
fn residuals_share_only_the_main_window() {
    let main = Rule { window: Some([1.0, 2.0]), norm: Norm::Linf, ..naming("u") };
    let gate = Gate::new(vec![main, rule()]);
    let usual = gate.for_residuals();
    assert_eq!((usual.window, usual.norm, usual.fields), (Some([1.0, 2.0]), Norm::L2, None));
    assert_eq!(usual.expected, Expected::Order(BAND));
    let own = Expected::Order(OR_HIGHER);
    assert_eq!(Gate { residuals: Some(own), ..gate }.for_residuals().expected, own);
}
