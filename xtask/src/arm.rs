//! The NEON path, built on x86-64 Linux and run under qemu.

use std::process::Command;

use crate::commands::{Done, command, root, run};

const TARGET: &str = "aarch64-unknown-linux-gnu";
const REPORTS: &str = "reports/verify/arm";
const NEEDS: &str = "\
error: there is no standard library for 64-bit ARM. On Debian 12:
  dpkg --add-architecture arm64 && apt-get update
  apt-get install rustc-web libstd-rust-web-dev:arm64 gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
With rustup, `rustup target add aarch64-unknown-linux-gnu` takes the place of the first two packages.";

/// Holds every suite that has a quick ladder to its golden, and the march on spheroids to its portable path.
pub fn check() -> Done {
    let Some(rustc) = ["rustc", "/usr/bin/rustc"].into_iter().find(|rustc| has_library(rustc)) else {
        eprintln!("{NEEDS}");
        return Err(2);
    };
    let cargo = |words: &str, args: &[&str]| {
        let variable = |name| format!("CARGO_TARGET_{}_{name}", TARGET.to_uppercase().replace('-', "_"));
        let (verb, rest) = words.split_once(' ').expect("there is more than a verb");
        let words = format!("{verb} --profile verify --target {TARGET} --target-dir target/arm {rest}");
        let mut cargo = command("cargo", &words, args);
        cargo.env("RUSTC", rustc).env(variable("LINKER"), "aarch64-linux-gnu-gcc");
        run(cargo.env(variable("RUNNER"), runner()))
    };
    let suites = quick_suites().map_err(|cause| {
        eprintln!("error: golden/quick cannot be listed: {cause}");
        2
    })?;
    let suites: Vec<&str> = suites.iter().map(String::as_str).collect();
    cargo(&format!("run --package leafwise -- verify --quick --no-cache --out {REPORTS}"), &suites)?;

    let summary = std::fs::read_to_string(root().join(REPORTS).join("summary.json")).unwrap_or_default();
    if !summary.contains("\"neon\"") {
        eprintln!("error: the suites passed, but not on the NEON path; see {REPORTS}/summary.json");
        return Err(1);
    }
    cargo("test --package leafwise-solver --test space -- the_processor", &[])
}

fn has_library(rustc: &str) -> bool {
    let asked = Command::new(rustc).args(["--print", "target-libdir", "--target", TARGET]).output();
    asked.is_ok_and(|answer| std::path::Path::new(String::from_utf8_lossy(&answer.stdout).trim()).is_dir())
}

/// A loader and a C library of different versions crash, so the system's own are used where it has them.
fn runner() -> &'static str {
    let has_own = std::path::Path::new("/lib/ld-linux-aarch64.so.1").exists();
    if has_own { "qemu-aarch64" } else { "qemu-aarch64 -L /usr/aarch64-linux-gnu" }
}

/// The names of the suites that have a quick golden.
fn quick_suites() -> std::io::Result<Vec<String>> {
    let name = |entry: std::fs::DirEntry| entry.path().file_stem().unwrap_or_default().to_string_lossy().into_owned();
    root().join("golden/quick").read_dir()?.map(|entry| entry.map(name)).collect()
}
