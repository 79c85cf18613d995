# Our code's checks. verify.yml holds the suites and goldens against the base, with `verify --base`.
name: CI

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        part: ["", slow]
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
          # Cargo cannot install from a shallow clone.
          fetch-depth: 0
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update --component rustfmt,clippy
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - uses: Swatinem/rust-cache@v2
        with:
          key: ${{ matrix.part }}
      - name: Keep the test cluster on loopback
        run: sudo hostname localhost
      - run: .ci/run ${PART:+"$PART"}
        env:
          PART: ${{ matrix.part }}

  other-systems:
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        # The Mac has an ARM processor, and so takes the NEON path.
        system: [macos-15, windows-2025]
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - uses: Swatinem/rust-cache@v2
      - run: cargo xtask verify --no-cache
      - run: cargo test --workspace --no-fail-fast
        env:
          # Some tests need a relative path from their own folder to the checkout, and so the same drive.
          TMP: ${{ runner.temp }}
