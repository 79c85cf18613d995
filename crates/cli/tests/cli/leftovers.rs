//! What a run that ends badly leaves behind.

use std::process::Stdio;

use rstest::rstest;

use crate::common::*;

/// A project that has passed once. Its solver waits while there is a file `hold`.
fn passed() -> Project {
    let project = Project::with(
        "[external]\ncommand = ['sh', 'solver.sh', '{cells}', '{out}']\ninputs = ['solver.sh']\n\
         [ladder]\ncells = [10, 20, 40]\nreference = 'richardson'\n[gate]\norder = 2",
    );
    project.write(
        "suites/solver.sh",
        "while [ -e hold ]; do touch held; sleep 0.05; done\n\
         awk -v n=$1 'BEGIN { printf \"drag\\n%.17g\\n\", 1 + 1 / n / n }' > \"$2\"",
    );
    project.run("verify --no-golden --no-cache").expect(0, &[]);
    project
}

#[rstest]
#[case("verify gone", "no suite found")]
#[case("verify --bles --out reports/verify", "unexpected argument")]
#[case("verify --no-golden --cache=suites/a.toml", "cannot be written")]
fn an_error_takes_the_place_of_the_last_pass(#[case] args: &str, #[case] words: &str) {
    let project = passed();
    project.run(args).expect(2, &[words]);
    project.assert_every_report_says(words);
    project.assert_reported("fail");
}

#[test]
fn other_peoples_files_are_not_withdrawn() {
    let project = Project::new();
    project.write("reports/verify/index.html", "mine");
    project.run("verify").expect(2, &[]);
    assert_eq!(project.read("reports/verify/index.html"), "mine");
}

fn hidden(project: &Project, folder: &str) -> usize {
    let names = project.path(folder).read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    names
        .filter(|name| [".partial-", "leafwise-"].iter().any(|start| name.to_string_lossy().starts_with(start)))
        .count()
}

#[rstest]
#[case("KILL", "fail")]
#[case("TERM", "fail")]
#[case("INT", "pass")]
fn a_killed_run_is_no_pass_and_the_next_clears_up(#[case] name: &str, #[case] verdict: &str) {
    let project = passed();
    let command = || {
        let mut command = project.command("verify --no-golden");
        command.env("TMPDIR", project.path("tmp"));
        command
    };
    project.write("tmp/other", "");
    project.write("suites/hold", "");
    let mut child = command().stderr(Stdio::null()).spawn().unwrap();
    wait_for(|| project.path("suites/held").exists());
    assert!(signal(name, child.id()) && !child.wait().unwrap().success());
    project.assert_reported(verdict);

    let left = || ["reports/verify", ".leafwise", "tmp"].map(|folder| hidden(&project, folder) > 0);
    assert_eq!(left(), [name == "KILL"; 3]);
    std::fs::remove_file(project.path("suites/hold")).unwrap();
    Ran::of(&mut command()).expect(0, &[]);
    assert_eq!(left(), [false; 3]);
}

#[cfg(target_os = "linux")]
#[test]
fn an_output_too_large_for_memory_is_refused() {
    let project = passed();
    project.write("suites/solver.sh", "{ echo a,b,c,d,e,f,g,h; yes 1,2,3,4,5,6,7,8 | head -n 12000000; } > \"$2\"");
    project.edit("suites/a.toml", "[10, 20, 40]", "[10]");
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", "ulimit -v 700000; exec \"$0\" verify --threads 1", env!("CARGO_BIN_EXE_leafwise")]);
    Ran::of(limited.current_dir(project.path(""))).expect(1, &["its output", "memory"]);
}
