//! The files that the program carries with it.

use std::path::Path;

use leafwise_util::{Document, Result};

/// Pairs of a path in a project and the text of the workspace's file there.
macro_rules! carried {
    ($($name:literal),+) => {
        &[$(
            carried!(@ "suites/", $name, ".toml"),
            carried!(@ "golden/", $name, ".csv"),
            carried!(@ "golden/quick/", $name, ".csv"),
        )+]
    };
    (@ $($part:literal),+) => {
        (concat!($($part),+), include_str!(concat!("../../", env!("LEAFWISE_ASSETS"), "/", $($part),+)))
    };
}

pub const PAPER: &[(&str, &str)] = carried!("schwarzschild", "kerr", "brill-lindquist", "distorted-kerr", "binary");

pub const TEMPLATE: &[(&str, &str)] = &[
    ("suites/heat.toml", include_str!("../../assets/template/suites/heat.toml")),
    ("suites/heat.py", include_str!("../../assets/template/suites/heat.py")),
    ("golden/heat.csv", include_str!("../../assets/template/golden/heat.csv")),
];

/// One of the paper's suites, with the values that `changes` gives in TOML.
pub fn paper_suite(name: &str, changes: &str) -> Result<Document> {
    let path = format!("suites/{name}.toml");
    let text = PAPER.iter().find(|(known, _)| *known == path).map_or("", |(_, text)| text);
    let parse = |text: &str| Document::parse(Path::new(&path), text.to_owned());
    Ok(parse(text)?.overlaid(parse(changes)?))
}
