# Fails if the solver does not converge as it should, or if a pull request weakens that check.
# A maintainer allows a weaker check with the label `allow-weaker`.
# A pull request can edit this file too, so give .github/ a code owner.
name: Leafwise

on:
  pull_request:
    # The verdict also changes with the labels, and with the target branch, which counts as an edit.
    types: [opened, synchronize, reopened, edited, labeled, unlabeled]
  merge_group:
  push:
    branches: [main, master]

permissions:
  contents: read

concurrency:
  group: leafwise-${{ github.ref }}
  cancel-in-progress: true

jobs:
  leafwise:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false

      # Install and build your solver here.

      # Name the repository from which you got Leafwise, and the full hash of one of its commits.
      - uses: REPLACE_WITH_OWNER/leafwise@REPLACE_WITH_COMMIT
