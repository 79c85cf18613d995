//! As much of GitHub's runner as `action.yml` needs.

use std::collections::HashMap;
use std::path::PathBuf;

use serde_json::Value;

use super::repository::{Machine, Origin, yaml};
use crate::common::*;

pub struct Job {
    pub machine: Machine,
    /// The value of each expression that the action may use.
    values: HashMap<String, String>,
    variables: HashMap<&'static str, String>,
    /// The folder that was handed to `upload-artifact`.
    pub kept: Option<PathBuf>,
}

fn action() -> Value {
    yaml(&std::fs::read_to_string(workspace().join("action.yml")).unwrap())
}

fn entries(table: &Value) -> impl Iterator<Item = (&str, &Value)> {
    table.as_object().into_iter().flatten().map(|(name, value)| (name.as_str(), value))
}

impl Job {
    /// A job after `actions/checkout`, which has fetched the event's commit and nothing before it.
    pub fn on(event: &str, origin: &Origin, revision: &str) -> Job {
        let machine = Machine::check_out(origin, revision, "--depth=1");
        let path = |name| machine.0.path(name).display().to_string();
        let variables = HashMap::from([
            ("GITHUB_ACTION_PATH", workspace().display().to_string()),
            ("GITHUB_EVENT_NAME", event.to_owned()),
            ("GITHUB_OUTPUT", path("outputs")),
            ("GITHUB_SERVER_URL", "file://".to_owned()),
            ("GITHUB_SHA", origin.hash(revision)),
            ("GITHUB_STEP_SUMMARY", path("summary")),
            ("RUNNER_TEMP", path("")),
        ]);
        let mut job = Job { machine, values: HashMap::new(), variables, kept: None };
        for (name, input) in entries(&action()["inputs"]) {
            job.set(&format!("inputs.{name}"), input["default"].as_str().unwrap());
        }
        let only =
            |events: &str, revision| if event.starts_with(events) { origin.hash(revision) } else { String::new() };
        job.set("github.event.pull_request.head.sha", &only("pull_request", "topic"));
        job.set("github.event.merge_group.base_sha", &only("merge_group", "main"));
        job.set("github.token", "the-token");
        job.label(false);
        job
    }

    pub fn set(&mut self, expression: &str, value: &str) {
        self.values.insert(expression.to_owned(), value.to_owned());
    }

    pub fn export(&mut self, variable: &'static str, value: String) {
        self.variables.insert(variable, value);
    }

    pub fn label(&mut self, is_there: bool) {
        self.set("contains(github.event.pull_request.labels.*.name, 'allow-weaker')", &is_there.to_string());
    }

    pub fn summary(&self) -> String {
        self.machine.0.read("summary")
    }

    /// A step's outputs are empty until it has run. Any other expression must be known.
    fn value(&self, text: &Value) -> String {
        let expression = text.as_str().unwrap().strip_prefix("${{ ").unwrap().strip_suffix(" }}").unwrap();
        let value = self.values.get(expression).cloned();
        value.or_else(|| expression.starts_with("steps.").then(String::new)).expect(expression)
    }

    fn is_due(&self, step: &Value, all_is_well: bool) -> bool {
        match step["if"].as_str() {
            None => all_is_well,
            Some("${{ !cancelled() }}") => true,
            Some("${{ !cancelled() && steps.verify.outputs.report != '' }}") => {
                self.values.contains_key("steps.verify.outputs.report")
            }
            Some(other) => panic!("the condition {other} is not known"),
        }
    }

    /// Runs the action. The status is that of the first step that failed.
    pub fn run(&mut self) -> Ran {
        let mut all = Ran { status: 0, out: String::new(), err: String::new() };
        for step in action()["runs"]["steps"].as_array().unwrap() {
            if !self.is_due(step, all.status == 0) {
                continue;
            }
            if let Some(used) = step["uses"].as_str() {
                assert!(used.starts_with("actions/upload-artifact@"));
                self.kept = Some(self.value(&step["with"]["path"]).into());
                continue;
            }
            let Ran { status, out, err } = self.run_script(step);
            all = Ran {
                status: if all.status == 0 { status } else { all.status },
                out: all.out + &out,
                err: all.err + &err,
            };
        }
        all
    }

    fn run_script(&mut self, step: &Value) -> Ran {
        let script = step["run"].as_str().unwrap();
        assert!(step["shell"].as_str() == Some("bash") && !script.contains("${{"), "{script}");
        let mut shell = self.machine.shell(script);
        shell.envs(&self.variables).envs(entries(&step["env"]).map(|(name, text)| (name, self.value(text))));
        if !step["working-directory"].is_null() {
            shell.current_dir(self.machine.0.path("checkout").join(self.value(&step["working-directory"])));
        }
        self.machine.0.write("outputs", "");
        let ran = Ran::of(&mut shell);
        for (name, value) in self.machine.0.read("outputs").lines().map(|line| line.split_once('=').unwrap()) {
            self.set(&format!("steps.{}.outputs.{name}", step["id"].as_str().unwrap()), value);
        }
        ran
    }
}
