#!/usr/bin/env bash
# Gives the output `commit`, against which this run is compared, and fetches its history. Some events have none.
set -euo pipefail

fail() {
    echo "::error title=Leafwise::$*"
    exit 2
}

# Makes sure that the checkout has this commit and all that came before it.
fetch() {
    local options=(--quiet --no-tags --no-recurse-submodules)
    if [[ $(git rev-parse --is-shallow-repository) == true ]]; then
        options+=(--unshallow)
    elif git cat-file -e "$1^{commit}" 2>/dev/null; then
        return
    fi
    # Git asks this helper only if the checkout has kept no credentials. The token is not written anywhere.
    # shellcheck disable=SC2016
    local helper='!answer() { echo username=x-access-token; echo "password=$FETCH_TOKEN"; }; answer'
    GIT_TERMINAL_PROMPT=0 git -c credential.helper= -c "credential.$GITHUB_SERVER_URL.helper=$helper" \
        fetch "${options[@]}" origin "$1" ||
        fail "The history cannot be fetched. Give actions/checkout 'fetch-depth: 0', and the job 'contents: read'."
}

checked_out() {
    git rev-parse --verify HEAD || fail "Git finds no checkout here. Run actions/checkout first, with git installed." >&2
}

case $GITHUB_EVENT_NAME in
pull_request | pull_request_review | pull_request_review_comment)
    head=$(checked_out)
    [[ $head == "$GITHUB_SHA" || $head == "$PULL_REQUEST_HEAD" ]] ||
        fail "The checkout is not this pull request. Take 'ref' off actions/checkout, and commit nothing before this step."
    fetch "$GITHUB_SHA"
    git cat-file -e "$GITHUB_SHA^2" || fail "This event has no merge commit. Is the pull request closed?"
    # The event's own base.sha can be older than the commit that GitHub has merged into.
    base=$(git rev-parse "$GITHUB_SHA^1")
    ;;
merge_group)
    head=$(checked_out)
    [[ $head == "$GITHUB_SHA" ]] || fail "The checkout is not this merge group. Take 'ref' off actions/checkout."
    fetch "$GITHUB_SHA"
    base=$(git rev-parse --verify "$QUEUE_BASE^{commit}")
    ;;
pull_request_target)
    fail "Use the event pull_request. With pull_request_target, a stranger's solver would run with your secrets."
    ;;
*)
    echo "::notice title=Leafwise::The event $GITHUB_EVENT_NAME has no base, so a weaker gate is not looked for."
    base=
    ;;
esac
echo "commit=$base" >>"$GITHUB_OUTPUT"
