#!/usr/bin/env bash
# Runs `leafwise verify`, and gives the folder of its report as the output `report`.
set -euo pipefail

# With a new folder and no cache, nothing that was committed or left behind can pass for this run's work.
report=$(mktemp -d "$RUNNER_TEMP/leafwise-report.XXXXXX")
echo "report=$report" >>"$GITHUB_OUTPUT"
words=(verify --no-cache "--out=$report" "--golden=$LEAFWISE_GOLDEN")

if [[ -n $LEAFWISE_BASE ]]; then
    words+=(--base "$LEAFWISE_BASE")
    [[ $LEAFWISE_LABELLED != true ]] || words+=(--allow-weaker)
fi
case $LEAFWISE_QUICK in
true) words+=(--quick) ;;
false) ;;
*)
    echo "::error title=Leafwise::The input 'quick' must be true or false."
    exit 2
    ;;
esac

# After `--`, no line can be taken for a flag.
words+=(--)
while read -r suite; do
    [[ -z $suite ]] || words+=("$suite")
done <<<"$LEAFWISE_SUITES"

exec "$LEAFWISE_PROGRAM" "${words[@]}"
