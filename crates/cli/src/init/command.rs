//! Which files `init` writes, and writing them without replacing any.

use std::path::Path;

use leafwise_util::files::Batch;
use leafwise_util::{Error, Result};

use super::carried::{PAPER, TEMPLATE};
use super::{binary, ci};
use crate::args::Init;
use crate::console::print;

pub fn run(args: &Init) -> Result<()> {
    let place = if args.dir == Path::new(".") { String::new() } else { format!(" in {}", args.dir.display()) };
    let job = args.ci.map(|service| ci::file(service, &args.dir));
    let write = |files: &[(&str, &str)]| write(args, &[files, job.as_slice()].concat());
    let report = if args.binary {
        let report = write(&[(binary::PATH, &binary::suite(&args.orbit)?)])?;
        let command = format!("leafwise solve {} --out data", binary::PATH);
        format!("{report}{}\n{}Now run `{command}`{place}.\n", binary::CAVEAT, binary::cautions(&args.orbit))
    } else if let Some(output) = &args.from {
        let report = write(&[(&format!("suites/{}.toml", suite_name(output)), &starter(args, output)?)])?;
        format!("{report}Read its comments, set the order, and run `leafwise verify --no-golden`{place}.\n")
    } else if args.external || job.is_none() {
        let report = write(if args.external { TEMPLATE } else { PAPER })?;
        format!("{report}Now run `leafwise verify`{place}.\n")
    } else {
        write(&[])?
    };
    print(&(report + &job.map(|(name, _)| ci::advice(name)).unwrap_or_default()))
}

/// A suite for the solver that wrote `output`.
fn starter(args: &Init, output: &Path) -> Result<String> {
    let folder = args.dir.join("suites");
    std::fs::create_dir_all(&folder).map_err(|cause| Error::write(&folder, cause))?;
    leafwise_harness::starter_suite(output, &folder).inspect_err(|_| drop(std::fs::remove_dir(&folder)))
}

/// The name of an output without its rung: `heat` for `heat_64.vtu`.
fn suite_name(output: &Path) -> String {
    let stem = output.file_stem().unwrap_or_default().to_string_lossy().replace(char::is_control, "");
    let name =
        stem.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches(['_', '-', '.']).trim_start_matches('.');
    if name.is_empty() { "solver".to_owned() } else { name.to_owned() }
}

/// Writes pairs of a path and a text, and says what it wrote.
fn write(args: &Init, files: &[(&str, &str)]) -> Result<String> {
    let (mut batch, mut report) = (Batch::default(), String::new());
    for (name, text) in files {
        let path = args.dir.join(name);
        if path.symlink_metadata().is_err() {
            report += &format!("wrote {}\n", path.display());
            batch.add(path, text)?;
        } else if !std::fs::read(&path).is_ok_and(|existing| existing == text.as_bytes()) {
            return Err(Error::file(
                &path,
                "this file exists and would be overwritten, so nothing was written; choose another folder",
            ));
        }
    }
    batch.commit()?;
    Ok(report)
}
