//! Outputs that are damaged, too large or only partly fields: nothing of them is passed over in silence.

use rstest::rstest;

use crate::common::*;

/// A suite of second order for the stored files `output`.
fn stored(output: &str, ladder: &str, reading: &str) -> Project {
    let folder = workspace().join("crates/cli/tests/cli/outputs");
    Project::with(&format!(
        "[external]\nfolder = {folder:?}\noutput = '{output}'\n{reading}\n[ladder]\n{ladder}\n[gate]\norder = 2\n"
    ))
}

/// A suite of second order on a line, with the `files` that each rung has.
fn written(output: &str, reading: &str, files: impl Fn(u32) -> Vec<(String, String)>) -> Project {
    let project = Project::with(&format!(
        "[external]\noutput = '{output}'\ncoordinates = ['x']\n{reading}\n\
         [ladder]\ncells = [8, 16, 32]\nreference = 'exact'\n[gate]\norder = 2\n"
    ));
    [8, 16, 32].into_iter().flat_map(files).for_each(|(name, text)| project.write(&format!("suites/{name}"), text));
    project
}

/// A legacy VTK file of `cells` cells in [0, 1], whose `u` at their centres is x to second order. `more` follows that.
fn line(cells: u32, more: &str) -> String {
    let h = 1.0 / f64::from(cells);
    let u: String = (0..cells).map(|k| format!("{:.16e}\n", (f64::from(k) + 0.5) * h + h * h / 3.0)).collect();
    format!(
        "# vtk DataFile Version 3.0\nt\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS {} 1 1\nSPACING {h} 1 1\n\
         FIELD f 1\nTIME 1 1 double\n0.5\nCELL_DATA {cells}\nSCALARS u double\n{u}{more}",
        cells + 1
    )
}

#[rstest]
#[case("cut", "cut_256.h5: the HDF5 file is damaged or cut short")]
#[case("flipped", "Fletcher32")]
fn a_damaged_hdf5_file_fails(#[case] name: &str, #[case] words: &str) {
    let reading = "coordinates = ['x']\ngrid.x = [0, 1]\nexact.u = 'exp(-400*(x - 0.3)^2)'";
    let project = stored(&format!("h5py/{name}_{{cells}}.h5"), "cells = [64, 128, 256]\nreference = 'exact'", reading);
    project.run("verify --no-golden").expect(1, &["FAIL rung with 256 cells", words]);
}

#[rstest]
#[case("out", "", 0, "not read: T (integers)")]
#[case("complex", "", 0, "not read: psi (its type `<c16` is not an integer or a float")]
#[case("complex", "fields.psi = 'psi'", 1, "psi (its type `<c16`")]
fn an_array_that_is_no_field_is_named(
    #[case] name: &str,
    #[case] keys: &str,
    #[case] status: i32,
    #[case] words: &str,
) {
    let ladder = "cells = [16, 32, 64]\nreference = 'richardson'";
    let project = stored(&format!("numpy/{name}_{{cells}}.npz"), ladder, &format!("coordinates = ['x']\n{keys}"));
    project.run("verify --no-golden").expect(status, &[words]);
}

#[test]
fn an_array_of_another_shape_is_named() {
    let project = Project::with(
        "[external]\noutput = '{cells}.h5'\ncoordinates = ['x']\ngrid.x = [0, 1]\n\
         [ladder]\ncells = [8, 16, 32]\nreference = 'richardson'\n[gate]\norder = 2\n",
    );
    for cells in [8, 16, 32_u32] {
        let u: Vec<f64> = (0..=cells).map(|k| (f64::from(k) / f64::from(cells)).exp()).collect();
        let u: Vec<f64> = u.iter().map(|u| u + f64::from(cells).powi(-2)).collect();
        let file = rust_hdf5::H5File::create(project.path(&format!("suites/{cells}.h5"))).unwrap();
        file.new_dataset::<f64>().shape([u.len() as u64]).create("u").unwrap().write_raw(&u).unwrap();
        file.new_dataset::<f64>().shape([10, 10]).create("v").unwrap().write_raw(&[f64::NAN; 100]).unwrap();
        file.close().unwrap();
    }
    project.run("verify --no-golden").expect(0, &["not read: v (its shape [10, 10] does not fit `coordinates`)"]);
}

#[rstest]
#[case("SCALARS count int\n", "1\n", "count (integers)")]
#[case("SCALARS label string\n", "a\n", "label (text, bits or colours)")]
#[case("POINT_DATA {points}\nSCALARS u double\n7\n", "7\n", "point/u (cell data have that name too)")]
fn what_a_vtk_file_holds_besides_is_named(#[case] head: &str, #[case] row: &str, #[case] words: &str) {
    let more = |cells: u32| head.replace("{points}", &(cells + 1).to_string()) + &row.repeat(cells as usize);
    let project = written("{cells}.vtk", "exact.u = 'x'", |n| vec![(format!("{n}.vtk"), line(n, &more(n)))]);
    project.run("verify --no-golden").expect(0, &[&format!("not read: {words}")]);
}

#[test]
fn components_without_a_formula_are_named() {
    let vectors = |n: u32| {
        let h = 1.0 / f64::from(n);
        format!("VECTORS U double\n{}", format!("{:.16e} 9 9\n", 1.0 + h * h / 3.0).repeat(n as usize))
    };
    let project =
        written("{cells}.vtk", "exact = { u = 'x', U_x = 1 }", |n| vec![(format!("{n}.vtk"), line(n, &vectors(n)))]);
    project.run("verify --no-golden").expect(0, &["not read: U_y, U_z"]);
}

#[test]
fn an_array_of_an_early_frame_is_named() {
    let project = written("{cells}.pvd", "exact.u = 'x'", |n| {
        let frames = format!("<DataSet timestep='1' file='a{n}.vtk'/><DataSet timestep='2' file='b{n}.vtk'/>");
        vec![
            (format!("{n}.pvd"), format!("<VTKFile type='Collection'><Collection>{frames}</Collection></VTKFile>")),
            (format!("a{n}.vtk"), line(n, &format!("SCALARS early double\n{}", "1\n".repeat(n as usize)))),
            (format!("b{n}.vtk"), line(n, "")),
        ]
    });
    project.run("verify --no-golden").expect(0, &["not read: early"]);
}

#[rstest]
#[case("0.5", 0, "PASS")]
#[case("1", 1, "no file has t = 1; the nearest is 0.5")]
fn a_single_file_must_have_the_selected_time(#[case] time: &str, #[case] status: i32, #[case] words: &str) {
    let reading = format!("exact.u = 'x'\ntable.select.t = {time}");
    let project = written("{cells}.vtk", &reading, |n| vec![(format!("{n}.vtk"), line(n, ""))]);
    project.run("verify --no-golden").expect(status, &[words]);
}

#[test]
fn a_column_of_text_is_named_as_that() {
    let project = written("{cells}.csv", "", |n| {
        let row = |x: f64| format!("{x},{},fluid\n", x.exp() + f64::from(n).powi(-2));
        let rows: String = (0..=n).map(|k| row(f64::from(k) / f64::from(n))).collect();
        vec![(format!("{n}.csv"), format!("x,u,label\n{rows}"))]
    });
    project.edit("suites/a.toml", "'exact'", "'richardson'");
    project.run("verify --no-golden").expect(0, &["not read: label (text)"]);
}

/// Gerris itself gives 1.536e-5.
#[test]
fn a_grid_is_not_stretched_between_its_rounded_ends() {
    let reading = "coordinates = ['x', 'y']\ntable.columns = ['x', 'y', 'z', 'T']\n\
                   exact.T = 'exp(-2*pi^2*0.01) * cos(pi*x) * cos(pi*y)'";
    let ladder = "cells = [16, 32, 64]\nvalues.level = [4, 5, 6]\nreference = 'exact'";
    let project = stored("gerris/end-0-{level}.txt", ladder, reading);
    project.run("verify --no-golden").expect(0, &[]);
    let finest = rows(&project.read("reports/verify/a/convergence.csv")).pop().unwrap();
    assert!((number(&finest, "l2") / 1.536e-5 - 1.0).abs() < 2e-3, "{finest:?}");
    assert!((number(&finest, "rate") - 2.01).abs() < 0.005, "{finest:?}");
}

/// The finest error is 1e-8, and six decimals leave the grid in doubt by a part of that.
#[rstest]
#[case(1.0123, "", false)]
#[case(1.0, "", true)]
#[case(1.0123, "grid.x = [0, 1.01231]", false)]
#[case(1.0123, "grid.x = [0, 1.0123]", true)]
fn only_the_suite_can_say_where_odd_walls_lie(#[case] wall: f64, #[case] keys: &str, #[case] is_exact: bool) {
    let project = Project::with(&format!(
        "[external]\noutput = '{{cells}}.csv'\ncoordinates = ['x']\nexact.u = 'sin(x)'\n{keys}\n\
         [ladder]\ncells = [24, 48, 96]\nreference = 'exact'\n[gate]\norder = 4\n"
    ));
    for cells in [24, 48, 96] {
        let row = |x: f64| format!("{x:.6},{:e}\n", x.sin() + f64::from(cells).powi(-4));
        let rows: String = (0..cells).map(|k| row(wall * (f64::from(k) + 0.5) / f64::from(cells))).collect();
        project.write(&format!("suites/{cells}.csv"), format!("x,u\n{rows}"));
    }
    project.run("verify --no-golden");
    let finest = rows(&project.read("reports/verify/a/convergence.csv")).pop().unwrap();
    let miss = (number(&finest, "l2") * 96_f64.powi(4) - 1.0).abs();
    assert!(miss < 0.5 && (miss < 1e-6) == is_exact, "{miss}");
}

#[cfg(target_os = "linux")]
#[test]
fn more_times_than_memory_holds_are_no_crash() {
    const TIMES: usize = 400_000;
    let project = Project::with(
        "[external]\noutput = '{cells}.npy'\ncoordinates = ['t', 'x']\nexact.u = 1\n\
         grid = { t = [0, 1], x = [0, 1], nodes = 'vertices' }\n\
         [ladder]\ncells = [8, 16]\nreference = 'exact'\n[gate]\norder = 2\n",
    );
    let header = format!("{{'descr': '|u1', 'fortran_order': False, 'shape': ({TIMES}, 2), }}\n");
    let length = (header.len() as u16).to_le_bytes();
    let file = [b"\x93NUMPY\x01\0", &length[..], header.as_bytes(), &vec![2; 2 * TIMES]].concat();
    ["suites/8.npy", "suites/16.npy"].iter().for_each(|name| project.write(name, &file));
    let mut command = std::process::Command::new("sh");
    let script = "ulimit -v 150000; exec \"$0\" verify --no-golden --threads 2";
    let ran = Ran::of(command.args(["-c", script, env!("CARGO_BIN_EXE_leafwise")]).current_dir(project.path("")));
    let said = ran.out + &ran.err;
    assert!(matches!(ran.status, 1 | 2) && said.contains("memory"), "{}: {said}", ran.status);
}
