//! What `squeue` is asked, and what follows from its answers.

use rstest::rstest;

use super::drag::{Running, under_nohup};
use super::mock::{HOLD, Mock};
use crate::common::*;

const AWAY: &str = "echo 'Unable to contact slurm controller (connect failure)' >&2; exit 1";

#[test]
fn one_call_asks_about_every_suite_and_one_cancels_them() {
    let mock = Mock::new("", HOLD);
    mock.multiply("b c");
    let run = mock.start();
    run.says("c: Slurm job 3 waits: Priority");
    assert!(signal("INT", run.id()));
    run.end().expect(130, &[]);
    assert!(mock.calls("squeue").iter().all(|call| call.ends_with("--jobs=1,2,3")));
    assert_eq!(mock.calls("scancel"), ["scancel 1 2 3"]);
    assert!(!mock.path(&mock.first_folder()).parent().unwrap().exists());
}

#[test]
fn a_job_is_watched_and_cancelled_on_its_own_cluster() {
    let mock = Mock::new("", &format!("{HOLD}\ncase $* in *leafwise-b*) cluster=';far'; esac"));
    mock.multiply("b");
    // Each cluster knows only its own job.
    let own = "case $* in *--clusters=far*) echo 'CLUSTER: far'; cat task-2-*;; *) cat task-1-*;; esac; exit";
    mock.write("slurm/before-squeue", own);
    let run = mock.start();
    run.says("b: Slurm job 2 on far waits");
    assert!(signal("TERM", run.id()));
    run.end().expect(130, &["a: Slurm job 1 waits"]);
    assert_eq!(mock.calls("scancel"), ["scancel 1", "scancel --clusters=far 2"]);
}

#[test]
fn a_hopeless_job_is_cancelled_and_named() {
    let mock = Mock::new("", "reason=QOSMaxWallDurationPerJobLimit");
    mock.verify().expect(1, &["rung with 20 cells", "can never start (QOSMaxWallDurationPerJobLimit)"]);
    assert_eq!(mock.calls("scancel"), ["scancel 1_0 1_1 1_2"]);
}

#[rstest]
#[case::another_partition("reason=PartitionTimeLimit partitions=short,long")]
#[case::nodes_are_down("reason=PartitionNodeLimit; echo 'echo 1-infinite 4' > before-sinfo")]
fn a_job_that_may_yet_start_is_left_waiting(#[case] queue: &str) {
    let mock = Mock::new("", queue);
    let run = mock.start();
    // The second answer in a row is the one that would end it.
    mock.write("slurm/before-squeue", "cat task-*; echo answered >> calls; exit");
    wait_for(|| mock.calls("answered").len() > 1);
    mock.run_tasks(1, 0..3);
    run.end().expect(0, &["waits: Partition"]);
}

#[test]
fn results_arrive_while_the_controller_is_away() {
    let mock = Mock::new("", HOLD);
    mock.write("slurm/before-squeue", AWAY);
    let run = mock.start();
    run.says("Slurm does not answer");
    mock.run_tasks(1, 0..3);
    run.end().expect(0, &[]);
    assert!(mock.calls("scancel").is_empty());
}

#[test]
fn tasks_that_cannot_be_cancelled_keep_their_folders_and_fill_the_cache() {
    let mock = Mock::new("", HOLD);
    mock.write("slurm/before-scancel", AWAY);
    let run = mock.start();
    run.says("submitted");
    assert!(signal("INT", run.id()));
    run.end().expect(130, &["Slurm job 1 may still be running"]);
    // Slurm has its own copy of the script.
    mock.write(&format!("{}/../task.sh", mock.first_folder()), "f=$1-$SLURM_ARRAY_TASK_ID; shift; \"$@\" \"$f\"");
    mock.run_tasks(1, 0..3);
    mock.verify().expect(0, &["20 cells: cached"]);
    assert_eq!(mock.calls("sbatch").len(), 1);
}

#[rstest]
#[case::under_nohup(true, 0)]
#[case::on_a_terminal(false, 130)]
fn a_hang_up_ends_the_run_unless_it_was_ignored(#[case] nohup: bool, #[case] status: i32) {
    // The tests themselves may run under nohup. The program does not inherit a handler.
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGHUP, std::sync::Arc::new(true.into()))
        .unwrap();
    let mock = Mock::new("", HOLD);
    let run = Running::start(&mock, if nohup { under_nohup(&mock.submitter()) } else { mock.submitter() });
    run.says("submitted");
    assert!(signal("HUP", run.id()));
    if nohup {
        mock.run_tasks(1, 0..3);
    }
    run.end().expect(status, &[]);
}

#[rstest]
#[case::completed("", 0, "finished")]
#[case::failed("echo 'out of fuel' >&2; exit 1", 1, "out of fuel")]
#[case::killed("kill -s KILL $PPID", 1, "ended as FAILED without results")]
fn files_that_show_late_are_awaited(#[case] trouble: &str, #[case] status: i32, #[case] words: &str) {
    let mock = Mock::new("", "");
    mock.write("suites/trouble", trouble);
    mock.write("slurm/after-sbatch", "mv ../.leafwise/slurm-*/1-1 hidden");
    let run = mock.start();
    run.says("waiting up to 65 s for its files");
    std::fs::rename(mock.path("slurm/hidden"), mock.path(&mock.first_folder()).with_file_name("1-1")).unwrap();
    run.end().expect(status, &[words]);
}
