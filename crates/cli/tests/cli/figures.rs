//! That every figure is drawn, and what its data say.

use crate::common::*;

#[test]
fn every_figure_is_drawn_from_data_that_show_its_point() {
    let project = Project::new();
    let listing = project.run("figures --quick --out f").expect(0, &[]).out;
    assert_eq!(listing.lines().count(), 13);
    for (path, number) in listing.lines().zip(1..) {
        assert!(
            path.contains(&format!("fig{number:02}")) && std::fs::read(project.path(path)).unwrap().len() > 20_000,
            "{path}"
        );
        assert_eq!(project.path(&path.replace(".png", ".svg")).exists(), ![5, 6, 8, 9, 12].contains(&number));
        assert!(rows(&project.read(&path.replace(".png", ".csv"))).len() >= 3);
    }
    let table = |name: &str| rows(&project.read(&format!("f/{name}.csv")));
    let rate = |name, panel: f64, z: f64, field| {
        let rows = table(name).into_iter().filter(|row| number(row, "panel") == panel);
        number(&rows.min_by(|a, b| (number(a, "z") - z).abs().total_cmp(&(number(b, "z") - z).abs())).unwrap(), field)
    };
    for name in [
        "fig02-schwarzschild",
        "fig03-kerr",
        "fig04-brill-lindquist",
        "fig07-distorted-kerr-rates",
        "fig10-binary-rates",
    ] {
        assert!((rate(name, 1.0, 2.5, "N") - 2.0).abs() < 0.1, "{name}");
    }
    assert!(rate("fig04-brill-lindquist", 1.0, 2.5, "K").is_nan());
    assert!(rate("fig11-walls", 1.0, 2.5, "K") < 1.0 && rate("fig11-walls", 2.0, 2.5, "K") > 1.8);

    let largest = |name, column| table(name).iter().map(|row| number(row, column).abs()).fold(0.0, f64::max);
    assert!(largest("fig05-distorted-kerr-fields", "K") > 2.0 && largest("fig08-binary-fields", "N") > 2.0);
    assert!(largest("fig06-stationary-and-distorted", "ky_change") > 1e-3);
    assert!(largest("fig09-binary-contours", "N_given") > largest("fig09-binary-contours", "N_at_rest"));
    let [before, after] = ["residual_before", "residual_after"].map(|column| largest("fig12-all-of-space", column));
    assert!(before > 1e-3 && after < 0.1 * before);
    let common: Vec<_> = table("fig13-common-horizon").iter().map(|row| number(row, "common_mass")).collect();
    assert!(common[0].is_nan() && common[3] < number(&table("fig13-common-horizon")[3], "adm_energy"), "{common:?}");
    assert!(!project.read("f/fig03-kerr.svg").contains("<text"));
}

#[test]
fn one_figure_can_be_drawn_alone() {
    let project = Project::new();
    assert_eq!(project.run("figures 1").expect(0, &["fig01-boxes.png"]).out.lines().count(), 1);
    project.run("figures 14").expect(2, &["1..=13"]);
}
