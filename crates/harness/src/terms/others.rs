//! The settings that no typed comparison answers for. Any change of theirs is weaker, but for the few named here.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use leafwise_util::{Document, Setting};

use crate::model::Reference;
use crate::suite::entry;

/// The keys of a rule, in the gate, in a check or for the quick ladder. Rules are compared as types.
const OF_RULES: [&str; 11] =
    ["order", "tolerance", "norm", "method", "z", "t", "allow_higher", "fields", "max_error", "scale", "end_tolerance"];
/// The other keys that are compared as types.
const TYPED: [&str; 9] = [
    "ladder.cells",
    "ladder.reference",
    "ladder.values",
    "quick.cells",
    "quick.values",
    "golden.tolerance",
    "constraints.order",
    "constraints.tolerance",
    "external.inputs",
];
/// The keys that say only where a rung runs, and for how long.
const IDLE: [&str; 3] = ["slurm", "external.timeout", "external.parallel"];
/// The settings that say what holds without them.
const DEFAULTS: [&str; 8] = [
    "version = 1",
    "gate.check = []",
    "external.output = \"{out}\"",
    "external.edit = []",
    "external.coordinates = []",
    "external.values = \"points\"",
    "external.samples = \"refined\"",
    "external.table.skip = 0",
];

#[derive(Debug)]
pub struct Others {
    /// Each key and its value, as a golden spells them.
    values: BTreeMap<String, String>,
    /// The files whose changes the cache notices.
    inputs: Vec<String>,
}

impl Others {
    /// Those of `document`, without any that only repeat a default: ours, or one of these `defaults`.
    pub fn read(document: &Document, defaults: &[&str]) -> Others {
        let counts = |setting: &Setting| {
            let (key, value) = (unnumbered(setting), entry(setting).1);
            let of_rule = ["gate.check.", "gate.", "quick."].iter().find_map(|table| key.strip_prefix(table));
            let is_known = of_rule.is_some_and(|key| is_among(key, &OF_RULES)) || is_among(&key, &TYPED);
            let is_default = DEFAULTS.iter().chain(defaults).any(|line| *line == format!("{key} = {value}"));
            !is_known && !is_default && !is_among(&key, &IDLE)
        };
        let inputs = document.root().get("external").and_then(|table| table.optional("inputs").ok()?);
        Others {
            values: document.settings().iter().filter(|setting| counts(setting)).map(entry).collect(),
            inputs: inputs.unwrap_or_default(),
        }
    }

    /// In plain words, each change in `new` that is not known to be harmless under this `reference`.
    pub fn weakenings(&self, new: &Others, reference: Reference) -> Vec<String> {
        let keys: BTreeSet<&String> = self.values.keys().chain(new.values.keys()).collect();
        let changes = keys.into_iter().filter_map(|key| {
            let [was, now] = [self, new].map(|side| side.values.get(key).map(String::as_str));
            let is_harmless = match (was, now) {
                (was, Some(now)) if key == CEILING && is_no_higher(now, was) => true,
                (Some(was), Some(now)) => was == now || is_among(key, &FORMULAS) && bare(was) == bare(now),
                (None, _) => self.may_gain(key, new, reference),
                (_, None) => false,
            };
            let [was, now] = [was, now].map(|value| value.unwrap_or("not set"));
            (!is_harmless).then(|| format!("{}: `{key}` was {was} and is {now}", meaning(key)))
        });
        // Without any inputs, nothing is cached.
        let is_watched = |input: &String| new.inputs.iter().any(|new| new == input || lies_within(input, new));
        let unwatched = self.inputs.iter().filter(|input| !new.inputs.is_empty() && !is_watched(input));
        let stale = |input| format!("cached rungs may be stale: `external.inputs` no longer has {input:?}");
        changes.chain(unwatched.map(stale)).collect()
    }

    /// Whether a field of this `name` can have been read. Where there are formulas, only their fields are.
    pub fn may_read(&self, name: &str) -> bool {
        let mut formulas = self.values.keys().filter(|key| is_among(key, &["external.exact"])).peekable();
        formulas.peek().is_none() || formulas.any(|key| *key == format!("external.exact.{name:?}"))
    }

    /// Whether the `key` that only `new` has adds to what is checked, and changes nothing that was.
    fn may_gain(&self, key: &str, new: &Others, reference: Reference) -> bool {
        if let Some(name) = key.strip_prefix("external.define.") {
            // A definition would shadow a constant or a time of its name.
            let uses_it =
                |value: &String| spaced(value).split(|c| !is_of_word(c)).any(|word| word == name.trim_matches('"'));
            !self.values.values().any(uses_it)
        } else if let Some(name) = key.strip_prefix("external.fields.") {
            // It would read a known field from another column, or choose among fields that were all read.
            let formula = format!("external.exact.{name}");
            match reference {
                Reference::Exact => {
                    new.values.contains_key(&formula)
                        && (!self.values.contains_key(&formula) || new.values[key] == name)
                }
                Reference::Richardson => self.values.keys().any(|key| is_among(key, &["external.fields"])),
            }
        } else {
            reference == Reference::Exact && is_among(key, &["external.exact"])
        }
    }
}

/// The built-in solver's ceiling on a binary's excess of energy, which may be lowered or added.
const CEILING: &str = "constraints.max_excess";

fn is_no_higher(now: &str, was: Option<&str>) -> bool {
    let number = |text: &str| text.parse::<f64>().unwrap_or(f64::NAN);
    number(now) <= was.map_or(f64::INFINITY, number)
}

/// Whether a `path` is, or lies in, this `folder`, by their spelling.
fn lies_within(path: &str, folder: &str) -> bool {
    let [whole, start] = [path, folder].map(|path| Path::new(".").join(path));
    whole.starts_with(start) && !path.contains("..")
}

/// The tables whose values are formulas.
const FORMULAS: [&str; 2] = ["external.exact", "external.define"];

/// A quoted text with spaces for its line breaks and tabs.
fn spaced(text: &str) -> String {
    ["\\n", "\\r", "\\t"].iter().fold(text.to_owned(), |text, escape| text.replace(escape, " "))
}

/// A formula without its quotes and spaces.
fn bare(formula: &str) -> String {
    spaced(formula).replace(['"', ' '], "")
}

fn is_of_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The keys of a setting in lower case, without the numbers of the tables in a list.
fn unnumbered(setting: &Setting) -> String {
    let keys = setting.keys.iter().map(|key| key.split_once('[').map_or(key.as_str(), |(key, _)| key));
    keys.collect::<Vec<_>>().join(".").to_lowercase()
}

/// Whether `key` is one of `known`, or lies within one.
fn is_among(key: &str, known: &[&str]) -> bool {
    known.iter().filter_map(|known| key.strip_prefix(known)).any(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// What a change of `key` means.
fn meaning(key: &str) -> &'static str {
    if is_among(key, &FORMULAS) {
        "the exact solution has changed"
    } else if is_among(key, &["external"]) {
        "the solver is run or read in another way"
    } else {
        "the study is not the same"
    }
}
