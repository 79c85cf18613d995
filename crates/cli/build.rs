//! Finds the suites and goldens that the program embeds.
//!
//! A packaged crate holds copies under `assets/`. In a checkout those are links, which not every
//! system makes, so there the workspace's own folders are used.

fn main() {
    let root = if std::path::Path::new("assets/suites").is_dir() { "assets" } else { "../.." };
    println!("cargo::rustc-env=LEAFWISE_ASSETS={root}");
    println!("cargo::rerun-if-changed=build.rs");
}
