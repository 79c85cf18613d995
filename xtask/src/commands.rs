//! Running other programs at the workspace's root.

use std::path::Path;
use std::process::Command;

/// The exit status of the first command that failed.
pub type Done = Result<(), u8>;

/// Brings the environment `target/python/NAME` up to date with `interop/NAME.txt`.
pub fn python(name: &str) -> Done {
    let interpreter = format!("target/python/{name}/bin/python");
    if !root().join(&interpreter).exists() {
        run(&mut command("python3", &format!("-m venv --clear target/python/{name}"), &[]))?;
    }
    run(&mut command(
        &interpreter,
        &format!("-m pip install --quiet --no-compile --requirement interop/{name}.txt"),
        &[],
    ))
}

pub fn cargo(words: &str, args: &[&str]) -> Done {
    run(&mut command("cargo", words, args))
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

/// A command at the workspace's root: our own `words`, split at spaces, then the user's `args` whole.
pub fn command(program: &str, words: &str, args: &[&str]) -> Command {
    let mut command = Command::new(if program.contains('/') { root().join(program) } else { program.into() });
    command.args(words.split(' ')).args(args).current_dir(root());
    // Build scripts watch these, so inheriting xtask's own would make cargo rebuild.
    for (name, _) in std::env::vars_os() {
        if name.to_str().is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")) {
            command.env_remove(name);
        }
    }
    command
}

pub fn run(command: &mut Command) -> Done {
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(status.code().and_then(|code| code.try_into().ok()).unwrap_or(1)),
        Err(cause) => {
            eprintln!("error: {} cannot be run: {cause}", command.get_program().display());
            Err(2)
        }
    }
}
