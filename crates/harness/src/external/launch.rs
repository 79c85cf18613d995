//! Getting one rung's output: preparing its folder, running its commands, and finding its file.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant, SystemTime};

use leafwise_util::{Error, Result, Value};

use super::fresh::Expected;
use super::placeholders::Placeholders;
use super::tables::{self, Edit, End};
use super::{pattern, workplace};
use crate::model::{Failure, Parameters, some};
use crate::process;

/// The seconds that a rung may take unless the suite says otherwise.
const TIMEOUT: f64 = 600.0;
/// The value of `output` that stands for the last command's standard output, and the names of both streams' files.
const STDOUT: &str = "stdout";
const STDERR: &str = "stderr";

/// How a rung's output comes to be.
#[derive(Debug)]
pub struct Launch {
    /// The suite's folder.
    home: PathBuf,
    case: Option<String>,
    edits: Vec<Edit>,
    /// None if the files exist already.
    commands: Vec<Vec<String>>,
    stdin: Option<String>,
    /// `None` for `{out}`.
    output: Option<String>,
    pick: Option<End>,
    timeout: f64,
    parallel: bool,
}

/// A rung's output.
pub struct Found {
    pub path: PathBuf,
    /// What messages call it.
    pub name: PathBuf,
    /// The folder in which the commands ran.
    pub folder: PathBuf,
    /// The other files that match, and why they were passed over.
    pub others: Vec<String>,
    /// If a run wrote it, no file of that run is older than this.
    pub since: Option<SystemTime>,
}

impl Launch {
    /// Takes its keys from the `table` at `place`, and checks them on every rung.
    pub fn new(table: &mut tables::External, place: Value<'_>, home: PathBuf, rungs: &[Parameters]) -> Result<Launch> {
        let key = if table.command.is_some() { "command" } else { "commands" };
        let commands = match (table.command.take(), table.commands.take()) {
            (Some(_), Some(_)) => return Err(place.at("commands").error("give `command` or `commands`, not both")),
            (command, commands) => command.map(|command| vec![command]).or(commands).unwrap_or_default(),
        };
        if commands.iter().any(Vec::is_empty) {
            return Err(place.at(key).error("a command needs at least the name of its program"));
        }
        let launch = Launch {
            home,
            case: table.folder.take(),
            edits: std::mem::take(&mut table.edit),
            commands,
            stdin: table.stdin.take(),
            output: table.output.take(),
            pick: table.pick,
            timeout: table.timeout.map_or(TIMEOUT, |timeout| timeout.0),
            parallel: table.parallel,
        };
        if let Some((key, cause)) = launch.conflict(key).or_else(|| launch.sameness(key, rungs)) {
            return Err(place.at(key).error(cause));
        }
        rungs.iter().try_for_each(|rung| launch.check_case(place, &launch.placeholders(rung)))?;
        Ok(launch)
    }

    /// The key that does not go with the others, and why. `command` is the key of the commands.
    fn conflict(&self, command: &'static str) -> Option<(&'static str, &'static str)> {
        let runs = !self.commands.is_empty();
        let writes_out = self.recipe().any(|text| text.contains("{out}"));
        Some(if !runs && self.output.is_none() {
            (command, "[external] needs a `command`, or the `output` of each rung if the files exist")
        } else if self.output.is_none() && !writes_out {
            (
                command,
                "the command must contain {out}, which stands for the file to write; or name the solver's own file with `output`",
            )
        } else if !runs && (self.stdin.is_some() || !self.edits.is_empty() || self.output.as_deref() == Some(STDOUT)) {
            ("output", "`stdin`, edits and standard output need a command")
        } else if self.case.is_none() && !self.edits.is_empty() {
            ("edit", "edits are made in a copy of the case, so they need `folder`; `folder = \".\"` is the suite's own")
        } else {
            return None;
        })
    }

    /// The texts that tell the solver what to do.
    fn recipe(&self) -> impl Iterator<Item = &String> {
        let edits = self.edits.iter().map(|edit| &edit.replace);
        self.commands.iter().flatten().chain(&self.stdin).chain(&self.case).chain(edits)
    }

    /// Refuses a suite in which two rungs would be the same run, or the same file.
    fn sameness(&self, command: &'static str, rungs: &[Parameters]) -> Option<(&'static str, &'static str)> {
        let existing = self.output.iter().filter(|_| self.commands.is_empty());
        let texts = |rung| {
            self.recipe().chain(existing.clone()).map(|text| self.placeholders(rung).fill(text)).collect::<Vec<_>>()
        };
        rungs.windows(2).find(|pair| texts(&pair[0]) == texts(&pair[1]))?;
        Some(match self.commands.is_empty() {
            true => (
                "output",
                "two rungs would read the same file: `output` must contain {cells}, or a name from [ladder.values]",
            ),
            false => (
                command,
                "two rungs would run alike: a command, `stdin` or an edit must contain {cells}, or a name from [ladder.values]",
            ),
        })
    }

    fn check_case(&self, place: Value<'_>, placeholders: &Placeholders) -> Result<()> {
        let Some(case) = self.case(placeholders) else { return Ok(()) };
        if !case.is_dir() {
            return Err(place.at("folder").error(format!("there is no folder {}", case.display())));
        }
        let edited = workplace::edited(&case, &self.edits, placeholders);
        edited.map(drop).map_err(|(index, cause)| place.at("edit").item(index).at("find").error(cause))
    }

    pub fn placeholders(&self, rung: &Parameters) -> Placeholders {
        Placeholders::new(rung, &self.home)
    }

    fn case(&self, placeholders: &Placeholders) -> Option<PathBuf> {
        self.case.as_ref().map(|case| self.home.join(placeholders.fill(case)))
    }

    pub fn runs(&self) -> bool {
        !self.commands.is_empty()
    }

    /// The folder that the rungs share and must take turns in, if there is one.
    pub fn shared_folder(&self) -> Option<PathBuf> {
        (self.runs() && self.case.is_none() && !self.parallel).then(|| self.home.clone())
    }

    /// What decides a rung without being declared: the case, the programs, and any file that a command names.
    pub fn evident_inputs(&self, placeholders: &Placeholders) -> Vec<PathBuf> {
        let on_path = |name: &String| {
            std::env::split_paths(&std::env::var_os("PATH")?)
                .map(|folder| folder.join(name))
                .find(|path| path.is_file())
        };
        let programs = self.commands.iter().filter_map(|words| on_path(&words[0]));
        let folder = self.case(placeholders).unwrap_or_else(|| self.home.clone());
        let outputs =
            self.output.iter().flat_map(|output| pattern::matches(&folder, output, placeholders).unwrap_or_default());
        let outputs: Vec<PathBuf> = outputs.collect();
        let named = self.commands.iter().flatten().map(|word| folder.join(placeholders.fill(word)));
        named
            .filter(|path| path.is_file() && !outputs.contains(path))
            .chain(programs)
            .chain(self.case(placeholders))
            .collect()
    }

    /// The output of a rung whose files exist already.
    pub fn find(&self, placeholders: &Placeholders) -> std::result::Result<Found, Failure> {
        let (folder, output) =
            (self.case(placeholders).unwrap_or_else(|| self.home.clone()), self.output.as_deref().unwrap_or_default());
        let paths = pattern::matches(&folder, output, placeholders)?;
        if paths.is_empty() {
            let path = folder.join(placeholders.fill(output));
            return Err(format!("its output is missing: there is no file {}", path.display()).into());
        }
        self.choose([paths, Vec::new()], folder)
    }

    /// The only one of the matching `paths` in `folder`, or the one that the suite picks. The `stale` ones are named.
    fn choose(&self, [mut paths, stale]: [Vec<PathBuf>; 2], folder: PathBuf) -> std::result::Result<Found, Failure> {
        let name = |path: &PathBuf| path.strip_prefix(&folder).unwrap_or(path).display().to_string();
        let path = match self.pick {
            None if paths.len() > 1 => {
                let (count, names) = (paths.len(), some(paths.iter().map(name), 8));
                let advice =
                    "narrow the pattern, or if they are steps in time, choose one with pick = \"last\" in [external]";
                return Err(format!("{count} files match `output`, and only one can be read: {names}; {advice}").into());
            }
            Some(End::Last) => paths.remove(paths.len() - 1),
            _ => paths.remove(0),
        };
        let passed_over =
            [(paths, "not picked"), (stale, "older than the run")].into_iter().filter(|(all, _)| !all.is_empty());
        let others = passed_over.map(|(all, why)| format!("{} ({why})", some(all.iter().map(name), 4))).collect();
        Ok(Found { name: name(&path).into(), others, since: None, path, folder })
    }

    /// Runs a rung, with the new folder `scratch` for whatever is its own. Its output may show `lag` late.
    pub fn run(
        &self,
        placeholders: &Placeholders,
        scratch: &Path,
        lag: Duration,
    ) -> std::result::Result<Found, Failure> {
        let placeholders = placeholders.clone().with("out", &scratch.join("output.csv"));
        let folder = self.prepare(&placeholders, scratch)?;
        let output = self.output.as_deref().unwrap_or("{out}");
        if output == STDOUT {
            self.run_commands(&placeholders, &folder, scratch)?;
            return Ok(Found {
                path: scratch.join(STDOUT),
                name: "its standard output".into(),
                folder,
                others: Vec::new(),
                since: None,
            });
        }
        let expected = Expected::before_the_run(&folder, output, &placeholders, scratch)?;
        self.run_commands(&placeholders, &folder, scratch)?;
        let found = Found { since: Some(expected.since()), ..self.choose(expected.written(lag)?, folder.clone())? };
        Ok(if self.output.is_some() { found } else { Found { name: "its output".into(), ..found } })
    }

    /// The folder to run in: a new copy of the case with its edits, or the suite's own.
    fn prepare(&self, placeholders: &Placeholders, scratch: &Path) -> std::result::Result<PathBuf, Failure> {
        let Some(case) = self.case(placeholders) else { return Ok(self.home.clone()) };
        // The copy keeps the case's name, since some solvers name their output after it.
        let holder = scratch.join("copy");
        std::fs::create_dir(&holder)?;
        let copy = holder.join(case.canonicalize()?.file_name().unwrap_or("case".as_ref()));
        workplace::copy(&case, &copy)?;
        for (file, contents) in workplace::edited(&case, &self.edits, placeholders).map_err(|(_, cause)| cause)? {
            std::fs::write(copy.join(&file), contents).map_err(|cause| Error::write(&file, cause))?;
        }
        Ok(copy)
    }

    /// The files of both streams hold what the latest command wrote.
    fn run_commands(
        &self,
        placeholders: &Placeholders,
        folder: &Path,
        scratch: &Path,
    ) -> std::result::Result<(), Failure> {
        let start = Instant::now();
        for (index, words) in self.commands.iter().enumerate() {
            let program = PathBuf::from(placeholders.fill(&words[0]));
            let mut command =
                Command::new(if program.components().count() > 1 { folder.join(program) } else { program });
            command.args(words[1..].iter().map(|word| placeholders.fill(word))).current_dir(folder).env("PWD", folder);
            command
                .stdin(Stdio::null())
                .stdout(File::create(scratch.join(STDOUT))?)
                .stderr(File::create(scratch.join(STDERR))?);
            if let Some(text) = self.stdin.as_ref().filter(|_| index + 1 == self.commands.len()) {
                let line_end = if text.ends_with('\n') { "" } else { "\n" };
                std::fs::write(
                    scratch.join("stdin"),
                    placeholders.fill(&format!("{text}{line_end}")).as_encoded_bytes(),
                )?;
                command.stdin(File::open(scratch.join("stdin"))?);
            }
            process::run(&mut command, start, self.timeout)?;
        }
        Ok(())
    }
}

/// The ends of both streams of the last command that ran in `scratch`.
pub fn tails(scratch: &Path) -> String {
    process::tail(&scratch.join(STDOUT), "standard output") + &process::tail(&scratch.join(STDERR), "standard error")
}
