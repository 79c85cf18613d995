//! What a task does on its node, and which of its results are cached.

use rstest::rstest;

use super::mock::{HOLD, Mock};
use crate::common::*;

#[test]
fn a_node_with_another_interpreter_fills_the_cache() {
    let mock = Mock::new("", "");
    mock.edit("suites/a.toml", "['sh', 'solver.sh'", "['env', 'sh', 'solver.sh'");
    // On the node, the mock stands in for `env`.
    let other = "[ -e other/env ] || { mkdir other; ln -s \"$(readlink node)\" other/env; }\n\
                 echo 'cd ../../suites; exec \"$@\"' > other/before-env; PATH=$PWD/other:$PATH";
    mock.write("slurm/before-node", other);
    mock.verify().expect(0, &["submitted 3 rungs"]);
    assert_eq!(mock.read("slurm/other/calls").lines().count(), 3);
    mock.verify().expect(0, &["20 cells: cached"]);
    assert_eq!(mock.path(".leafwise").read_dir().unwrap().filter(|e| e.as_ref().unwrap().path().is_dir()).count(), 0);
}

#[test]
fn results_of_an_input_that_was_changed_for_a_while_are_not_cached() {
    // The solver is of first order, except while the tasks run.
    let mock = Mock::new("", "cp ../suites/solver.sh bad; cp good ../suites/solver.sh");
    mock.write("slurm/good", mock.read("suites/solver.sh"));
    mock.edit("suites/solver.sh", "/ n / n", "/ n");
    mock.write("slurm/after-sbatch", "cp bad ../suites/solver.sh");
    mock.verify().expect(0, &["not cached, since its inputs changed"]);
    mock.run("verify --no-golden").expect(1, &[]);
}

#[test]
fn results_of_a_program_that_changed_in_the_queue_are_not_cached() {
    let mock = Mock::new("", "echo '# rebuilt' >> ../program");
    mock.write("program", "");
    mock.edit("suites/a.toml", "'{out}'", "'{out}', '../program'");
    mock.verify().expect(0, &["not cached"]);
    mock.write("program", "");
    assert!(!mock.run("verify --no-golden").expect(0, &[]).err.contains("cached"));
}

#[rstest]
#[case("'{out}'", "'{out}', 'more'")]
#[case("[10, 20, 40]", "[10, 20, 80]")]
fn a_suite_that_changed_in_the_queue_fails(#[case] from: &str, #[case] to: &str) {
    let mock = Mock::new("", HOLD);
    let run = mock.start();
    run.says("submitted");
    mock.edit("suites/a.toml", from, to);
    mock.run_tasks(1, 0..3);
    run.end().expect(1, &["rung with 20 cells", "has changed since the rung was submitted"]);
}

#[test]
fn a_rung_that_fails_afresh_leaves_no_old_pass_in_the_cache() {
    let mock = Mock::new("", "");
    mock.verify().expect(0, &[]);
    mock.write("suites/trouble", "exit 1");
    Ran::of(mock.submitter().env("CI", "1")).expect(1, &[]);
    mock.verify().expect(1, &["submitted 1 rung "]);
}

#[test]
fn a_solver_works_in_the_shared_folder_which_a_failure_keeps() {
    let mock = Mock::new("", "");
    mock.write("suites/trouble", "echo clue > \"$2\"; echo \"$2\" > where; exit 1");
    let ran = mock.verify().expect(1, &[]);
    assert!(mock.read("suites/where").contains("/.leafwise/slurm-"));
    let kept = ran.out.split("kept in ").nth(1).unwrap().lines().next().unwrap();
    assert_eq!(mock.read(&format!("{kept}/output.csv")), "clue\n");
    assert!(!mock.path(&mock.first_folder()).exists());
}

#[test]
fn an_output_from_another_node_may_show_late() {
    let mock = Mock::new("nodes = 2", "export SLURM_JOB_NUM_NODES=2");
    mock.write("suites/trouble", "echo \"$2 $$\" > new; mv new where; exit 0");
    let run = mock.start();
    wait_for(|| mock.path("suites/where").exists());
    let said = mock.read("suites/where");
    let (out, solver) = said.rsplit_once(' ').unwrap();
    wait_for(|| !signal("0", solver));
    mock.write("late", "drag\n1.0025\n");
    std::fs::rename(mock.path("late"), out).unwrap();
    run.end().expect(0, &[]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_task_without_the_memory_for_its_rung_says_so() {
    let mock = Mock::new("", "ulimit -v 700000; export RAYON_NUM_THREADS=1");
    mock.write("suites/a.toml", replaced(KERR, "[32, 64]", "[4096, 8192]"));
    mock.verify().expect(1, &["8192 cells need", "raise `slurm.memory`"]);
}
