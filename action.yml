name: Leafwise
description: Checks that a solver converges at its order, and that a pull request has not weakened that check.

inputs:
  suites:
    description: Suite files, folders of them, or names of suites, one on each line.
    default: suites
  golden:
    description: The folder of goldens.
    default: golden
  quick:
    description: Whether to run each suite's small ladder, `true` or `false`.
    default: "false"
  working-directory:
    description: The folder of the checkout in which Leafwise runs.
    default: .
  artifact:
    description: The name under which the report is kept. Each use in one workflow needs its own.
    default: leafwise-report

outputs:
  report:
    description: The folder of this run's report, which is outside the checkout.
    value: ${{ steps.verify.outputs.report }}

# Values reach the scripts only through `env`, so that a shell never reads them as code.
runs:
  using: composite
  steps:
    - name: Find the base
      id: base
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        PULL_REQUEST_HEAD: ${{ github.event.pull_request.head.sha }}
        QUEUE_BASE: ${{ github.event.merge_group.base_sha }}
        FETCH_TOKEN: ${{ github.token }}
      run: bash "$GITHUB_ACTION_PATH/.github/action/base.sh"

    - name: Install Leafwise
      id: install
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/.github/action/install.sh"

    - name: Verify
      id: verify
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        LEAFWISE_PROGRAM: ${{ steps.install.outputs.program }}
        LEAFWISE_BASE: ${{ steps.base.outputs.commit }}
        LEAFWISE_LABELLED: ${{ contains(github.event.pull_request.labels.*.name, 'allow-weaker') }}
        LEAFWISE_SUITES: ${{ inputs.suites }}
        LEAFWISE_GOLDEN: ${{ inputs.golden }}
        LEAFWISE_QUICK: ${{ inputs.quick }}
      run: bash "$GITHUB_ACTION_PATH/.github/action/verify.sh"

    - name: Write the summary
      if: ${{ !cancelled() }}
      shell: bash
      env:
        LEAFWISE_BASE: ${{ steps.base.outputs.commit }}
        LEAFWISE_REPORT: ${{ steps.verify.outputs.report }}
      run: bash "$GITHUB_ACTION_PATH/.github/action/summary.sh"

    - name: Keep the report
      if: ${{ !cancelled() && steps.verify.outputs.report != '' }}
      uses: actions/upload-artifact@v7
      with:
        name: ${{ inputs.artifact }}
        path: ${{ steps.verify.outputs.report }}
        if-no-files-found: ignore
