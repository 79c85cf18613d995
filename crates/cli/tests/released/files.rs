//! The files in `data`, which the release wrote, against what the program reads and writes today.

use std::path::{Path, PathBuf};

use leafwise_solver::{COMPONENTS, FIELDS};
use rstest::rstest;
use serde_json::Value;

use crate::common::*;

fn data() -> PathBuf {
    workspace().join("crates/cli/tests/released/data")
}

fn copy_folder(project: &Project, folder: &Path) {
    for entry in data().join(folder).read_dir().unwrap().map(Result::unwrap) {
        let name = folder.join(entry.file_name());
        if entry.path().is_dir() {
            copy_folder(project, &name);
        } else {
            project.write(name.to_str().unwrap(), std::fs::read(entry.path()).unwrap());
        }
    }
}

fn project() -> Project {
    let project = Project::new();
    copy_folder(&project, Path::new(""));
    project
}

pub fn close(old: f64, new: f64) -> bool {
    (old - new).abs() <= 1e-6 * old.abs() + 1e-11
}

/// Whether `new` holds all that `old` does. Keys and checks may be added, and prose may be reworded.
fn holds(old: &Value, new: &Value) -> bool {
    const FREE: [&str; 4] = ["reason", "seconds", "machine", "program"];
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().all(|(key, old)| {
            new.get(key).is_some_and(|new| if FREE.contains(&&**key) { same_shape(old, new) } else { holds(old, new) })
        }),
        (Value::Array(old), Value::Array(new)) if old.iter().any(Value::is_object) => {
            old.iter().all(|old| new.iter().any(|new| holds(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| holds(old, new))
        }
        (Value::Number(old), Value::Number(new)) => close(old.as_f64().unwrap(), new.as_f64().unwrap()),
        _ => old == new,
    }
}

fn same_shape(old: &Value, new: &Value) -> bool {
    match old {
        Value::Object(old) => old.iter().all(|(key, old)| same_shape(old, &new[key])),
        _ => std::mem::discriminant(old) == std::mem::discriminant(new),
    }
}

#[track_caller]
pub fn assert_json(old: &str, new: &str) {
    assert!(holds(&serde_json::from_str(old).unwrap(), &serde_json::from_str(new).unwrap()), "{old}\n{new}");
}

/// Asserts that `new` has the rows of `old`, and starts with its columns.
#[track_caller]
pub fn assert_csv(old: &str, new: &str) {
    assert!(new.starts_with(old.lines().next().unwrap()) && old.lines().count() == new.lines().count(), "{new}");
    for (old, new) in rows(old).iter().zip(rows(new)) {
        let same = |column: &String| old[column] == new[column] || close(number(old, column), number(&new, column));
        assert!(old.keys().all(same), "{old:?}\n{new:?}");
    }
}

#[test]
fn the_comparison_sees_a_lost_key_and_a_changed_number() {
    let old = serde_json::json!({ "checks": [{ "rate": 2.0, "reason": "a" }] });
    assert!(holds(&old, &serde_json::json!({ "checks": [{}, { "rate": 2.0, "reason": "b", "more": 1 }] })));
    assert!(!holds(&old, &serde_json::json!({ "checks": [{ "rate": 2.0 }] })));
    assert!(!holds(&old, &serde_json::json!({ "checks": [{ "rate": 2.001, "reason": "a" }] })));
}

#[test]
fn suites_match_their_goldens_and_give_the_same_report() {
    let project = project();
    project.run("verify --no-cache").expect(0, &["3 of 3"]);
    assert_json(&project.read("report/summary.json"), &project.read("reports/verify/summary.json"));
    assert_csv(&project.read("report/convergence.csv"), &project.read("reports/verify/grid/convergence.csv"));
    let [old, new] = ["report/orders.csv", "reports/verify/grid/orders.csv"].map(|name| project.read(name));
    // The later rows are of fields that no gate watches.
    let [old, new] = [old, new].map(|text| text.lines().take(3).collect::<Vec<_>>().join("\n"));
    assert_csv(&old, &new);
    project
        .run("verify holes suites/drag.toml --quick --golden golden --cache kept --out o --executor local --simd off --threads 1")
        .expect(0, &["2 of 2", "matches"]);
}

#[test]
fn those_goldens_still_see_a_change() {
    let project = project();
    project.edit("suites/grid.awk", "0.01 / n", "0.01001 / n");
    project.run("verify grid").expect(1, &["6 numbers differ"]);
}

#[rstest]
#[case("values", "--dim 2", 0)]
#[case("errors", "--errors --order 2 --tolerance 0.2 --allow-higher", 1)]
fn tables_give_the_same_rates(#[case] table: &str, #[case] flags: &str, #[case] status: i32) {
    let project = project();
    let run =
        |format| project.run(&format!("rates rates/{table}.csv {flags} --format {format}")).expect(status, &[]).out;
    assert_csv(&project.read(&format!("rates/{table}.out.csv")), &run("csv"));
    assert_json(&project.read(&format!("rates/{table}.out.json")), &run("json"));
}

#[test]
fn points_and_exports_are_the_same() {
    let project = project();
    let points = project.run("solve slab.toml --cells 16 --estimate-error --at 0.1,0.2,3.6").expect(0, &[]).out;
    assert_csv(&project.read("points.csv"), &points);
    for format in ["hdf5", "npy", "csv"] {
        project.run(&format!("solve slab.toml --cells 8 --out new --format {format}")).expect(0, &[]);
    }
    let both = |name: &str| ["export", "new"].map(|folder| project.path(&format!("{folder}/{name}")));
    let texts = |name: &str| both(name).map(|path| std::fs::read_to_string(path).unwrap());
    let all_close =
        |[old, new]: [Vec<f64>; 2]| old.len() == new.len() && old.iter().zip(new).all(|(a, b)| close(*a, b));

    let [old, new] = texts("data.csv");
    assert_csv(&old, &new);
    for [old, new] in ["data.json", "metadata.json"].map(texts) {
        assert_json(&old, &new);
    }
    let [old, new] = texts("admbase-data.xmf");
    assert!(old.lines().all(|line| new.contains(line)), "{new}");

    let files = both("admbase-data.h5").map(|path| rust_hdf5::H5File::open(path).unwrap());
    for name in FIELDS.into_iter().chain(COMPONENTS) {
        assert!(all_close(both(&format!("{name}.npy")).map(|path| npy(&path, "(3,9,9"))), "{name}");
        let carpet = COMPONENTS.contains(&name).then(|| format!("ADMBASE::{name} it=0 tl=0 rl=0 c=0"));
        let path = carpet.unwrap_or_else(|| format!("fields/{name}"));
        let [old, new] = files.each_ref().map(|file| file.dataset(&path).unwrap());
        assert_eq!(old.shape().unwrap(), new.shape().unwrap());
        assert!(all_close([old.read_raw().unwrap(), new.read_raw().unwrap()]), "{name}");
        for attribute in old.attr_names().unwrap() {
            let [old, new] = [&old, &new].map(|dataset| dataset.attr(&attribute).unwrap().read_raw().unwrap());
            assert_eq!(old, new, "{attribute} of {name}");
        }
    }
}

/// The values of a NumPy file of little-endian doubles with this shape.
pub fn npy(path: &Path, shape: &str) -> Vec<f64> {
    let bytes = std::fs::read(path).unwrap();
    let (header, values) = bytes.split_at(10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]])));
    let header = String::from_utf8_lossy(header).replace(' ', "");
    assert!(["'<f8'", "False", shape].iter().all(|part| header.contains(part)), "{header}");
    values.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect()
}

#[test]
fn the_other_commands_take_their_arguments() {
    let project = Project::new();
    project.run("init paper").expect(0, &["paper/suites/binary.toml"]);
    project.run("init own --external").expect(0, &["own/suites/heat.toml"]);
    project.run("figures 1 --quick --out f").expect(0, &["f/fig01-boxes.png"]);
    project.run("completions zsh").expect(0, &["--bless"]);
}
