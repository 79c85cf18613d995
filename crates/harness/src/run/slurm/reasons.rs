//! Which of Slurm's reasons pass with time, and which do not.

use super::client::{self, Listed};

/// Why `sbatch` gave no job.
#[derive(Debug, PartialEq)]
pub enum Refusal {
    /// Too many jobs are queued. The limit is on the user's `own`, or else counts other people's too.
    Full { own: bool },
    /// The controller did not answer, though it may have taken the job.
    Unanswered,
    /// Asking again would change nothing.
    Final,
}

impl Refusal {
    pub fn of(message: &str) -> Refusal {
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| message.contains(phrase));
        // The words "job submit limit" mean nothing: they come with every limit, also those on size and time.
        if says(&["MaxSubmitJobPerUser", "MaxSubmitJobLimit"]) {
            Refusal::Full { own: true }
        } else if says(&["SubmitJob", "job queue full", "temporarily unavailable", "temporarily disabled"]) {
            Refusal::Full { own: false }
        } else if says(&["Unable to contact", "Socket timed out", "Zero Bytes", "standby mode", "connection failure"]) {
            Refusal::Unanswered
        } else {
            Refusal::Final
        }
    }
}

/// Whether a task that is pending on this `cluster` cannot start unless somebody changes it or the limits.
pub fn is_hopeless(task: &Listed, cluster: Option<&str>) -> bool {
    // With a choice of partitions, the reason is that of only one of them.
    if task.partitions.contains(',') {
        return task.reason == "DependencyNeverSatisfied";
    }
    match (task.reason.as_str(), task.nodes) {
        // This reason is also given while nodes are down.
        ("PartitionNodeLimit", Some(nodes)) => {
            client::sizes(cluster, &task.partitions).is_ok_and(|sizes| never_fits(nodes, &sizes))
        }
        (reason, _) => is_lasting(reason),
    }
}

/// `InvalidAccount` is not among these, since some clusters give it for a while to jobs that then run.
fn is_lasting(reason: &str) -> bool {
    const LASTING: [&str; 8] = [
        "AccountNotAllowed",
        "BadConstraints",
        "DependencyNeverSatisfied",
        "InvalidQOS",
        "MaxMemPerLimit",
        "PartitionConfig",
        "PartitionTimeLimit",
        "QOSNotAllowed",
    ];
    let is_maximum = reason.starts_with("QOSMax") || reason.starts_with("AssocMax");
    let binds_one_job = reason.contains("PerJob") || reason.ends_with("PerNode");
    LASTING.contains(&reason) || reason.starts_with("QOSMin") || (is_maximum && binds_one_job)
}

/// Whether a job of so many `nodes` is ruled out by a partition's [sizes](client::sizes), such as `1-infinite 8`.
fn never_fits(nodes: usize, sizes: &str) -> bool {
    let lines = sizes.lines().filter_map(|line| {
        let (range, count) = line.trim().split_once(' ')?;
        Some((range.split_once('-').unwrap_or((range, range)), count.trim().parse::<usize>().ok()?))
    });
    let lines: Vec<_> = lines.collect();
    lines.first().is_some_and(|((least, most), _)| {
        nodes > lines.iter().map(|(_, count)| count).sum()
            || least.parse().is_ok_and(|least: usize| nodes < least)
            || most.parse().is_ok_and(|most: usize| nodes > most)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_limits_on_the_job_itself_last() {
        let lasting = "PartitionTimeLimit QOSMaxWallDurationPerJobLimit AssocMaxMemPerNode QOSMinCpuNotSatisfied";
        assert!(lasting.split(' ').all(is_lasting));
        let passing = "Priority Resources JobHeldUser PartitionDown QOSMaxJobsPerUserLimit QOSMaxNodePerUserLimit \
                       AssocMaxJobsLimit AssocGrpCpuLimit ReqNodeNotAvail InvalidAccount";
        assert!(!passing.split(' ').any(is_lasting));
    }

    #[test]
    fn a_partition_rules_out_jobs_by_its_limits_and_by_its_size() {
        let ruled_out = |sizes| (1..=5).filter(|&nodes| never_fits(nodes, sizes)).collect::<Vec<_>>();
        assert_eq!(ruled_out("CLUSTER: far\n1-infinite 3\n1-infinite 1\n"), [5]);
        assert_eq!(ruled_out("2-3 100"), [1, 4, 5]);
        assert_eq!(ruled_out("1 100"), [2, 3, 4, 5]);
        assert!(ruled_out("").is_empty());
    }

    #[test]
    fn a_limit_on_time_is_no_full_queue() {
        let refusal = |limit| {
            Refusal::of(&format!(
                "sbatch: error: {limit}\nsbatch: error: Batch job submission failed: Job violates accounting/QOS \
                 policy (job submit limit, user's size and/or time limits)"
            ))
        };
        assert_eq!(refusal("QOSMaxWallDurationPerJobLimit"), Refusal::Final);
        assert_eq!(refusal("AssocMaxSubmitJobLimit"), Refusal::Full { own: true });
        assert_eq!(refusal("QOSGrpSubmitJobsLimit"), Refusal::Full { own: false });
    }
}
