//! Linting what GitHub and GitLab run: our workflows, our action, and the jobs that `init --ci` writes.

use crate::commands::{Done, command, run};

const WORKFLOWS: &str = ".github/workflows/ci.yml .github/workflows/verify.yml crates/cli/assets/ci/github.yml";
const SCRIPTS: &str =
    ".ci/run .github/action/base.sh .github/action/install.sh .github/action/verify.sh .github/action/summary.sh";

pub fn lint() -> Done {
    let tool = |name: &str, words: &str| run(&mut command(&format!("target/python/tools/bin/{name}"), words, &[]));
    let schemas = [
        ("github-workflows", WORKFLOWS),
        ("github-actions", "action.yml"),
        ("gitlab-ci", "crates/cli/assets/ci/gitlab.yml"),
    ];
    for (schema, files) in schemas {
        tool("check-jsonschema", &format!("--builtin-schema vendor.{schema} {files}"))?;
    }
    tool(
        "zizmor",
        &format!("--offline --quiet --strict-collection --config .github/zizmor.yml action.yml {WORKFLOWS}"),
    )?;
    tool("shellcheck", SCRIPTS)?;
    actionlint()
}

/// Its makers publish no Python package, so not every machine has it.
fn actionlint() -> Done {
    let is_there = |program: &&str| command(program, "--version", &[]).output().is_ok();
    let Some(program) = ["target/actionlint/bin/actionlint", "actionlint"].into_iter().find(is_there) else {
        eprintln!("warning: actionlint was not run. Install it, or micromamba or conda, with which .ci/run gets it");
        return Ok(());
    };
    run(&mut command(program, &format!("-shellcheck target/python/tools/bin/shellcheck {WORKFLOWS}"), &[]))
}
