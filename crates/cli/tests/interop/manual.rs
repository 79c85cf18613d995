//! Runs the commands that the manual shows, and holds them to the output that it shows.
//!
//! A page's `sh` blocks run as one script, in a copy of the checkout's data. A line that ends in `# fails` must exit
//! with 1, and any other with 0. Each line of a `text` block must be among the output of an `sh` block just before it,
//! unless that block is not run here.

use std::path::{Path, PathBuf};
use std::process::Command;

use rstest::rstest;

use crate::common::*;

/// The commands that are not run here, and what runs them.
const ELSEWHERE: [(&str, &str); 7] = [
    ("cargo test --workspace", "CI"),
    ("cargo install --locked --path crates/cli", "`install.rs`, from git"),
    ("cargo install --locked --git URL leafwise", "`install.rs`"),
    ("nohup leafwise verify --executor slurm &", "`slurm.rs`"),
    ("leafwise verify --base origin/main", "`forge/`, in a repository"),
    ("cargo xtask evolve", "a maintainer"),
    ("cargo xtask evolve spins", "a maintainer"),
];

/// The language and the lines of each fenced block.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

fn command(line: &str) -> String {
    let words = line.split(" #").next().unwrap().trim();
    let words = if ELSEWHERE.iter().any(|(known, _)| *known == words) { "true" } else { words };
    let words = words.replace("cargo xtask ", "leafwise ");
    let status = u8::from(line.ends_with("# fails"));
    format!("{words}\ntest $? = {status} || exit 1\n")
}

/// Whether a word of the manual stands for this one. A number with a fraction may differ in its last digits.
fn is_alike(shown: &str, printed: &str) -> bool {
    let number =
        |word: &str| word.trim_matches(['(', ')', ',', ';']).parse::<f64>().ok().filter(|_| word.contains('.'));
    let close = number(shown).zip(number(printed)).is_some_and(|(a, b)| (a - b).abs() <= 1e-5 * a.abs() + 1e-6);
    close || shown == printed
}

/// Whether the words of a line of the manual were printed, one after another.
fn was_printed(shown: &str, output: &str) -> bool {
    let [shown, printed] = [shown, output].map(|text| text.split_whitespace().collect::<Vec<_>>());
    matches!(shown[..], [] | ["…"])
        || printed.windows(shown.len()).any(|run| shown.iter().zip(run).all(|(a, b)| is_alike(a, b)))
}

/// What is wrong with a page, if anything is.
fn check(page: &str) -> Result<(), String> {
    let (project, blocks) = (Project::new(), blocks(page));
    let data = ["suites", "golden", "examples"].map(|folder| workspace().join(folder));
    Ran::of(Command::new("cp").arg("-R").args(data).arg(project.path(""))).expect(0, &[]);
    for folder in ["interop", "target"] {
        std::os::unix::fs::symlink(workspace().join(folder), project.path(folder)).unwrap();
    }
    let log = |index: usize| format!("block{index}.log");
    let scripts = blocks.iter().enumerate().filter(|(_, (language, _))| *language == "sh");
    let script = |(index, (_, lines)): (usize, &(&str, &str))| {
        format!("exec >\"$TOP/{}\" 2>&1\n{}", log(index), lines.lines().map(command).collect::<String>())
    };
    let program = Path::new(env!("CARGO_BIN_EXE_leafwise")).parent().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", &scripts.map(script).collect::<String>()]).current_dir(project.path(""));
    shell.env("PATH", format!("{}:{}", program.display(), std::env::var("PATH").unwrap()));
    let status = Ran::of(shell.env("TOP", project.path("")).env("TMPDIR", project.path(""))).status;

    let output = |index: usize| std::fs::read_to_string(project.path(&log(index))).ok();
    if status != 0 {
        let last = (0..blocks.len()).rev().find_map(output).unwrap_or_default();
        return Err(format!("a command had the wrong exit status:\n{last}"));
    }
    for (index, pair) in blocks.windows(2).enumerate() {
        let ([("sh", commands), ("text", shown)], Some(output)) = (pair, output(index)) else { continue };
        if ELSEWHERE.iter().any(|(known, _)| *known == commands.trim()) {
            continue;
        }
        if let Some(line) = shown.lines().find(|line| !was_printed(line, &output)) {
            return Err(format!("`{line}` is not in:\n{output}"));
        }
    }
    Ok(())
}

#[rstest]
#[ignore = "needs `cargo xtask interop`"]
fn a_page_does_what_it_shows(
    #[files("../../README.md")]
    #[files("../../docs/*.md")]
    page: PathBuf,
) {
    check(&std::fs::read_to_string(page).unwrap()).unwrap_or_else(|fault| panic!("{fault}"));
}

#[rstest]
#[case("leafwise verify --no-such-flag", "", "exit status")]
#[case("leafwise rates examples/files/heat-flow.csv # fails", "", "exit status")]
#[case("leafwise rates examples/files/heat-flow.csv", "flux monotone 2.002", "is not in")]
fn a_page_that_is_wrong_is_caught(#[case] command: &str, #[case] shown: &str, #[case] words: &str) {
    let fault = check(&format!("```sh\n{command}\n```\n```text\nflux monotone 2.001\n{shown}\n```")).unwrap_err();
    assert!(fault.contains(words), "{fault}");
}
