//! A real one-node Slurm, which the test starts on loopback and stops again.

use std::net::{TcpListener, ToSocketAddrs};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};

use rstest::rstest;

use crate::common::*;
use crate::drag::{Running, drag, under_nohup};

struct Slurm {
    home: Project,
    daemons: Vec<Child>,
}

fn output(program: &str, args: &[&str]) -> String {
    Ran::of(Command::new(program).args(args)).expect(0, &[]).out.trim().to_owned()
}

impl Slurm {
    fn start() -> Slurm {
        // With NoInAddrAny the daemons listen wherever this machine's own name leads.
        let (host, user) = (output("uname", &["-n"]), output("id", &["-un"]));
        let local = (host.as_str(), 0).to_socket_addrs().unwrap().all(|address| address.ip().is_loopback());
        assert!(local, "the host name {host} must resolve to loopback only, or Slurm would listen on the network");
        let address = (host.as_str(), 0).to_socket_addrs().unwrap().find(|address| address.is_ipv4()).unwrap();
        let [controller, node] =
            [0, 1].map(|_| TcpListener::bind(address).unwrap()).map(|free| free.local_addr().unwrap().port());

        let mut slurm = Slurm { home: Project::new(), daemons: Vec::new() };
        let (home, name, ip) =
            (slurm.home.path("").display().to_string(), host.split('.').next().unwrap(), address.ip());
        slurm.home.write("munge.key", format!("{home}{controller}{node}{:?}", std::time::SystemTime::now()).repeat(4));
        std::fs::set_permissions(slurm.home.path("munge.key"), std::fs::Permissions::from_mode(0o600)).unwrap();
        // Without an accounting database, Slurm 23.11 starts jobs only by backfill, so that runs every second.
        let settings = format!(
            "ClusterName=test SlurmctldHost={name}({ip}) SlurmctldPort={controller} SlurmdPort={node} SlurmUser={user} \
             SlurmdUser={user} AuthType=auth/munge AuthInfo=socket={home}munge.socket StateSaveLocation={home}state \
             SlurmdSpoolDir={home}spool SlurmctldPidFile={home}slurmctld.pid SlurmdPidFile={home}slurmd.pid \
             ProctrackType=proctrack/linuxproc TaskPlugin=task/none MpiDefault=none SelectType=select/cons_tres \
             SelectTypeParameters=CR_CPU CommunicationParameters=NoInAddrAny,NoCtldInAddrAny ReturnToService=2 \
             SlurmdParameters=config_overrides SchedulerParameters=batch_sched_delay=0,sched_interval=1,bf_interval=1 \
             MailProg=/bin/true"
        );
        let machines = format!(
            "NodeName={name} NodeAddr={ip} CPUs=2 RealMemory=2000\nPartitionName=main Nodes=ALL Default=YES State=UP\n\
             PartitionName=short Nodes=ALL MaxTime=5 State=UP"
        );
        slurm.home.write("slurm.conf", format!("{}\n{machines}\n", settings.replace(' ', "\n")));
        // The node uses no control group, yet loads a plugin for them. The one for version 2 does not start without root.
        slurm.home.write("cgroup.conf", "CgroupPlugin=cgroup/v1\n");

        let files = ["socket=munge.socket", "key-file=munge.key", "pid-file=munge.pid", "seed-file=munge.seed"];
        let munge: Vec<_> = files.iter().map(|file| format!("--{}", file.replace('=', &format!("={home}")))).collect();
        slurm.spawn(
            "munged",
            &[&["--foreground".to_owned(), "--force".to_owned(), format!("--origin={ip}")], &munge[..]].concat(),
        );
        wait_for(|| slurm.home.path("munge.socket").exists());
        slurm.spawn("slurmctld", &["-D".to_owned()]);
        slurm.spawn("slurmd", &["-D".to_owned()]);
        wait_for(|| slurm.ask("sinfo", "--noheader --partition=main --format=%T") == "idle");
        slurm
    }

    fn spawn(&mut self, daemon: &str, args: &[String]) {
        let log = std::fs::File::create(self.home.path(&format!("{daemon}.log"))).unwrap();
        let child = self
            .within(&mut Command::new(format!("/usr/sbin/{daemon}")))
            .args(args)
            .stdout(Stdio::null())
            .stderr(log)
            .spawn();
        self.daemons.push(child.expect("install slurmctld, slurmd, slurm-client and munge"));
    }

    fn within<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env("SLURM_CONF", self.home.path("slurm.conf"))
    }

    fn ask(&self, program: &str, args: &str) -> String {
        Ran::of(self.within(&mut Command::new(program)).args(args.split(' '))).out.trim().to_owned()
    }

    fn verify(&self, project: &Project, flags: &str) -> Ran {
        Running::start(project, self.command(project, flags)).end()
    }

    fn command(&self, project: &Project, flags: &str) -> Command {
        let mut command = project.command(format!("verify --no-golden --executor slurm {flags}").trim());
        self.within(&mut command);
        command
    }
}

impl Drop for Slurm {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.ask("scancel", "--me");
            for log in ["munged.log", "slurmctld.log", "slurmd.log"] {
                println!("{}", std::fs::read_to_string(self.home.path(log)).unwrap_or_default());
            }
        }
        for daemon in self.daemons.iter_mut().rev() {
            signal("TERM", daemon.id());
            daemon.wait().unwrap();
        }
    }
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn a_cluster_gives_the_same_report_and_takes_the_suites_resources() {
    let (slurm, project) = (Slurm::start(), drag("partition = 'main'\ncpus = 2\nmemory = '300M'\ntime = '5'"));
    project.write("suites/trouble", "echo $SLURM_CPUS_PER_TASK $SLURM_MEM_PER_NODE $SLURM_JOB_PARTITION > resources");
    project.write("suites/it's $(kerr).toml", KERR);
    let cluster = slurm.verify(&project, "--no-cache").expect(0, &["submitted 3 rungs", "submitted 2 rungs"]);
    assert_eq!(project.read("suites/resources"), "2 300 main\n");

    let files = || {
        ["a/convergence.csv", "it's $(kerr)/convergence.csv", "summary.md"]
            .map(|name| project.read(&format!("reports/verify/{name}")))
    };
    let theirs = files();
    assert_eq!(project.run("verify --no-golden --no-cache").out, cluster.out);
    assert_eq!(files(), theirs);

    project.edit("suites/a.toml", "'main'", "'nowhere'");
    slurm.verify(&project, "a").expect(2, &["a.toml", "sbatch", "partition"]);
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn a_failed_or_cancelled_task_is_named_and_resumed() {
    let (slurm, project) = (Slurm::start(), drag(""));
    project.write("suites/trouble", "echo 'out of fuel' >&2; exit 1");
    slurm.verify(&project, "").expect(1, &["rung with 20 cells", "_1 failed", "out of fuel"]);
    project.write("suites/trouble", "scancel $SLURM_JOB_ID; sleep 100");
    slurm.verify(&project, "").expect(1, &["submitted 1 rung ", "rung with 20 cells: Slurm task", "CANCELLED"]);
    project.write("suites/trouble", "kill -s KILL $PPID");
    slurm.verify(&project, "").expect(1, &["ended as FAILED"]);
    project.write("suites/trouble", "");
    slurm.verify(&project, "").expect(0, &["submitted 1 rung "]);
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn a_task_that_runs_out_of_time_is_named() {
    let (slurm, project) = (Slurm::start(), drag("time = '1'"));
    // Slurm's shortest limit is a minute, so the task brings its own end forward.
    project.write("suites/trouble", "scontrol update JobId=$SLURM_JOB_ID EndTime=now+2; sleep 200");
    slurm.verify(&project, "").expect(1, &["rung with 20 cells: Slurm task", "TIMEOUT"]);
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn an_interrupt_cancels_the_array() {
    let (slurm, project) = (Slurm::start(), drag("cpus = 2"));
    project.write("suites/trouble", "touch started; sleep 600");
    let mut child = slurm
        .within(&mut project.command("verify --no-golden --executor slurm"))
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    wait_for(|| project.path("suites/started").exists());
    assert!(signal("INT", child.id()));
    assert_eq!(child.wait().unwrap().code(), Some(130));
    wait_for(|| slurm.ask("squeue", "--noheader").is_empty());
    assert!(slurm.ask("squeue", "--noheader --states=all --format=%T").contains("CANCELLED"));
    project.write("suites/trouble", "");
    slurm.verify(&project, "").expect(0, &["40 cells: cached"]);
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn a_run_under_nohup_outlasts_a_hang_up_and_an_outage() {
    let (mut slurm, project) = (Slurm::start(), drag(""));
    slurm.home.write("slurm.conf", slurm.home.read("slurm.conf") + "MessageTimeout=2\n");
    project.write("suites/trouble", "touch started; until [ -e go ]; do sleep 0.1; done");
    let run = Running::start(&project, under_nohup(&slurm.command(&project, "")));
    wait_for(|| project.path("suites/started").exists());
    assert!(signal("HUP", run.id()));

    let mut controller = slurm.daemons.remove(1);
    assert!(signal("TERM", controller.id()) && controller.wait().is_ok());
    run.says("Slurm does not answer");
    slurm.spawn("slurmctld", &["-D".to_owned()]);
    run.says("Slurm answers again");
    project.write("suites/go", "");
    run.end().expect(0, &[]);
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn a_node_with_another_interpreter_fills_the_cache() {
    let (slurm, project) = (Slurm::start(), drag(""));
    project.write("node/sh", "#!/bin/sh\nexec /bin/sh \"$@\"");
    std::fs::set_permissions(project.path("node/sh"), std::fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!("options = ['--export=PATH={}:/usr/bin:/bin']", project.path("node").display());
    project.write("suites/a.toml", project.read("suites/a.toml") + &path);
    project.write("suites/trouble", "command -v sh > used");
    slurm.verify(&project, "").expect(0, &["submitted 3 rungs"]);
    assert!(project.read("suites/used").ends_with("node/sh\n"));
    slurm.verify(&project, "").expect(0, &["20 cells: cached"]);
}

#[rstest]
#[case::too_long("partition = 'short'\ntime = ['1', '1', '60']", "PartitionTimeLimit")]
#[case::too_many_nodes("nodes = [1, 1, 2]", "PartitionNodeLimit")]
#[case::too_many_tasks("tasks = [1, 1, 5]", "PartitionConfig")]
#[ignore = "needs `cargo xtask interop`"]
fn a_rung_that_can_never_start_is_given_up(#[case] resources: &str, #[case] reason: &str) {
    let (slurm, project) = (Slurm::start(), drag(resources));
    slurm.verify(&project, "").expect(1, &[&format!("can never start ({reason})"), "rung with 40 cells"]);
    assert_eq!(slurm.ask("squeue", "--noheader --states=pending"), "");
    project.run("verify --no-golden").expect(0, &["20 cells: cached"]);
}

#[rstest]
#[case("100%j")]
#[case("back\\slash%a")]
#[ignore = "needs `cargo xtask interop`"]
fn any_path_holds_the_logs(#[case] cache: &str) {
    let (slurm, project) = (Slurm::start(), drag(""));
    project.write("suites/trouble", "echo 'last words' > /proc/$PPID/fd/2; kill -s KILL $PPID");
    slurm.verify(&project, &format!("--cache {cache}")).expect(1, &["ended as FAILED", "last words"]);
    project.write("suites/trouble", "");
    slurm.verify(&project, &format!("--cache {cache}")).expect(0, &["submitted 1 rung "]);
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn a_parallel_solver_gets_its_own_tasks_and_not_the_callers() {
    let (slurm, project) = (Slurm::start(), drag("nodes = 1\ntasks = 'min(2, cells / 10)'\nmemory = '100M'"));
    project.write("suites/trouble", "srun sh -c 'echo rank >> \"$0\"' \"$2.ranks\" || exit; cp \"$2.ranks\" ranks");
    let inherited = [("SLURM_MEM_PER_CPU", "10"), ("SLURM_CPU_BIND", "mask_cpu:0x100"), ("SLURM_JOB_ID", "999")];
    Ran::of(slurm.command(&project, "").envs(inherited)).expect(0, &["submitted 2 rungs", "submitted 1 rung "]);
    assert_eq!(project.read("suites/ranks"), "rank\nrank\n");
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn a_held_job_says_so_even_if_sbatch_is_told_to_wait() {
    let (slurm, project) = (Slurm::start(), drag("options = ['--hold', '--wait', '--quiet']"));
    let mut command = slurm.command(&project, "");
    command.env("SBATCH_WAIT", "1");
    let run = Running::start(&project, command);
    run.says("Slurm job 1 waits: JobHeldUser");
    slurm.ask("scancel", "1");
    assert!(!run.end().expect(1, &["ended as CANCELLED"]).err.contains("waiting up to"));
}
