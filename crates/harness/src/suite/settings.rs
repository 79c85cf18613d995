//! What of a suite counts for its golden, and for its cached rungs.

use std::collections::BTreeMap;
use std::path::Path;

use leafwise_util::{Document, Result, Setting};

use super::tables::SHARED;

/// The tables whose keys are users' own names. Those keep their case: `k` and `K` can be two fields.
const OWN_NAMES: [&str; 8] = ["exact", "define", "max_error", "scale", "fields", "values", "select", "grid"];

/// Whether the setting is, or lies within, the one that `keys` lead to.
fn is_under(setting: &Setting, keys: &[&str]) -> bool {
    setting.keys.len() >= keys.len() && setting.keys.iter().zip(keys).all(|(own, key)| own.eq_ignore_ascii_case(key))
}

/// The line `key = value` of a golden. It stays the same when only the spelling changes.
pub fn line(setting: &Setting) -> String {
    let (key, value) = entry(setting);
    format!("{key} = {value}")
}

/// The two sides of that line.
pub fn entry(setting @ Setting { keys, value }: &Setting) -> (String, String) {
    let is_own = |index: usize| index > 0 && OWN_NAMES.iter().any(|table| keys[index - 1].eq_ignore_ascii_case(table));
    let key = |(index, key): (usize, &String)| if is_own(index) { format!("{key:?}") } else { key.to_lowercase() };
    let path = keys.iter().enumerate().map(key).collect::<Vec<_>>().join(".");
    // Text for an external solver, such as the name of a file, is no choice among options.
    let is_choice = !is_own(keys.len() - 1) && !is_under(setting, &["external"])
        || ["values", "samples", "pick"].iter().any(|key| path == format!("external.{key}"));
    match value.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
        Some(choice) if is_choice => (path, format!("\"{}\"", choice.trim().to_lowercase())),
        _ => (path, value.clone()),
    }
}

/// The suite whose settings a golden holds as these `lines`.
pub fn from_lines(lines: &[String]) -> Result<Document> {
    // The golden of a quick ladder lacks the full one, whose rungs the lists of `ladder.values` follow.
    let quick = lines.iter().find_map(|line| line.strip_prefix("quick.cells = "));
    let mut text = quick.map(|cells| format!("ladder.cells = {cells}\n")).unwrap_or_default();
    let mut items: BTreeMap<(&str, usize), String> = BTreeMap::new();
    for line in lines.iter().filter(|line| quick.is_none() || !line.starts_with("ladder.values.")) {
        match in_list(line) {
            Some((item, rest)) => *items.entry(item).or_default() += &format!("{rest}\n"),
            None => text += &format!("{line}\n"),
        }
    }
    text.extend(items.into_iter().map(|((list, _), keys)| format!("[[{list}]]\n{keys}")));
    Document::parse(Path::new("golden"), text)
}

/// For a line such as `gate.check[2].norm = "l1"`: the list with the number in it, and the rest.
fn in_list(line: &str) -> Option<((&str, usize), &str)> {
    let (list, rest) = line.split_once('[').filter(|(list, _)| !list.contains([' ', '"']))?;
    let (number, rest) = rest.split_once("].")?;
    Some(((list, number.parse().ok()?), rest))
}

/// The settings that can change a number or a verdict of the full ladder, or of the `quick` one.
pub fn decisive(document: &Document, quick: bool) -> Vec<Setting> {
    let other_ladder: &[&str] = if quick { &["ladder", "cells"] } else { &["quick"] };
    let idle = [
        &["version"],
        &["slurm"][..],
        &["external", "timeout"],
        &["external", "inputs"],
        &["external", "parallel"],
        other_ladder,
    ];
    let mut settings = document.settings();
    settings.retain(|setting| !idle.iter().any(|keys| is_under(setting, keys)));
    settings.sort_by_cached_key(line);
    settings
}

/// Whether a setting belongs to the solver.
pub fn is_solvers(setting: &Setting) -> bool {
    !SHARED.iter().any(|table| is_under(setting, &[table]))
}
