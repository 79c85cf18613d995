//! Ctrl-C and termination, noticed between steps so that children and temporary files are cleared up.

use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGABRT, SIGINT, SIGTERM};

use crate::error::{Error, ErrorKind, Result};

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static BY_HAND: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Turns signals into a request to stop. A second Ctrl-C ends the process at once.
///
/// A signal that is ignored already, as a hang-up is under `nohup`, stays ignored.
pub fn install() -> Result<()> {
    let refused = |cause| Error::new(ErrorKind::System, cause);
    let signals = [
        SIGINT,
        SIGTERM,
        #[cfg(unix)]
        signal_hook::consts::SIGHUP,
    ];
    for signal in signals.into_iter().filter(|&signal| !is_ignored(signal)) {
        if signal == SIGINT {
            signal_hook::flag::register_conditional_shutdown(signal, 130, Arc::clone(&REQUESTED)).map_err(refused)?;
            signal_hook::flag::register(signal, Arc::clone(&BY_HAND)).map_err(refused)?;
        }
        signal_hook::flag::register(signal, Arc::clone(&REQUESTED)).map_err(refused)?;
    }
    // Past a limit on file size, a write then fails as on a full disk and does not kill the process.
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default()).map_err(refused)?;
    // Rust says that an allocation has failed, and then aborts. That is an error like any other, and needs no core dump.
    signal_hook::flag::register_conditional_shutdown(SIGABRT, 2, Arc::new(true.into())).map_err(refused)?;
    Ok(())
}

/// Whether this process ignores `signal`. Linux says so in a file; other Unix systems need an experiment.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.map_or_else(|| cfg!(unix) && child_survives(signal), |mask| mask >> (signal - 1) & 1 == 1)
}

/// Whether a shell outlives sending itself `signal`. It does only if it inherits that the signal is ignored.
fn child_survives(signal: i32) -> bool {
    let shell = Command::new("/bin/sh").args(["-c", &format!("kill -{signal} $$")]).output();
    shell.is_ok_and(|shell| shell.status.success())
}

/// Whether a signal has asked the process to stop.
pub fn requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

/// Whether that signal was Ctrl-C, so that somebody is watching.
pub fn by_hand() -> bool {
    BY_HAND.load(Ordering::Relaxed)
}

/// Fails if a signal has asked the process to stop.
pub fn check() -> Result<()> {
    if requested() { Err(Error::new(ErrorKind::Interrupted, "interrupted")) } else { Ok(()) }
}

/// Waits for `duration`, unless a signal asks the process to stop.
pub fn sleep(duration: Duration) -> Result<()> {
    let start = Instant::now();
    while start.elapsed() < duration && !requested() {
        std::thread::sleep(Duration::from_millis(25));
    }
    check()
}

#[cfg(unix)]
#[test]
fn the_file_and_the_experiment_both_find_an_ignored_signal() {
    const INSIDE: &str = "LEAFWISE_TEST_IGNORES_TERM";
    let inside = std::env::var_os(INSIDE).is_some();
    assert_eq!([is_ignored(SIGTERM), child_survives(SIGTERM)], [inside; 2]);
    if !inside {
        let mut again = Command::new("/bin/sh");
        again.args(["-c", "trap '' TERM; exec \"$0\" find_an_ignored_signal"]).arg(std::env::current_exe().unwrap());
        assert!(String::from_utf8_lossy(&again.env(INSIDE, "").output().unwrap().stdout).contains("ok. 1 passed"));
    }
}
