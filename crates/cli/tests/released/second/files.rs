//! The files in `data`, which the release wrote, against what the program reads and writes today.

use leafwise_solver::COMPONENTS;
use rstest::rstest;
use serde_json::Value;

use super::project;
use crate::common::*;
use crate::files::{assert_csv, assert_json, close, npy};

/// Empties the lists of prose, which must remain lists, and drops the checks that only their prose tells from others.
fn forget_prose(value: &mut Value) {
    let is_second_check =
        |check: &Value| check["reason"].as_str().is_some_and(|reason| reason.starts_with("where each rung is worst"));
    match value {
        Value::Array(items) => {
            items.retain(|item| !is_second_check(item));
            items.iter_mut().for_each(forget_prose);
        }
        Value::Object(entries) => {
            for (key, entry) in entries {
                match key.as_str() {
                    "notes" | "cautions" => entry.as_array_mut().unwrap().clear(),
                    _ => forget_prose(entry),
                }
            }
        }
        _ => {}
    }
}

#[track_caller]
fn assert_json_but_prose(old: &str, new: &str) {
    let [old, new] = [old, new].map(|text| {
        let mut value = serde_json::from_str(text).unwrap();
        forget_prose(&mut value);
        value.to_string()
    });
    assert_json(&old, &new);
}

#[test]
fn suites_match_their_goldens_and_give_the_same_report() {
    let project = project();
    project.run("verify --no-cache").expect(0, &["8 of 8"]);
    assert_json_but_prose(&project.read("report/summary.json"), &project.read("reports/verify/summary.json"));
    for name in ["convergence.csv", "orders.csv"] {
        assert_csv(&project.read(&format!("report/{name}")), &project.read(&format!("reports/verify/mesh/{name}")));
    }
}

#[rstest]
#[case("shared-times --quick --cache", ".leafwise")]
#[case("--cache kept shared-times --quick", "kept")]
fn the_cache_takes_a_folder_or_none(#[case] words: &str, #[case] folder: &str) {
    let project = project();
    for cached in [0, 3] {
        project.run(&format!("verify {words}")).expect(0, &["1 of 1", "matches"]);
        assert_eq!(project.summary()["suites"][0]["cached_rungs"], cached);
    }
    assert!(project.path(folder).is_dir());
}

#[rstest]
#[case::one_of_several_fields("shared-times", "wave.awk", "(2 + t)", "(2.01 + t)")]
#[case::the_zero_field("shared-times", "wave.awk", ",0\\n", ",1e-3\\n")]
#[case::a_time_of_one_rung("own-times", "wave.awk", "(2 + t)", "(k == 7 ? 3.01 : 2 + t)")]
#[case::the_solution_alone("last-time", "wave.awk", "sin(x - t)", "sin(x - t) + 0.01")]
#[case::the_built_in_solver("kerr", "../golden/kerr.csv", "\nN,", "\nM,")]
fn those_goldens_still_see_a_change(#[case] suite: &str, #[case] file: &str, #[case] from: &str, #[case] to: &str) {
    let project = project();
    project.edit(&format!("suites/{file}"), from, to);
    project.run(&format!("verify {suite} --no-cache")).expect(1, &[]);
    let summary = project.summary();
    let checks = summary["suites"][0]["checks"].as_array().unwrap();
    assert!(checks.iter().any(|check| check["name"] == "golden" && check["verdict"] == "fail"), "{checks:?}");
}

#[rstest]
#[case("norms.csv", "--errors --cells n --dim 2 --order L2=3 --order H1=2 --floor 1e-14")]
#[case("groups.csv", "--errors --h size --group degree --columns error --order 1=2 --order 2=3")]
#[case("bare.txt", "--errors --names error --ratio 2 --order 2 --method fit")]
#[case("finest.csv", "--against-finest 128 --order 2")]
#[case("values.csv", "--values")]
fn tables_give_the_same_rates(#[case] table: &str, #[case] flags: &str) {
    let (project, (stem, _)) = (project(), table.split_once('.').unwrap());
    let old = project.read(&format!("rates/{stem}.out.json"));
    let named = project.run(&format!("rates rates/{table} {flags} --format json --plot plot.svg")).expect(0, &[]);
    assert_json_but_prose(&old, &named.out);
    assert!(project.read("plot.svg").contains("<svg"));

    let input = std::fs::File::open(project.path(&format!("rates/{table}"))).unwrap();
    let piped = Ran::of(project.command(&format!("rates {flags} --format json")).stdin(input)).expect(0, &[]);
    assert_json_but_prose(&old, &piped.out);
}

/// Sets to zero what is only round-off, and so differs between processors.
fn forget_noise(value: &mut Value) {
    match value {
        Value::Number(number) if number.as_f64().unwrap().abs() < 1e-7 => *value = 0.into(),
        Value::Array(items) => items.iter_mut().for_each(forget_noise),
        Value::Object(entries) => entries.values_mut().for_each(forget_noise),
        _ => {}
    }
}

#[rstest]
#[case("summary.json", "space.toml --cells 24 --points places.csv --at 0,0,0")]
#[case("unsolved.json", "space.toml --unsolved")]
#[case("control.json", "control.toml")]
fn summaries_of_all_of_space_are_the_same(#[case] stored: &str, #[case] words: &str) {
    let project = project();
    let ran = project.run(&format!("solve {words} --summary new.json")).expect(0, &[]);
    if words.contains("--points") {
        assert_csv(&project.read("points.csv"), &ran.out);
    }
    let [old, new] = [stored, "new.json"].map(|name| {
        let mut summary = serde_json::from_str(&project.read(name)).unwrap();
        forget_noise(&mut summary);
        summary.to_string()
    });
    assert_json(&old, &new);
}

#[test]
fn exports_of_all_of_space_are_the_same() {
    let project = project();
    for format in ["hdf5", "npy", "csv"] {
        project.run(&format!("solve space.toml --cells 24 --out new --format {format}")).expect(0, &[]);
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
    for [old, new] in ["admbase-data.xmf", "admbase-data.par"].map(texts) {
        assert!(old.lines().all(|line| line.starts_with('#') || new.contains(line)), "{new}");
    }
    for (names, shape) in [(&COMPONENTS[..], "(3,3,3"), (&["x", "y", "z"], "(3,")] {
        for name in names.iter().flat_map(|name| ["box0", "box1"].map(|part| format!("{part}-{name}.npy"))) {
            assert!(all_close(both(&name).map(|path| npy(&path, shape))), "{name}");
        }
    }

    let files = both("admbase-data.h5").map(|path| rust_hdf5::H5File::open(path).unwrap());
    let carpet = COMPONENTS.iter().flat_map(|name| [0, 1].map(|rl| format!("ADMBASE::{name} it=0 tl=0 rl={rl} c=0")));
    for path in carpet.chain(["fields/box0/gxx".to_owned(), "fields/box1/kzz".to_owned()]) {
        let [old, new] = files.each_ref().map(|file| file.dataset(&path).unwrap());
        assert_eq!(old.shape().unwrap(), new.shape().unwrap());
        assert!(all_close([old.read_raw().unwrap(), new.read_raw().unwrap()]), "{path}");
        for attribute in old.attr_names().unwrap() {
            let [old, new] = [&old, &new].map(|dataset| dataset.attr(&attribute).unwrap().read_raw().unwrap());
            assert_eq!(old, new, "{attribute} of {path}");
        }
    }
}

#[test]
fn init_takes_its_new_arguments() {
    let project = project();
    project.run("init pair --binary --mass-ratio 2 --spin1 0,0,0.2 --spin2 0.1,0,0 --separation 12").expect(0, &[]);
    // The released motion was far from the circular orbit that it promised, and has been corrected. The holes stay.
    let is_of_motion = |line: &str| ["velocity ", "slicing ", "orbit "].iter().any(|key| line.starts_with(key));
    let settings = |name: &str| -> Vec<String> {
        let text = project.read(name);
        let lines = text.lines().filter_map(|line| line.split('#').next()).map(str::trim);
        lines.filter(|line| !line.is_empty() && !is_of_motion(line)).map(str::to_owned).collect()
    };
    assert_eq!(settings("pair/suites/orbit.toml"), settings("orbit.toml"));

    project.write("u_2.csv", "x,u\n0,1\n0.5,2\n1,4\n");
    project.run("init own --from u_2.csv").expect(0, &["own/suites/"]);
    project.run("figures 12 13 --help").expect(0, &["13"]);
}
