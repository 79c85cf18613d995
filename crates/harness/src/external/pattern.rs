//! Finding a solver's output by a path or a pattern.

use std::cmp::Ordering;
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use super::placeholders::Placeholders;

/// The files that `pattern` names in `folder`, in natural order.
pub fn matches(folder: &Path, pattern: &str, placeholders: &Placeholders) -> Result<Vec<PathBuf>, String> {
    let literal = folder.join(placeholders.fill(pattern));
    if literal.is_file() || !pattern.contains(['*', '?', '[']) {
        return Ok(literal.is_file().then_some(literal).into_iter().collect());
    }
    let escape = |text: &OsStr| glob::Pattern::escape(&text.to_string_lossy()).into();
    // The question mark in Windows' prefix `\\?\` is no wildcard, and must stay as it is.
    let spelt_out =
        |part| if let Component::Normal(name) = part { escape(name) } else { Component::as_os_str(part).to_owned() };
    let whole = folder.components().map(spelt_out).collect::<PathBuf>().join(placeholders.fill_with(pattern, escape));
    let options = glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let found = glob::glob_with(&whole.to_string_lossy(), options)
        .map_err(|cause| format!("`{pattern}` is not a pattern: {}", cause.msg))?;
    let mut paths: Vec<PathBuf> = found.flatten().filter(|path| path.is_file()).collect();

    // What the pattern spells out must not run into the numbers that it matches, as 16 would in `u_16.*.vtu`.
    let spelt = pattern.split(['*', '?', '[']).next().unwrap_or_default();
    let prefix = folder.join(placeholders.fill(spelt)).to_string_lossy().replace("/./", "/");
    let matched = |path: &Path| {
        let text = path.to_string_lossy().replace("/./", "/");
        text.strip_prefix(&prefix).unwrap_or(&text).to_owned()
    };
    paths.sort_by(|a, b| natural_order(&matched(a), &matched(b)));
    Ok(paths)
}

/// Compares numbers in the texts by their values, so that 9 comes before 10, and 0.05 before 0.1.
fn natural_order(a: &str, b: &str) -> Ordering {
    let (mut left, mut right) = (a, b);
    loop {
        let order = match (number(left), number(right), left.chars().next(), right.chars().next()) {
            (Some((x, after_x)), Some((y, after_y)), ..) => {
                (left, right) = (after_x, after_y);
                x.total_cmp(&y)
            }
            (.., Some(x), Some(y)) => {
                (left, right) = (&left[x.len_utf8()..], &right[y.len_utf8()..]);
                x.cmp(&y)
            }
            _ => return left.len().cmp(&right.len()).then(a.cmp(b)),
        };
        if order.is_ne() {
            return order;
        }
    }
}

/// The number that `text` starts with, and what follows it.
fn number(text: &str) -> Option<(f64, &str)> {
    let longest = text.find(|c: char| !c.is_ascii_digit() && !".eE+-".contains(c)).unwrap_or(text.len());
    let ends = (1..=longest)
        .rev()
        .filter(|&end| text.as_bytes()[0].is_ascii_digit() && text.as_bytes()[end - 1].is_ascii_digit());
    ends.filter_map(|end| Some((text[..end].parse().ok()?, &text[end..]))).next()
}

#[test]
fn numbers_sort_by_value() {
    let sorted = ["0/T", "1e-05/T", "0.05/T", "0.1/T", "2/T", "10/T", "a9.vtk", "a10.vtk", "a10.vtkx", "b"];
    let mut shuffled = sorted;
    shuffled.reverse();
    shuffled.sort_by(|a, b| natural_order(a, b));
    assert_eq!(shuffled, sorted);
}
