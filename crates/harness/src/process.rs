//! Running someone else's program, and ending all of it.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use leafwise_util::format::{printable, short};
use leafwise_util::interrupt;

/// How long a program has to tidy up between SIGTERM and SIGKILL.
#[cfg(unix)]
const GRACE: Duration = Duration::from_secs(5);

/// Runs `command` to its end, which must come within `timeout` seconds of `start`. On failure, says why.
pub fn run(command: &mut Command, start: Instant, timeout: f64) -> Result<(), String> {
    let program = command.get_program().to_string_lossy().into_owned();
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let mut group = Group(command.spawn().map_err(|cause| format!("`{program}` cannot be started: {cause}"))?);
    let spawned = Instant::now();
    let cause = loop {
        match group.0.try_wait().map_err(|cause| format!("`{program}` was lost: {cause}"))? {
            Some(status) if status.success() => return Ok(()),
            #[cfg(unix)]
            Some(status) if is_first_to_be_ended(status) => break "interrupted".to_owned(),
            Some(status) => return Err(format!("`{program}` crashed ({status})")),
            None if interrupt::requested() => break "interrupted".to_owned(),
            None if start.elapsed().as_secs_f64() > timeout => {
                break format!(
                    "`{program}` timed out after {} s and was ended; raise `timeout` if it needs longer",
                    short(timeout)
                );
            }
            None => pause(spawned),
        }
    };
    #[cfg(unix)]
    group.ask_to_end();
    Err(cause)
}

/// Whether a program has died of a SIGTERM that then reaches us too. A scheduler ends a job's processes one by one.
#[cfg(unix)]
fn is_first_to_be_ended(status: std::process::ExitStatus) -> bool {
    // A shell reports its own child's signal as 128 more.
    let signal = std::os::unix::process::ExitStatusExt::signal(&status).or(status.code().map(|code| code - 128));
    signal == Some(rustix::process::Signal::TERM.as_raw()) && interrupt::sleep(Duration::from_secs(2)).is_err()
}

/// Waits a small part of the time since `start`.
fn pause(start: Instant) {
    std::thread::sleep((start.elapsed() / 20).clamp(Duration::from_millis(1), Duration::from_millis(50)));
}

/// A child that leads a process group. Dropping it ends the group, so nothing outlives its rung.
struct Group(Child);

#[cfg(unix)]
impl Group {
    /// Says whether anything was left to get the signal.
    fn signal(&self, signal: rustix::process::Signal) -> bool {
        rustix::process::kill_process_group(rustix::process::Pid::from_child(&self.0), signal).is_ok()
    }

    fn ask_to_end(&mut self) {
        let start = Instant::now();
        self.signal(rustix::process::Signal::TERM);
        // SIGCONT lets a stopped process act on that, and does nothing to a running one.
        while start.elapsed() < GRACE && self.0.try_wait().is_ok() && self.signal(rustix::process::Signal::CONT) {
            pause(start);
        }
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // Each of these fails only if there is nothing left to end.
        #[cfg(unix)]
        self.signal(rustix::process::Signal::KILL);
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The last lines of the `log` of a `stream`, introduced so that they can follow a message. Nothing if it is empty.
pub fn tail(log: &Path, stream: &str) -> String {
    const BYTES: u64 = 2000;
    const LINES: usize = 12;
    let mut bytes = Vec::new();
    let read = File::open(log).and_then(|mut file| {
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(BYTES)))?;
        file.take(BYTES).read_to_end(&mut bytes)
    });
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<_> = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
    if read.is_err() || lines.is_empty() {
        return String::new();
    }
    format!("\nits {stream} ends with:\n{}", printable(&lines[lines.len().saturating_sub(LINES)..].join("\n")))
}
