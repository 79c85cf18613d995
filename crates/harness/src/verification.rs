//! A whole run: suites in, verdicts and reports out.

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use leafwise_util::files::Batch;
use leafwise_util::{Document, Error, Progress, Result, interrupt, machine};

use crate::base::{self, Base, Present, Snapshot};
use crate::external::{External, Shared};
use crate::golden::{self, Goldens};
use crate::report::{Report, withdraw};
use crate::run::{self, Case, Cluster, Order};
use crate::solver::Solver;
use crate::suite::{self, Suite};

/// The solvers that a program has built in, for suites without an `[external]` table.
pub trait Solvers: Debug + Sync {
    /// The tables of a suite that are theirs.
    fn tables(&self) -> &[&str];

    /// The solver that those tables describe.
    ///
    /// # Errors
    /// If the tables are faulty, or do not go with the suite's ladder.
    fn read(&self, document: &Document, suite: &Suite) -> Result<Box<dyn Solver>>;

    /// The vector instructions that they use, for reports.
    fn simd(&self) -> &'static str;

    /// The settings of their tables that say what holds without them, in lower case, such as `scheme.order = 2`.
    /// A suite that gains or loses one of these is no weaker than its [`Base`]. Tables in a list go without a number.
    fn defaults(&self) -> &[&str] {
        &[]
    }
}

/// How to run suites. The default runs them here and in silence, and reads and writes nothing else.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Verification<'a> {
    /// Without these, every suite needs an `[external]` table.
    pub solvers: Option<&'a dyn Solvers>,
    /// Whether to run each suite's small ladder, if it has one.
    pub quick: bool,
    /// What to do about goldens.
    pub goldens: Goldens,
    /// The revision than whose suites and goldens none may be weaker.
    pub base: Option<Base>,
    /// The folder for the reports.
    pub out: Option<PathBuf>,
    /// The folder of finished rungs.
    pub cache: Option<PathBuf>,
    /// Whether to compute the rungs of external solvers again, even if they are cached.
    pub fresh: bool,
    /// The cluster to run on.
    pub cluster: Option<Cluster>,
    /// Where to say how far the run has got.
    pub progress: Progress,
}

impl Verification<'_> {
    /// Runs these suite files, folders of them, or names of suites under `suites/`.
    ///
    /// # Errors
    /// If a suite is faulty, the base cannot be had, or a file cannot be written. The error then takes the
    /// place of any earlier verdict in the reports. A solver that fails gives a report that fails.
    pub fn run(&self, suites: &[PathBuf]) -> Result<Report> {
        let earlier = self.out.as_ref().map(|out| withdraw(out, "the run has not finished, or was killed"));
        let result = self.run_files(suites);
        match (&result, earlier) {
            (Err(_), Some(earlier)) if interrupt::by_hand() => earlier.restore()?,
            (Err(error), _) => self.abandon(&error.to_string()),
            _ => {}
        }
        result
    }

    /// Runs one suite that has been read already.
    ///
    /// # Errors
    /// If it is faulty, the base cannot be had, or a file cannot be written.
    pub fn run_document(&self, document: &Document) -> Result<Report> {
        let (suite, solver) = self.load(document)?;
        let snapshot = self.snapshot(&[], std::slice::from_ref(&suite.path))?;
        self.run_cases(&[Case { suite: &suite, solver: &*solver }], None, snapshot)
    }

    /// Replaces any earlier verdict in the reports by a failure with this `reason`.
    pub fn abandon(&self, reason: &str) {
        self.out.iter().for_each(|out| drop(withdraw(out, reason)));
    }

    /// On a [`Cluster`]'s node: solves the rung that the task's `folder` asks for, and says whether it finished.
    ///
    /// # Errors
    /// If the suite or the program has changed since the rung was submitted, the rung needs more memory than the
    /// task has, or the folder cannot be used.
    pub fn run_task(&self, folder: &Path) -> Result<bool> {
        let order = Order::read(folder)?;
        let document = Suite::open(order.suite(), self.tables())?;
        let (suite, solver) = self.read(&document, order.quick, Some(Order::workplace(folder)))?;
        order.carry_out(Case { suite: &suite, solver: &*solver }, folder, &self.progress)
    }

    fn tables(&self) -> &[&str] {
        self.solvers.map_or(&[], Solvers::tables)
    }

    fn snapshot(&self, given: &[PathBuf], chosen: &[PathBuf]) -> Result<Option<Snapshot>> {
        self.base.as_ref().map(|base| Snapshot::take(base, given, chosen, self.goldens.folder())).transpose()
    }

    fn read(&self, document: &Document, quick: bool, shared: Option<Shared>) -> Result<(Suite, Box<dyn Solver>)> {
        let (suite, root) = (Suite::read(document, quick)?, document.root());
        let own_table = self.tables().iter().find_map(|table| root.get(table));
        let solver = match (root.get("external"), self.solvers, own_table) {
            (None, Some(solvers), _) => solvers.read(document, &suite)?,
            (Some(_), _, Some(own)) => {
                return Err(
                    own.error(format!("[{}] is for the built-in solver, and this suite has [external]", own.key()))
                );
            }
            _ => Box::new(External::read(document, &suite, shared)?),
        };
        Ok((suite, solver))
    }

    /// Reads a suite, and refuses one that its solver cannot run as planned.
    fn load(&self, document: &Document) -> Result<(Suite, Box<dyn Solver>)> {
        let (suite, solver) = self.read(document, self.quick, None)?;
        let finest = suite.rungs[suite.rungs.len() - 1].cells;
        let plan = solver.plan(finest);
        if let Some(cause) = machine::refuse_memory(finest, plan.memory).filter(|_| self.cluster.is_none()) {
            return Err(suite.blame_cells(document, cause));
        }
        let window_in_time = ["gate", "quick"].into_iter().find_map(|table| document.root().get(table)?.get("t"));
        if let Some(window) = window_in_time.filter(|_| plan.slicing.coordinate != "t") {
            return Err(
                window.error(format!("this solver's {} lie along {}", plan.slicing.many, plan.slicing.coordinate))
            );
        }
        let band = plan.residuals.map(|given| given.expected(suite.gate.main().expected));
        band.transpose().map_err(|cause| document.root().at("constraints").error(cause))?;
        Ok((suite, solver))
    }

    fn run_files(&self, given: &[PathBuf]) -> Result<Report> {
        let paths = suite::choose(given)?;
        let loaded = Error::gather(paths.iter().map(|path| self.load(&Suite::open(path, self.tables())?)))?;
        let cases: Vec<_> = loaded.iter().map(|(suite, solver)| Case { suite, solver: &**solver }).collect();
        let snapshot = self.snapshot(given, &paths)?;
        // A run over a folder also answers for goldens whose suites have gone from it.
        let folders: Vec<&Path> = given.iter().map(PathBuf::as_path).filter(|path| path.is_dir()).collect();
        let known: Option<Vec<String>> = (!folders.is_empty()).then(|| {
            let nearby = folders.into_iter().chain([Path::new(suite::FOLDER)]).flat_map(suite::files_under);
            nearby.chain(paths).map(|path| suite::stem(&path)).collect()
        });
        self.run_cases(&cases, known.as_deref(), snapshot)
    }

    /// `known` are the names of all suites, if goldens that belong to none are to fail.
    pub(crate) fn run_cases(
        &self,
        cases: &[Case<'_>],
        known: Option<&[String]>,
        snapshot: Option<Snapshot>,
    ) -> Result<Report> {
        // What cannot be written is better found before the run than after it.
        let mut batch = Batch::default();
        self.out.iter().try_for_each(|out| batch.open(out))?;
        cases.iter().try_for_each(|case| self.goldens.check_place(case.suite))?;

        let (cache, cluster) = (self.cache.as_deref(), self.cluster.as_ref());
        let mut outcomes =
            run::run(cases, &run::Options { cache, fresh: self.fresh, cluster, progress: &self.progress })?;
        let (goldens, defaults) = (self.goldens.folder(), self.solvers.map_or(&[][..], Solvers::defaults));
        let advice = self.goldens.apply(&mut outcomes, defaults, &mut batch)?;
        let orphans = goldens.zip(known).map(|(folder, known)| golden::orphans(folder, known));
        let present = Present { outcomes: &outcomes, goldens, batch: &batch, defaults };
        let changes = snapshot.map(|snapshot| base::compare(&snapshot, &present));

        let simd = self.solvers.map(Solvers::simd);
        let report = Report::new(outcomes, orphans.unwrap_or_default(), changes, advice, simd);
        self.out.iter().try_for_each(|out| report.stage(out, &mut batch))?;
        interrupt::check()?;
        batch.commit()?;
        Ok(report)
    }
}
