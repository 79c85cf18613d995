//! The computer that a run happens on.

use serde::Serialize;
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

/// What a report says about the machine.
#[derive(Clone, Debug, Serialize)]
pub struct Machine {
    /// The operating system.
    pub os: &'static str,
    /// The processor's architecture.
    pub arch: &'static str,
    /// The processor's model.
    pub cpu: String,
    /// The threads that the run may use.
    pub threads: usize,
    /// The vector instructions that the built-in solver uses.
    pub simd: &'static str,
}

impl Machine {
    /// This machine, with rayon's current pool.
    pub fn detect(simd: &'static str) -> Machine {
        let system = System::new_with_specifics(RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing()));
        let cpu = system
            .iter()
            .find_map(|system| system.cpus().first())
            .map_or("unknown", |cpu| cpu.brand())
            .trim()
            .to_owned();
        Machine {
            os: std::env::consts::OS,
            arch: std::env::consts::ARCH,
            cpu,
            threads: rayon::current_num_threads(),
            simd,
        }
    }
}

impl std::fmt::Display for Machine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let threads = crate::format::count(self.threads, "thread", "threads");
        write!(f, "{} ({} {}, {}), {threads}", self.cpu, self.os, self.arch, self.simd)
    }
}

/// The bytes that this process can still allocate, within the limits of its container, its batch job and its shell.
pub fn memory() -> u64 {
    let system =
        System::new_with_specifics(RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram())).ok();
    let limits = [
        system.as_ref().map(System::available_memory),
        crate::cgroup::room(std::path::Path::new("/proc/self")),
        #[cfg(unix)]
        rustix::process::getrlimit(rustix::process::Resource::As)
            .current
            .map(|limit| limit.saturating_sub(mapped()).max(1)),
    ];
    limits.into_iter().flatten().filter(|&bytes| bytes > 0).min().unwrap_or(u64::MAX)
}

/// The address space that this process holds already, where the system tells.
#[cfg(unix)]
fn mapped() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes = status.split_once("VmSize:").and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
    1024 * kibibytes.unwrap_or(0_u64)
}

/// Says why `cells` cells cannot be solved here, if they need more than [`memory`].
pub fn refuse_memory(cells: usize, bytes: u64) -> Option<String> {
    let (needed, free) = (bytes as f64 / 1e9, memory() as f64 / 1e9);
    (needed > free).then(|| format!("{cells} cells need {needed:.1} GB of memory, and {free:.1} GB are free"))
}
