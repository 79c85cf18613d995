//! The table `[slurm]`.

use rstest::rstest;

use super::drag::drag;
use super::mock::Mock;
use crate::common::*;

const GROWING: &str = "nodes = 'cells / 32'\ntasks = [1, 4, 16]\ncpus = 2\ntime = ['5', '5', '60']\nmemory = '1G'\n";

/// What each array asked for.
fn requests(mock: &Mock) -> Vec<String> {
    let request = |call: &String| call.split_once("-a ").unwrap().1.split(" --parsable").next().unwrap().to_owned();
    mock.calls("sbatch").iter().map(request).collect()
}

#[test]
fn resources_grow_with_the_rung() {
    let mock = Mock::new(GROWING, "");
    mock.verify().expect(0, &[]);
    let expected = [(60, 2, 16), (5, 1, 4), (5, 1, 1)].map(|(time, nodes, tasks)| {
        format!("--time={time} --mem=1G --nodes={nodes} --ntasks={tasks} --cpus-per-task=2")
    });
    assert_eq!(requests(&mock), expected);
}

#[test]
fn a_quick_rung_has_the_entry_of_the_next_finer_one() {
    let mock = Mock::new("tasks = [1, 4, 16]\n[quick]\ncells = [12, 24, 48]", "");
    Ran::of(mock.submitter().arg("--quick")).expect(0, &["submitted 2 rungs"]);
    assert_eq!(requests(&mock), ["--ntasks=16", "--ntasks=4"]);
}

#[rstest]
#[case("", "1 4\n")]
#[case("[ladder.values]\ntasks = 7", "1 7\n")]
fn commands_know_their_nodes_and_tasks_without_a_cluster(#[case] values: &str, #[case] expected: &str) {
    let project = drag(&format!("{GROWING}{values}"));
    project.edit("suites/a.toml", "'{out}'", "'{out}', '{nodes} {tasks}'");
    project.write("suites/trouble", "echo \"$3\" > given");
    project.run("verify --no-golden").expect(0, &[]);
    assert_eq!(project.read("suites/given"), expected);
}

#[rstest]
#[case("tasks = [1, 2]", "each of the 3 rungs")]
#[case("time = []", "each of the 3 rungs")]
#[case("time = 5", "text in quotes")]
#[case("tasks = 1.5", "whole number")]
#[case("cpus = 0", "whole number from 1 to 4096")]
#[case("nodes = '20 - cells'", "with 20 cells")]
#[case("nodes = 'size'", "in the formula for `nodes`")]
#[case("nodes = 3\ntasks = 2", "more nodes (3) than tasks (2)")]
fn faulty_resources_are_refused_at_their_line(#[case] resources: &str, #[case] words: &str) {
    drag(resources).run("verify --no-golden").expect(2, &["a.toml:10:", words]);
}
