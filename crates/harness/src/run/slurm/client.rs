//! Slurm's commands, and what they print. Each fails with a message for the user.

use std::ffi::OsString;
use std::fmt;
use std::process::{Command, Stdio};

use leafwise_util::format::{list, printable};

/// The starts of the names of variables that Slurm's commands must not see.
const WITHHELD: &[&str] = &[
    // A user's defaults could filter our own jobs out.
    "SQUEUE_",
    "SCANCEL_",
    "SINFO_",
    // These describe the allocation that we run in, if any. A new job would inherit those that it does not set
    // itself, and its srun would obey them.
    "SLURM_ARRAY_",
    "SLURM_CPU_BIND",
    "SLURM_CPUS_",
    "SLURM_DISTRIBUTION",
    "SLURM_GPU",
    "SLURM_HET_",
    "SLURM_JOB",
    "SLURM_MEM_",
    "SLURM_NNODES",
    "SLURM_NODELIST",
    "SLURM_NPROCS",
    "SLURM_NTASKS",
    "SLURM_SRUN_",
    "SLURM_STEP",
    "SLURM_TASKS_",
    "SLURM_THREADS_",
    "SLURM_TRES_",
    "SRUN_CPUS_",
];

/// The number of a job array, which means something only on its own cluster.
#[derive(Clone, Debug, PartialEq)]
pub struct JobId {
    pub number: u64,
    /// `None` for the cluster that the commands reach by default.
    pub cluster: Option<String>,
}

impl JobId {
    /// From `NUMBER` or `NUMBER;CLUSTER`.
    fn parse(line: &str) -> Option<JobId> {
        let (number, cluster) = line.trim().split_once(';').unwrap_or((line.trim(), ""));
        Some(JobId { number: number.parse().ok()?, cluster: (!cluster.is_empty()).then(|| cluster.to_owned()) })
    }

    /// The name of one of its tasks, in messages.
    pub fn task(&self, index: usize) -> String {
        format!("Slurm task {}_{index}{}", self.number, self.place())
    }

    fn place(&self) -> String {
        self.cluster.as_ref().map(|cluster| format!(" on {cluster}")).unwrap_or_default()
    }
}

impl fmt::Display for JobId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Slurm job {}{}", self.number, self.place())
    }
}

/// A line of the queue.
#[derive(Debug)]
pub struct Listed {
    pub array: u64,
    /// `None` for tasks that ended before they started, and stay listed together.
    pub index: Option<usize>,
    pub state: String,
    /// Whether it has been given nodes.
    pub started: bool,
    pub partitions: String,
    /// How many nodes it needs.
    pub nodes: Option<usize>,
    pub reason: String,
}

impl Listed {
    const FORMAT: &str = "--format=%F|%K|%T|%N|%P|%D|%r";

    fn parse(line: &str) -> Option<Listed> {
        let columns: Vec<&str> = line.splitn(7, '|').map(str::trim).collect();
        let [array, index, state, hosts, partitions, nodes, reason] = columns[..] else { return None };
        Some(Listed {
            array: array.parse().ok()?,
            index: index.parse().ok(),
            state: state.to_owned(),
            started: !hosts.is_empty(),
            partitions: partitions.to_owned(),
            nodes: nodes.parse().ok(),
            reason: reason.to_owned(),
        })
    }

    pub fn is_pending(&self) -> bool {
        self.state == "PENDING"
    }

    /// Whether it is in a state from which a task does not come back.
    pub fn has_ended(&self) -> bool {
        let ends = "BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED TIMEOUT";
        ends.split(' ').any(|end| end == self.state)
    }
}

/// Runs `sbatch` with these `arguments`, of which one must be `--parsable`.
pub fn submit(arguments: &[OsString]) -> Result<JobId, String> {
    // With SBATCH_WAIT it would not return until the job's end.
    let answer = call(command("sbatch", None).env_remove("SBATCH_WAIT").args(arguments))?;
    let id = answer.lines().rev().find_map(JobId::parse);
    id.ok_or_else(|| format!("sbatch gave no job number: {}", printable(&answer)))
}

/// The tasks of these `arrays` that the controller still knows. It forgets each some minutes after its end.
pub fn tasks(cluster: Option<&str>, arrays: &[u64]) -> Result<Vec<Listed>, String> {
    let jobs = format!("--jobs={}", list(arrays).replace(' ', ""));
    match call(own_queue(cluster).args(["--array", "--states=all", Listed::FORMAT, &jobs])) {
        Err(cause) if cause.contains("Invalid job id") => Ok(Vec::new()),
        answer => Ok(answer?.lines().filter_map(Listed::parse).collect()),
    }
}

/// The array whose working folder ends with `folder`, if the default cluster has one.
pub fn find(folder: &str) -> Result<Option<JobId>, String> {
    let listing = call(own_queue(None).args(["--all", "--states=all", "--format=%F %Z"]))?;
    Ok(listing.lines().find_map(|line| JobId::parse(line.trim().strip_suffix(folder)?.split(' ').next()?)))
}

/// Whether the default cluster says that none of the user's jobs waits or runs.
pub fn user_is_idle() -> bool {
    call(own_queue(None).args(["--all", "--format=%F"])).is_ok_and(|listing| listing.trim().is_empty())
}

/// For each kind of node in a `partition`, a line with the sizes that a job may have and the number of such nodes.
pub fn sizes(cluster: Option<&str>, partition: &str) -> Result<String, String> {
    call(command("sinfo", cluster).args(["--noheader", "--format=%s %D", &format!("--partition={partition}")]))
}

/// Cancels these arrays, or tasks of arrays.
pub fn cancel(cluster: Option<&str>, jobs: impl IntoIterator<Item = String>) -> Result<(), String> {
    call(command("scancel", cluster).args(jobs)).map(drop)
}

fn own_queue(cluster: Option<&str>) -> Command {
    let mut squeue = command("squeue", cluster);
    squeue.arg("--noheader");
    // Otherwise the controller sends everybody's jobs, and squeue picks ours.
    #[cfg(unix)]
    squeue.arg(format!("--user={}", rustix::process::getuid().as_raw()));
    squeue
}

fn command(program: &str, cluster: Option<&str>) -> Command {
    let mut command = Command::new(program);
    command.args(cluster.map(|cluster| format!("--clusters={cluster}"))).stdin(Stdio::null());
    // Out of reach of Ctrl-C, so that a job is never submitted without its number being learnt.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    for (name, _) in std::env::vars_os() {
        if name.to_str().is_some_and(|name| WITHHELD.iter().any(|start| name.starts_with(start))) {
            command.env_remove(name);
        }
    }
    command
}

/// What a command prints.
fn call(command: &mut Command) -> Result<String, String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output =
        command.output().map_err(|cause| format!("`{program}` cannot be run: {cause}; is Slurm installed here?"))?;
    if !output.status.success() {
        return Err(format!("`{program}` failed: {}", printable(String::from_utf8_lossy(&output.stderr).trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
