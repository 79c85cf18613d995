//! Running a solver as it is: copies of its case, edits, streams and its own file names.

use rstest::rstest;

use crate::common::*;

/// Reads its cells from `input`, or from standard input if that file says so.
const SOLVER: &str = r#"read -r n rest < input
[ "$n" = ask ] && read -r n rest
awk -v n="$n" 'BEGIN { print "x u"; for (i = 0; i <= n; i++) printf "%.17g %.17g\n", i / n, exp(i / n) + n ^ -2 }'
"#;

const EDIT: &str = "edit = [{ file = 'input', find = '20', replace = '{cells}' }]";

fn project(running: &str) -> Project {
    let project = Project::with(&format!(
        "[external]\n{running}\ncoordinates = ['x']\nexact.u = 'exp(x)'\n\
         [ladder]\ncells = [10, 20, 40]\nreference = 'exact'\n[gate]\norder = 2\n"
    ));
    project.write("suites/case/solver.sh", SOLVER);
    project.write("suites/case/input", "20 cells\n");
    project
}

fn in_a_copy(commands: &str, output: &str) -> Project {
    project(&format!("folder = 'case'\ncommands = {commands}\noutput = '{output}'\n{EDIT}"))
}

#[rstest]
#[case::standard_output("[['sh', 'solver.sh']]", "stdout")]
#[case::several_commands("[['sh', '-c', 'sh solver.sh > a'], ['mv', 'a', 'u.txt']]", "u.txt")]
#[case::last_match("[['sh', '-c', 'mkdir 9 10; sh solver.sh > 10/u; echo early > 9/u']]\npick = 'last'", "*/u")]
#[case::other_braces("[['sh', '-c', 'sh {suite}/case/solver.sh | awk \"{print}\"']]", "stdout")]
fn each_rung_runs_in_its_own_copy(#[case] commands: &str, #[case] output: &str) {
    let project = in_a_copy(commands, output);
    project.run("verify --no-golden").expect(0, &[]);
    assert_eq!(project.read("suites/case/input"), "20 cells\n");
    assert_eq!(project.path("suites/case").read_dir().unwrap().count(), 2);
}

#[rstest]
#[case("find = '20'", "find = '30'", "`30` is not found in input")]
#[case("file = 'input'", "file = '../a.toml'", "within the case")]
#[case("folder = 'case'", "folder = 'gone'", "gone")]
#[case("folder = 'case'", "", "need `folder`")]
#[case("'{cells}'", "'{cell}'", "{cells}")]
fn a_case_that_cannot_be_set_up_is_refused(#[case] from: &str, #[case] to: &str, #[case] words: &str) {
    let project = in_a_copy("[['sh', 'solver.sh']]", "stdout");
    project.edit("suites/a.toml", from, to);
    project.run("verify --no-golden").expect(2, &["a.toml:", words]);
}

#[rstest]
#[case::formula("n = 'cells * 2'")]
#[case::list("n = [20, 40, 80]")]
#[case::words("n = ['20 a', '40 b', '80 c']")]
fn derived_values_reach_standard_input(#[case] values: &str) {
    let project = project("folder = 'case'\ncommand = ['sh', 'solver.sh']\nstdin = '{n}'\noutput = 'stdout'");
    project.write("suites/case/input", "ask\n");
    project.edit("suites/a.toml", "[gate]", &format!("[ladder.values]\n{values}\n[gate]"));
    project.run("verify --no-golden").expect(0, &[]);
    assert_eq!(number(&rows(&project.read("reports/verify/a/convergence.csv"))[2], "h"), 1.0 / 80.0);
}

#[test]
fn an_output_that_came_with_the_case_is_not_taken_for_a_result() {
    let project = in_a_copy("[['true']]", "u.txt");
    project.write("suites/case/u.txt", "x u\n0 1\n1 2.7\n");
    project.run("verify --no-golden").expect(1, &["stale"]);
}

#[test]
fn rungs_that_share_a_folder_take_turns() {
    let script = "mkdir busy && echo {cells} > input && sleep 0.2 && sh case/solver.sh > u.txt && rmdir busy";
    let project = project(&format!("command = ['sh', '-c', '{script}']\noutput = 'u.txt'"));
    std::fs::copy(project.path("suites/a.toml"), project.path("suites/b.toml")).unwrap();
    project.run("verify --no-golden --threads 4").expect(0, &["2 of 2"]);
}

#[test]
fn a_suite_can_let_its_rungs_overlap() {
    // No rung ends until all have begun.
    let wait =
        "touch {cells}; until [ -e 10 -a -e 20 -a -e 40 ]; do sleep 0.05; done; cd case; echo {cells} | sh solver.sh";
    let project =
        project(&format!("command = ['sh', '-c', '{wait}']\noutput = 'stdout'\nparallel = true\ntimeout = 100"));
    project.write("suites/case/input", "ask\n");
    project.run("verify --no-golden --threads 3").expect(0, &[]);
}

#[test]
fn a_failure_shows_both_streams_and_keeps_its_folder() {
    let project = in_a_copy("[['sh', '-c', 'echo 7 > clue; expr 6000 + 1; expr 6000 + 2 >&2; exit 4'], ['true']]", "u");
    let ran = project.run("verify --no-golden").expect(1, &["6001", "6002"]);
    let kept = ran.out.split("kept in ").nth(1).unwrap().lines().next().unwrap();
    assert_eq!(project.read(&format!("{kept}/copy/case/clue")), "7\n");
}

#[test]
fn a_time_out_asks_before_it_kills() {
    let project = in_a_copy("[['sh', 'slow.sh']]", "stdout");
    project.write("suites/case/slow.sh", "trap 'echo saved my state >&2; exit 0' TERM\nsleep 100 & wait\n");
    project.edit("suites/a.toml", "coordinates", "timeout = 1\ncoordinates");
    project.run("verify --no-golden").expect(1, &["saved my state"]);
}
