#!/usr/bin/env bash
# Builds the Leafwise that came with this action, and gives its path as the output `program`.
set -euo pipefail

if ! command -v rustup >/dev/null; then
    echo "::error title=Leafwise::This runner has no rustup. Install it in an earlier step."
    exit 2
fi

# Cargo and rustup take settings from the folder they run in, and the job's own are meant for the user's solver.
cd "$GITHUB_ACTION_PATH"
unset RUSTFLAGS CARGO_ENCODED_RUSTFLAGS CARGO_BUILD_RUSTFLAGS CARGO_BUILD_TARGET

rust=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
root=$(mktemp -d "$RUNNER_TEMP/leafwise.XXXXXX")
rustup toolchain install "$rust" --profile minimal --no-self-update
rustup run "$rust" cargo install --locked --path crates/cli --target-dir target --root "$root"
echo "program=$root/bin/leafwise" >>"$GITHUB_OUTPUT"
