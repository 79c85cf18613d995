//! `verify --base`, in real repositories.

use std::process::Command;

use rstest::rstest;

use crate::common::*;

/// In the suite `b`, the field v has the order P after the first time, and the error constant C.
const SOLVER: &str = r#"BEGIN {
    P = 2; C = 1; print "t,x,u,v"
    for (t = 0.25; t <= 1; t += 0.25) for (i = 0; i <= n; i++) {
        s = sin(3 * i / n) * exp(-t); p = name == "b" && t > 0.3 ? P : 2; c = name == "b" ? C : 1
        printf "%s,%.17g,%.17g,%.17g\n", t, i / n, s * (1 + 1 / n^2), 2 * s * (1 + c / n^p)
    }
}"#;

const SUITE: &str = r#"[external]
command = ["awk", "-v", "n={cells}", "-v", "name=NAME", "-f", "solver.awk"]
output = "stdout"
coordinates = ["t", "x"]
exact.u = "sin(3*x)*exp(-t)"
exact.v = "2*sin(3*x)*exp(-t)"
[ladder]
cells = [16, 32, 64]
reference = "exact"
[gate]
order = 2
"#;

/// Words for the scripts below. `edit FILE SCRIPT` is `sed -i`, which not every system has.
const PRELUDE: &str = r#"set -e
edit() { sed "$2" "$1" > edited; mv edited "$1"; }
add() { printf '%s\n' "$@" >> suites/b.toml; }
first_order() { edit suites/solver.awk 's/P = 2/P = 1/'; }
times_error() { edit suites/solver.awk "s/C = 1/C = $1/"; }
bless() { "$LEAFWISE" verify --bless "$@"; }
commit() { git add -A; git commit -q --allow-empty -m "${1:-change}"; }
quick() { add '[quick]' 'cells = [8, 16, 32]'; bless; bless --quick; }
"#;

/// Runs `script` in the project's folder, with a git that reads none of the user's settings.
#[track_caller]
fn shell(project: &Project, script: &str) {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{PRELUDE}{script}")]).current_dir(project.path(""));
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"GIT_")) {
        shell.env_remove(name);
    }
    shell
        .env("LEAFWISE", env!("CARGO_BIN_EXE_leafwise"))
        .env("GIT_CONFIG_GLOBAL", "/dev/null")
        .env_remove("LEAFWISE_CACHE");
    for role in ["AUTHOR", "COMMITTER"] {
        shell.env(format!("GIT_{role}_NAME"), "A").env(format!("GIT_{role}_EMAIL"), "a@example.org");
    }
    Ran::of(&mut shell).expect(0, &[]);
}

/// The blessed suites `a` and `b`. The script `base` has run before `main` was committed, and `change` on a branch.
#[track_caller]
fn pull_request(base: &str, change: &str) -> Project {
    let project = Project::new();
    project.write("suites/solver.awk", SOLVER);
    project.write(".gitignore", "reports\n.leafwise\n");
    for name in ["a", "b"] {
        project.write(&format!("suites/{name}.toml"), SUITE.replace("NAME", name));
    }
    shell(&project, &format!("git init -q -b main; bless\n{base}\ncommit base"));
    shell(&project, &format!("git checkout -q -b work\n{change}\ncommit"));
    project
}

fn run_in(project: &Project, folder: &str, args: &str) -> Ran {
    Ran::of(project.command(args).current_dir(project.path(folder)))
}

#[rstest]
#[case::moved("first_order; mkdir suites/old; mv suites/b.toml suites/old", "has moved to suites/old/b.toml")]
#[case::deleted("first_order; rm suites/b.toml golden/b.csv", "suites/b.toml has been deleted")]
#[case::field("first_order; add 'fields = [\"u\"]'; bless", "no longer gated for v")]
#[case::window("first_order; add 't = [0, 0.3]'; bless", "the window is narrower for u, v")]
#[case::blessed("times_error 50; bless", "50.0 times as much")]
#[case::tolerance("add '[golden]' 'tolerance = 0.99'; bless; times_error 1.9", "further from the golden now match")]
#[case::floor(
    r#"times_error 50; awk -F, -v OFS=, '/^v,/ { $6 = 1 } 1' golden/b.csv > x; mv x golden/b.csv"#,
    "the floor of v, t = 0.25 was"
)]
#[case::old_outputs(
    "for n in 16 32 64; do awk -v n=$n -f suites/solver.awk > suites/$n.csv; done; first_order
     edit suites/b.toml '/^command/d; s/stdout/{cells}.csv/'; bless",
    "the solver is run or read in another way"
)]
#[case::renamed_and_weakened(
    "mv suites/b.toml suites/c.toml; rm golden/b.csv; times_error 2; bless",
    "renamed so that not all of it is run"
)]
fn a_change_that_passes_alone_fails_against_the_base(#[case] change: &str, #[case] words: &str) {
    let project = pull_request("", change);
    project.run("verify").expect(0, &[]);
    project.run("verify --base main").expect(1, &["WEAKER b: ", words, "1 suite is weaker than at the base"]);
    project.assert_reported("fail");
    project.assert_every_report_says(words);
    project.run("verify --base main --allow-weaker").expect(0, &["WEAKER, ALLOWED b: ", words]);
    project.assert_reported("pass");
    project.assert_every_report_says(words);
}

#[rstest]
#[case::nothing("", "")]
#[case::comment("", "add '# A comment.' 'tolerance = 0.1'; bless")]
#[case::tighter("", "add 'tolerance = 0.05' 'max_error = 1e-3' '[[gate.check]]' 'norm = \"linf\"'; bless")]
#[case::wider_window("add 't = [0, 0.3]' 'fields = [\"u\"]'; bless", "edit suites/b.toml '/^t =/d; /^fields/d'; bless")]
#[case::finer_rung("", "edit suites/b.toml 's/64]/64, 128]/'; bless")]
#[case::smaller_errors("", "times_error 0.1; bless")]
#[case::new_suite("", "sed s/=b/=c/ suites/b.toml > suites/c.toml; bless")]
#[case::renamed("", "mv suites/b.toml suites/c.toml; rm golden/b.csv; bless")]
#[case::new_quick_ladder("", "quick")]
#[case::promoted("mkdir suites/heavy; mv suites/b.toml suites/heavy", "mv suites/heavy/b.toml suites; bless")]
#[case::renamed_and_left_out(
    "mkdir suites/heavy; mv suites/b.toml suites/heavy",
    "mv suites/heavy/b.toml suites/heavy/c.toml; mv golden/b.csv golden/c.csv"
)]
#[case::manifest("mkdir suites/code; echo '[package]' > suites/code/Cargo.toml", "rm -r suites/code")]
#[case::template("mkdir suites/case; echo 'n = {cells}' > suites/case/in.toml", "rm suites/case/in.toml")]
#[case::other_project("mkdir other; cp -r suites golden other; rm -r golden; times_error 2", "bless")]
#[case::first_golden("rm -r golden", "bless")]
#[case::line_ends(r#"for f in suites/b.toml golden/b.csv; do awk '{ print $0 "\r" }' $f > x; mv x $f; done"#, "bless")]
fn a_harmless_change_passes(#[case] base: &str, #[case] change: &str) {
    let project = pull_request(base, change);
    project.run("verify --base main").expect(0, &["No suite or golden is weaker."]);
    assert_eq!(project.summary()["base"]["weaker"], false);
}

#[rstest]
#[case::no_golden("", "times_error 2", "--no-golden", "errors have grown")]
#[case::blessing("", "times_error 2", "--bless", "errors have grown")]
#[case::other_goldens("", "times_error 2; bless --golden new", "--golden new", "errors have grown")]
#[case::by_name("", "add 'tolerance = 0.2'; bless", "b", "further from the order")]
#[case::not_picked("", "add 'tolerance = 0.2'; bless", "a", "further from the order")]
#[case::out_of_a_pattern("mv suites cases; bless cases", "rm cases/b.toml golden/b.csv", "cases/a.toml", "deleted")]
#[case::renamed_out_of_a_pattern(
    "",
    "mv suites/b.toml suites/c.toml; rm golden/b.csv; bless",
    "suites/a.toml",
    "renamed"
)]
#[case::folder_of_a_case(
    "mkdir b; cp suites/solver.awk b; mv suites/b.toml b; bless b",
    "rm -r b golden/b.csv",
    "suites/a.toml",
    "deleted"
)]
#[case::fewer_tasks(
    "edit suites/b.toml 's/\"-f\"/\"-v\", \"r={tasks}\", &/'; add '[slurm]' 'tasks = 4'; bless",
    "edit suites/b.toml 's/tasks = 4/tasks = 1/'",
    "suites",
    "tasks = \"4\""
)]
#[case::ceiling_on_a_finer_rung(
    "add 'max_error = 5e-4'; rm -r golden",
    "times_error 4; edit suites/b.toml 's/64]/64, 128]/'",
    "--no-golden",
    "now holds only for a finer rung"
)]
#[case::window_no_longer_reached(
    "add 't = [0, 1]'; rm -r golden",
    "edit suites/b.toml '/^t =/d'; edit suites/solver.awk 's/t <= 1/t <= 0.5/'",
    "--no-golden",
    "had to reach t = 1"
)]
#[case::tolerance_used_twice(
    "add '[golden]' 'tolerance = 0.3'; bless",
    "times_error 1.29; rm golden/b.csv; bless; edit suites/solver.awk 's/C = [0-9.]*/C = 1.6/'",
    "suites",
    "errors have grown"
)]
#[case::named_field_made_exact(
    "add 'fields = [\"u\", \"v\"]'; bless",
    "times_error 0; edit suites/b.toml /^fields/d; bless",
    "suites",
    "no error at all"
)]
#[case::name_taken("", "mkdir b; cp suites/a.toml suites/solver.awk b", "b", "no longer runs")]
#[case::golden_deleted("", "rm golden/b.csv", "a", "the golden golden/b.csv has gone")]
#[case::in_a_subfolder(
    "mkdir suites/heavy; mv suites/b.toml suites/heavy",
    "rm -r suites/heavy golden/b.csv",
    "suites",
    "deleted"
)]
#[case::new_quick_ladder("", "quick", "--quick", "on the quick ladder, the ladder no longer has a rung with 64")]
#[case::quick_in_a_full_run("quick", "add 'tolerance = 0.3'; bless --quick", "suites", "on the quick ladder, rates")]
#[case::full_in_a_quick_run("quick", "edit suites/b.toml 's/, 64]/]/'; bless", "--quick", "b: the ladder no longer")]
#[case::quick_golden_left("quick", "edit suites/b.toml '/quick/,$d'", "--quick", "a rung with 8 cells")]
#[case::faulty_base("add 'colour = 1'", "edit suites/b.toml /colour/d", "suites", "suites/b.toml:12: unknown key")]
#[case::damaged_base("echo damage >> golden/b.csv", "bless", "suites", "the golden at the base cannot be read")]
#[case::linked_at_the_base("mv suites real; ln -s real suites", "add 'tolerance = 0.2'; bless", "suites", "further")]
#[case::linked_now("mv suites real", "ln -s real suites; add 'tolerance = 0.2'; bless", "suites", "further")]
#[case::linked_file(
    "mkdir real; mv suites/b.toml real; ln -s ../real/b.toml suites",
    "add 'tolerance = 0.2'; bless",
    "suites",
    "further from the order"
)]
fn no_way_of_running_hides_a_weakening(
    #[case] base: &str,
    #[case] change: &str,
    #[case] args: &str,
    #[case] words: &str,
) {
    let (project, args) = (pull_request(base, change), format!("verify {args} --base main"));
    project.run(&args).expect(1, &[words, "1 suite is weaker"]);
    project.run(&format!("{args} --allow-weaker")).expect(0, &[words]);
}

#[rstest]
fn no_way_of_running_finds_one_where_there_is_none(
    #[values("a", "./suites/../suites/b.toml", "--no-golden", "--quick", "--bless", "--golden=copy")] args: &str,
) {
    let project = pull_request("quick", "bless --golden copy; bless --golden copy --quick");
    project.run(&format!("verify {args} --base main")).expect(0, &["No suite or golden is weaker."]);
}

#[test]
fn the_reports_open_with_the_numbers_before_and_after() {
    let change = "first_order; add 'fields = [\"u\"]'; mv suites/a.toml suites/c.toml; rm golden/a.csv; bless";
    let project = pull_request("", change);
    project.run("verify --base main").expect(1, &[]);
    let page = project.read("reports/verify/summary.md");
    let (against, _) = page.split_once("### This run").unwrap();
    assert!(against.contains("| b | WEAKER | 1.99 | 0.99 to 1.99 | 2.73e-4 | 1.36e-2 |"), "{page}");
    assert!(against.contains("| c | renamed from a | 1.99 | 1.99 | 2.73e-4 | 2.73e-4 |"), "{page}");
    let summary = project.summary();
    let b = &summary["base"]["suites"][0];
    assert!((b["after"]["rates"][0].as_f64().unwrap() - 1.0).abs() < 0.02, "{b}");
    assert_eq!(
        (&b["before"]["fields"][1]["name"], &b["before"]["fields"][1]["errors"][2][0]),
        (&"v".into(), &64.into())
    );
    assert_eq!((&summary["version"], &summary["checks"][0]["finding"]), (&1.into(), &"weaker".into()));
    assert!(project.read("reports/verify/index.html").contains("alt=\"b, before and after\""));
}

#[test]
fn goldens_of_version_1_may_be_brought_up_to_date_and_no_more() {
    let project = Project::new();
    for file in ["suites/drag.toml", "suites/grid.toml", "suites/grid.awk", "golden/drag.csv", "golden/grid.csv"] {
        project.copy(&format!("crates/cli/tests/released/data/{file}"), file);
    }
    shell(&project, "git init -q -b main; commit");
    project.run("verify --base main").expect(0, &["No suite or golden is weaker."]);
    project.run("verify --base main --bless").expect(0, &["from version 1 to 2", "No suite or golden is weaker."]);
    shell(&project, "git checkout -q golden; edit golden/drag.csv s/e-3/e-4/g; commit; bless");
    project.run("verify --base main").expect(1, &["WEAKER drag: 4 errors have grown"]);
}

#[test]
fn a_base_without_suites_is_fine() {
    let project = pull_request("echo 'suites\ngolden' >> .gitignore", "");
    project.run("verify --base main").expect(0, &["The base has no suites here.", "b      new"]);
}

#[test]
fn what_the_base_gained_after_the_branch_began_does_not_count() {
    let later = "git checkout -q main; add 'tolerance = 0.05'; bless; commit; git checkout -q work";
    let project = pull_request("", later);
    project.run("verify --base main").expect(0, &[]);
    shell(&project, "git merge -q -s ours main -m merge");
    project.run("verify --base main").expect(1, &["was 2 ± 0.05 and is 2 ± 0.1"]);
}

#[test]
fn a_project_may_lie_in_a_folder_with_any_name() {
    let project = pull_request("mkdir -p 'a b/ü\"'; mv suites golden 'a b/ü\"'", "");
    run_in(&project, "a b/ü\"", "verify --base main").expect(0, &["No suite or golden is weaker."]);
    shell(&project, "cd 'a b/ü\"'; times_error 2; bless");
    let mut in_a_hook = project.command("verify --base main");
    Ran::of(in_a_hook.current_dir(project.path("a b/ü\"")).env("GIT_DIR", project.path(".git"))).expect(1, &["grown"]);
}

#[rstest]
fn a_project_that_has_moved_is_still_compared(#[values("", "ln -s new old")] link: &str) {
    let project = pull_request("mkdir old; mv suites golden old", &format!("mv old new; {link}"));
    run_in(&project, "new", "verify --base main").expect(0, &["No suite or golden is weaker."]);
    shell(&project, "cd new; times_error 2; bless");
    run_in(&project, "new", "verify --base main").expect(1, &["grown"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_link_in_another_letter_case_cannot_take_a_suites_place() {
    pull_request("", "ln -s b.toml suites/B.toml; bless").run("verify --base main").expect(1, &["no longer runs"]);
}

#[test]
fn text_from_the_base_stays_text() {
    let name = "suites/<img src=x>|*\u{1b}[2J\n# a.toml";
    let project = pull_request(&format!("cp suites/b.toml '{name}'"), &format!("rm '{name}'; git tag '<b>' main"));
    assert!(!project.run("verify --base <b>").expect(1, &["deleted"]).out.contains('\u{1b}'));
    for file in ["index.html", "junit.xml", "summary.md"] {
        let text = project.read(&format!("reports/verify/{file}"));
        let is_inert = ["<img src=x", "<b>", "\u{1b}"].iter().all(|markup| !text.contains(markup));
        assert!(is_inert && text.contains("&lt;img src=x"), "{file}");
    }
    assert!(!project.read("reports/verify/summary.md").contains("\n# a"));
}

#[rstest]
#[case::unknown("", "--base nowhere", "git knows no revision `nowhere`; fetch it")]
#[case::empty("", "--base=", "no revision ``")]
#[case::ambiguous("git tag main work", "--base main", "could mean several commits")]
#[case::option("", "--base=--all", "no revision `--all`")]
#[case::range("", "--base main..work", "no revision")]
#[case::no_commit("", "--base main:suites", "no revision")]
#[case::outside_git("rm -rf .git", "--base main", "run this in a git checkout")]
#[case::unborn("git checkout -q --orphan new", "--base main", "no commit yet")]
#[case::unrelated("git checkout -q --orphan new; commit", "--base main", "share no history")]
#[case::criss_cross(
    "git checkout -q main; commit other; git merge -q work -m a; git checkout -q work; git merge -q main^ -m b",
    "--base main",
    "several merge bases"
)]
#[case::goldens_outside("", "--base main --golden ../golden", "../golden lies outside this repository")]
#[case::submodule(
    "git update-index --add --cacheinfo 160000,$(git rev-parse main),sub; git commit -q -m sub; cp -r suites sub",
    "sub --base HEAD",
    "sub/a.toml lies in a submodule"
)]
#[case::alone("", "--allow-weaker", "--base")]
fn a_base_that_cannot_be_had_leaves_no_pass(#[case] script: &str, #[case] args: &str, #[case] words: &str) {
    let project = pull_request("", "");
    shell(&project, script);
    project.assert_reported("pass");
    let mut command = project.command(&format!("verify {args}"));
    Ran::of(command.env("GIT_CEILING_DIRECTORIES", project.path("..").canonicalize().unwrap())).expect(2, &[words]);
    project.assert_reported("fail");
}

#[test]
fn without_git_there_is_no_pass() {
    let project = pull_request("", "");
    Ran::of(project.command("verify --base main --allow-weaker").env("PATH", ""))
        .expect(2, &["`git` cannot be started"]);
    project.assert_reported("fail");
}

#[test]
fn a_shallow_clone_serves_only_if_the_merge_base_is_certain() {
    let project = pull_request("commit first", "add 'tolerance = 0.2'; bless");
    let clone = |depth| format!("git clone -q --no-single-branch --depth {depth} \"file://$PWD\" {depth}; ");
    shell(&project, &format!("git checkout -q main; commit later; git checkout -q work; {}{}", clone(1), clone(2)));
    run_in(&project, "1", "verify --base origin/main").expect(2, &["shallow", "git fetch --unshallow"]);
    run_in(&project, "2", "verify --base origin/main").expect(1, &["further from the order"]);
}

/// Both tips have the first commit as a parent, and the later one that they share is cut off.
#[test]
fn a_shallow_clone_does_not_pass_an_older_ancestor_off_as_the_merge_base() {
    let project = pull_request("", "commit shared");
    let tips = r#"for tip in one two; do
        git checkout -q -b $tip work; commit $tip; commit $tip
        git reset -q $(git commit-tree -p HEAD -p main -m merge 'HEAD^{tree}')
    done
    git branch -q -D work; git clone -q --no-single-branch --depth 2 "file://$PWD" clone
    git -C clone merge-base HEAD origin/one"#;
    shell(&project, tips);
    run_in(&project, "clone", "verify --base origin/one").expect(2, &["shallow"]);
}

#[test]
fn the_built_in_solvers_defaults_and_a_finer_rung_weaken_nothing() {
    let project = Project::with(KERR);
    shell(&project, "git init -q -b main; bless; commit");
    let defaults = "[scheme]\norder = 2\nform = 'direct'\nwalls = 'characteristic'\nstep = 1\n\
                    [constraints]\nmargin = 0.25\ndata = 'solved'\n[ladder]";
    project.edit("suites/a.toml", "[ladder]", defaults);
    project.edit("suites/a.toml", "[problem]", "[problem]\nsuperposition = 'four-metric'\ncontrol = false");
    let blessed = project.run("verify --bless --base main").expect(0, &["No suite or golden is weaker."]);
    assert!(!blessed.out.contains("warning") && !blessed.out.contains("differ"), "{}", blessed.out);
    project.edit("suites/a.toml", "[32, 64]", "[32, 64, 128]");
    project.run("verify --bless --base main").expect(0, &["No suite or golden is weaker."]);
    project.edit("suites/a.toml", "mass = 0.5", "mass = 0.45");
    project.run("verify --bless --base main").expect(1, &["`problem.hole[1].mass` was 0.5 and is 0.45"]);
}
