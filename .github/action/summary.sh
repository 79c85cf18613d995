#!/usr/bin/env bash
# Puts this run's verdict on the job's page, or says that there is none.
set -euo pipefail
exec >>"$GITHUB_STEP_SUMMARY"

if [[ -z $LEAFWISE_REPORT || ! -f $LEAFWISE_REPORT/summary.md ]]; then
    printf '## FAIL: Leafwise reached no verdict\n\nThe log of this job says why.\n'
    exit 2
fi
if [[ -z $LEAFWISE_BASE ]]; then
    printf '> The event %s has no base, so this run did not look for a weaker gate.\n\n' "$GITHUB_EVENT_NAME"
fi
cat "$LEAFWISE_REPORT/summary.md"
