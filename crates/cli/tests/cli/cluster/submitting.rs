//! Limits and outages that meet `sbatch`.

use rstest::rstest;

use super::mock::{HOLD, Mock};
use crate::common::*;

const FULL: &str = "{ echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1; }";

#[test]
fn a_limit_on_submissions_delays_the_rest_and_cancels_nothing() {
    // There is room for four tasks.
    let limit = "new=$(echo \"$*\" | sed 's/.*--array=0-\\([0-9]*\\).*/\\1/')\n\
                 [ $(($(cat task-* | grep -c PENDING) + new)) -lt 4 ]";
    let mock = Mock::new("", &format!("{HOLD}\n{limit} || {FULL}"));
    mock.multiply("b");
    let run = mock.start();
    run.says("so the rest wait");
    mock.run_tasks(1, 0..3);
    mock.run_tasks(2, 0..1);
    run.says("job 4");
    (3..=4).for_each(|array| mock.run_tasks(array, 0..1));
    run.end().expect(0, &["a: submitted 3 rungs", "b: submitted 1 rung ", "2 of 2"]);
    assert!(mock.calls("scancel").is_empty());
}

#[test]
fn a_limit_that_other_jobs_fill_is_waited_out_but_a_ban_is_not() {
    let mock = Mock::new("", FULL);
    mock.write("slurm/task-99-0", "99|0|PENDING||main|1|Priority\n");
    let run = mock.start();
    wait_for(|| mock.calls("squeue").len() > 1);
    mock.write("slurm/before-sbatch", "");
    run.end().expect(0, &["so the rest wait"]);

    Mock::new("", FULL).verify().expect(1, &["it was not submitted", "QOSMaxSubmitJobPerUserLimit"]);
}

#[rstest]
#[case::lost("before", 2)]
#[case::taken("after", 1)]
fn an_unanswered_submission_runs_each_rung_once(#[case] when: &str, #[case] submissions: usize) {
    let mock = Mock::new("", "");
    let once = format!("rm {when}-sbatch; echo 'Socket timed out on send/recv operation' >&2; exit 1");
    mock.write(&format!("slurm/{when}-sbatch"), once);
    mock.verify().expect(0, &["Socket timed out"]);
    assert_eq!((mock.calls("sbatch").len(), mock.calls("node").len()), (submissions, 3));
}

#[test]
fn a_refusal_at_the_start_ends_the_run_and_a_later_one_fails_its_suite() {
    let refusal = "case $* in *leafwise-b*) echo 'invalid partition' >&2; exit 1; esac";
    let mock = Mock::new("", refusal);
    mock.write("suites/b.toml", mock.read("suites/a.toml"));
    mock.verify().expect(1, &["1 of 2", "it was not submitted", "invalid partition"]);

    let mock = Mock::new("", &format!("{HOLD}\n{refusal}"));
    mock.multiply("b");
    mock.verify().expect(2, &["b.toml", "invalid partition"]);
    assert_eq!(mock.calls("scancel"), ["scancel 1"]);
}

#[test]
fn suites_that_share_a_folder_take_turns() {
    let mock = Mock::new("", HOLD);
    mock.write("suites/b.toml", mock.read("suites/a.toml"));
    let run = mock.start();
    run.says("waits: Priority");
    assert!(matches!(&mock.calls("sbatch")[..], [only] if only.contains("--array=0-2%1")));
    mock.run_tasks(1, 0..3);
    run.says("b: submitted");
    mock.run_tasks(2, 0..3);
    run.end().expect(0, &["2 of 2"]);
}

#[test]
fn the_callers_allocation_is_not_passed_on() {
    let mock = Mock::new("", "env | grep -E '^S(LURM|BATCH)_' | sort > seen");
    let names = ["SBATCH_WAIT", "SBATCH_ACCOUNT", "SLURM_MEM_PER_CPU", "SLURM_NTASKS", "SLURM_CONF"];
    Ran::of(mock.submitter().envs(names.map(|name| (name, "1")))).expect(0, &[]);
    assert_eq!(names.map(|name| mock.read("slurm/seen").contains(name)), [false, true, false, false, true]);
}
