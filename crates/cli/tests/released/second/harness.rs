//! Every documented item that `leafwise-harness` gained, used as the release offered it.

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use leafwise_harness::{
    Cluster, Document, Error, ErrorKind, Failure, Field, Goldens, Method, Plan, Progress, Rates, RatesGrid,
    RatesOptions, Recorder, Reference, Residuals, Reuse, Slicing, Solver, Solvers, Study, Suite, Verdict, Verification,
    starter_suite,
};

use super::project;

/// A solver of second order on two slices, whose errors and residuals have this size.
#[derive(Debug)]
struct Line(f64);

impl Solver for Line {
    fn solve(&self, cells: usize, out: &mut Recorder<'_>) -> Result<(), Failure> {
        let x: Vec<f64> = (0..=cells).map(|i| i as f64 / cells as f64).collect();
        let size = self.0 / (cells * cells) as f64;
        let (u, error): (Vec<f64>, Vec<f64>) = x.iter().map(|x| (x.exp() + size, size)).unzip();
        for slice in [1.0, 2.0] {
            out.record(Field::new("u", &u).axis("x", &x).error(&error).at(slice))?;
            out.residual(Field::new("balance", &[]).axis("x", &x).at(slice), size, 2.0 * size, 1.0)?;
            out.progress(slice / 2.0)?;
        }
        Ok(())
    }

    fn plan(&self, cells: usize) -> Plan {
        let (mut plan, mut residuals) = (Plan::default(), Residuals::default());
        (residuals.order, residuals.tolerance) = (Some(2.0), Some(0.3));
        (plan.cost, plan.memory, plan.slices) = (cells as f64, 8 * cells as u64, vec![1.0, 2.0]);
        (plan.slicing, plan.residuals) = (Slicing::new("z", "floor", "floors"), Some(residuals));
        (plan.reuse, plan.own_slices, plan.fixed_samples, plan.folder) = (Reuse::Always(7), false, false, None);
        plan
    }
}

#[derive(Debug)]
struct Lines;

impl Solvers for Lines {
    fn tables(&self) -> &[&str] {
        &["line"]
    }

    fn read(&self, document: &Document, suite: &Suite) -> Result<Box<dyn Solver>, Error> {
        if suite.cells()[0] < 4 || suite.reference() != Reference::Exact {
            return Err(suite.blame_cells(document, "a line needs four cells"));
        }
        Ok(Box::new(Line(document.root().at("line").need("size")?)))
    }

    fn simd(&self) -> &'static str {
        "none"
    }
}

const LINE: &str = "[line]\nsize = 1.5\n[ladder]\ncells = [8, 16, 32]\nreference = \"exact\"\n[gate]\norder = 2\n";

#[test]
fn a_study_has_a_method_a_golden_and_rates() {
    let folder = tempfile::tempdir().unwrap();
    let study = |goldens| {
        let study = Study::new([8, 12, 16, 24, 32, 48], Reference::Exact, 2.0);
        study.method(Method::Fit).golden("line", goldens).golden_tolerance(1e-3)
    };
    let report = study(Goldens::Bless(folder.path().into())).run_solver(&Line(1.0)).unwrap();
    let rates: Vec<(Option<f64>, Option<f64>)> = report.rates("u");
    assert_eq!(rates.iter().map(|(slice, _)| *slice).collect::<Vec<_>>(), [Some(1.0), Some(2.0)]);
    assert!(rates.iter().all(|(_, rate)| (rate.unwrap() - 2.0).abs() < 1e-9), "{rates:?}");

    let verdict = |size| study(Goldens::Compare(folder.path().into())).run_solver(&Line(size)).unwrap().verdict();
    assert_eq!([verdict(1.0001), verdict(1.01)], [Verdict::Pass, Verdict::Fail]);
}

#[test]
fn a_verification_runs_a_programs_own_solvers() {
    let (project, mut verification) = (project(), Verification::default());
    project.write("line.toml", LINE);
    verification.solvers = Some(&Lines);
    (verification.quick, verification.fresh, verification.goldens) = (false, true, Goldens::Ignore);
    (verification.out, verification.cache) = (Some(project.path("reports/verify")), Some(project.path("kept")));
    (verification.cluster, verification.progress) = (None::<Cluster>, Progress::Silent);
    for cached in [0, 3] {
        verification.run(&[project.path("line.toml")]).unwrap().assert_pass();
        assert_eq!(project.summary()["suites"][0]["cached_rungs"], cached);
    }
    verification.abandon("the build failed");
    project.assert_reported("fail");

    let document: Document = Suite::open(&project.path("line.toml"), Lines.tables()).unwrap();
    assert_eq!((document.path(), document.text()), (&*project.path("line.toml"), LINE));
    verification.run_document(&document).unwrap().assert_pass();
    let coarse = Document::parse(Path::new("more.toml"), "[ladder]\ncells = [2, 4, 8]\n".to_owned()).unwrap();
    let error = verification.run_document(&document.overlaid(coarse)).unwrap_err();
    assert!(error.kind() == ErrorKind::Input && error.to_string().contains("a line needs four cells"), "{error}");

    let settings = Document::read(&project.path("line.toml")).unwrap().settings();
    assert!(settings.iter().any(|setting| setting.keys == ["line", "size"] && setting.value == "1.5"));
    let finished: Result<bool, Error> = verification.run_task(&project.path("no-task"));
    assert!(finished.is_err());
}

#[test]
fn a_table_gives_rates() {
    let (project, mut options) = (project(), RatesOptions::default());
    (options.errors, options.grid, options.dimensions) = (Some(true), RatesGrid::Count("n".to_owned()), Some(2));
    (options.columns, options.names) = (vec!["L2".to_owned(), "H1".to_owned()], None::<Vec<String>>);
    (options.group, options.against_finest, options.floor) = (None::<String>, None::<String>, Some(1e-14));
    (options.order, options.orders, options.tolerance) = (Some(2.0), vec![("L2".to_owned(), 3.0)], Some(0.05));
    (options.allow_higher, options.method) = (false, Method::Finest);
    let rates: Rates = Rates::read(&project.path("rates/norms.csv"), &options).unwrap();
    assert_eq!(rates.verdict(), Some(Verdict::Pass));
    let [_notes, _reasons, table, csv, json]: [String; 5] =
        [rates.notes(), rates.reasons(), rates.table(), rates.csv(), rates.json()];
    assert!(table.contains("3.01") && csv.starts_with("quantity,behaviour,order,extrapolated,gci"));
    assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap(), serde_json::json!(rates));
    rates.plot(&project.path("plot.png")).unwrap();
    assert!(project.path("plot.png").is_file());

    for grid in [RatesGrid::Found, RatesGrid::Spacing("h".to_owned())] {
        let mut options = RatesOptions::default();
        options.grid = grid;
        assert_eq!(Rates::read(&project.path("rates/values.csv"), &options).unwrap().verdict(), None);
    }
    options.grid = RatesGrid::Ratio(1.0);
    assert_eq!(Rates::read(&project.path("rates/norms.csv"), &options).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn an_output_gives_a_suite_to_start_from() {
    let project = project();
    project.write("u_2.csv", "x,u\n0,1\n0.5,2\n1,4\n");
    let suite: String = starter_suite(&project.path("u_2.csv"), &project.path("suites")).unwrap();
    assert!(suite.contains("[external]") && suite.contains("coordinates = [\"x\"]"), "{suite}");
}

#[test]
fn errors_have_a_kind_and_a_file() {
    use std::io::ErrorKind::NotFound;
    let (path, other) = (Path::new("a"), Path::new("b"));
    let errors = [
        (Error::new(ErrorKind::System, "cause"), ErrorKind::System, None),
        (Error::new(ErrorKind::Interrupted, "cause"), ErrorKind::Interrupted, None),
        (Error::usage("cause"), ErrorKind::Usage, None),
        (Error::file(other, "cause").about(path), ErrorKind::Input, Some(path)),
        (Error::line(path, 3, "text", "cause"), ErrorKind::Input, Some(path)),
        (Error::read(path, NotFound.into()), ErrorKind::Read(NotFound), Some(path)),
        (Error::write(path, NotFound.into()), ErrorKind::Write(NotFound), Some(path)),
    ];
    for (error, kind, path) in errors {
        assert_eq!((error.kind(), error.path()), (kind, path));
    }
    let all = Error::gather([Ok(1), Err(Error::usage("one")), Err(Error::usage("two"))]).unwrap_err().to_string();
    assert!(all.contains("one") && all.contains("two"));
}

#[test]
fn the_types_keep_their_traits() {
    fn cloned<T: Clone + Debug + Send + Sync>() {}
    fn settings<T: Clone + Debug + Default + PartialEq + Send + Sync>() {}
    fn choice<T: Copy + Debug + Default + Eq>() {}
    fn compared<T: Copy + Eq>() {}
    fn shown<T: Debug + Send + Sync>() {}
    let _ = (cloned::<Cluster>, cloned::<Document>, cloned::<Progress>, cloned::<Suite>);
    let _ = (cloned::<RatesOptions>, cloned::<RatesGrid>, shown::<Rates>, shown::<Verification<'_>>);
    let _ = (settings::<Goldens>, settings::<Plan>, settings::<Residuals>);
    let _ = (choice::<Method>, choice::<Reuse>, choice::<Slicing>, compared::<ErrorKind>);
    let _: fn(Vec<std::ffi::OsString>, PathBuf) -> Cluster = Cluster::slurm;
    let _: [Progress; 2] = [Progress::visible(), Progress::Lines];
    Progress::Silent.say("nothing");
    Progress::default().start("silent").set(0.5);

    let Slicing { coordinate, one, many, .. } = const { Slicing::new("t", "time", "times") };
    assert_eq!([coordinate, one, many], ["t", "time", "times"]);
    assert_eq!(
        (Goldens::default(), Method::default(), Reuse::default()),
        (Goldens::Ignore, Method::Finest, Reuse::Never)
    );
    assert_ne!(Reuse::UnlessFresh(1), Reuse::Always(1));
    for (method, name) in [(Method::Finest, "finest"), (Method::Fit, "fit")] {
        assert_eq!(serde_json::json!(method), name);
        assert_eq!(serde_json::from_value::<Method>(name.into()).unwrap(), method);
    }
}
