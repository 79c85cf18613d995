//! A real one-node Slurm, which the test starts on loopback and stops again.

use std::net::{TcpListener, ToSocketAddrs};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};

use crate::common::*;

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
        let settings = format!(
            "ClusterName=test SlurmctldHost={name}({ip}) SlurmctldPort={controller} SlurmdPort={node} SlurmUser={user} \
             SlurmdUser={user} AuthType=auth/munge AuthInfo=socket={home}munge.socket StateSaveLocation={home}state \
             SlurmdSpoolDir={home}spool SlurmctldPidFile={home}slurmctld.pid SlurmdPidFile={home}slurmd.pid \
             ProctrackType=proctrack/linuxproc TaskPlugin=task/none MpiDefault=none SelectType=select/cons_tres \
             SelectTypeParameters=CR_CPU CommunicationParameters=NoInAddrAny,NoCtldInAddrAny ReturnToService=2 \
             SlurmdParameters=config_overrides SchedulerParameters=batch_sched_delay=0,sched_interval=1 MailProg=/bin/true"
        );
        let machines = format!(
            "NodeName={name} NodeAddr={ip} CPUs=2 RealMemory=2000\nPartitionName=main Nodes=ALL Default=YES State=UP"
        );
        slurm.home.write("slurm.conf", format!("{}\n{machines}\n", settings.replace(' ', "\n")));

        let files = ["socket=munge.socket", "key-file=munge.key", "pid-file=munge.pid", "seed-file=munge.seed"];
        let munge: Vec<_> = files.iter().map(|file| format!("--{}", file.replace('=', &format!("={home}")))).collect();
        slurm.spawn(
            "munged",
            &[&["--foreground".to_owned(), "--force".to_owned(), format!("--origin={ip}")], &munge[..]].concat(),
        );
        wait_for(|| slurm.home.path("munge.socket").exists());
        slurm.spawn("slurmctld", &["-D".to_owned()]);
        slurm.spawn("slurmd", &["-D".to_owned()]);
        wait_for(|| slurm.ask("sinfo", "--noheader --format=%T") == "idle");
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
        Ran::of(self.within(&mut project.command(format!("verify --no-golden --executor slurm {flags}").trim())))
    }
}

impl Drop for Slurm {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.ask("scancel", "--partition=main");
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

/// A drag coefficient of second order. The rung with 20 cells first runs the file `trouble`.
fn external(resources: &str) -> Project {
    let project = Project::with(&format!(
        "[external]\ncommand = ['sh', 'solver.sh', '{{cells}}', '{{out}}']\ninputs = ['solver.sh']\n\
         [ladder]\ncells = [10, 20, 40]\nreference = 'richardson'\n[gate]\norder = 2\n[slurm]\n{resources}"
    ));
    let script =
        "[ $1 = 20 ] && . ./trouble\nawk -v n=$1 'BEGIN { printf \"drag\\n%.17g\\n\", 1 + 1 / n / n }' > \"$2\"";
    project.write("suites/solver.sh", script);
    project.write("suites/trouble", "");
    project
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn a_cluster_gives_the_same_report_and_takes_the_suites_resources() {
    let (slurm, project) = (Slurm::start(), external("partition = 'main'\ncpus = 2\nmemory = '300M'\ntime = '5'"));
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
    let (slurm, project) = (Slurm::start(), external(""));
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
    let (slurm, project) = (Slurm::start(), external("time = '1'"));
    // Slurm's shortest limit is a minute, so the task brings its own end forward.
    project.write("suites/trouble", "scontrol update JobId=$SLURM_JOB_ID EndTime=now+2; sleep 200");
    slurm.verify(&project, "").expect(1, &["rung with 20 cells: Slurm task", "TIMEOUT"]);
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn an_interrupt_cancels_the_array() {
    let (slurm, project) = (Slurm::start(), external("cpus = 2"));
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
