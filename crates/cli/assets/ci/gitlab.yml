# Fails if the solver does not converge as it should, or if a merge request weakens that check.
# A maintainer allows a weaker check with the label `allow-weaker`, and then starts a new pipeline.
# A merge request can edit this file too, so give it a code owner.
leafwise:
  image: rust:1.95
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  variables:
    # Name the repository from which you got Leafwise, and the full hash of one of its commits.
    LEAFWISE_URL: REPLACE_WITH_URL
    LEAFWISE_COMMIT: REPLACE_WITH_COMMIT
    GIT_DEPTH: "0"
  before_script:
    # A report that was committed must not pass for this run's.
    - rm -rf leafwise-report
  script:
    - |
      case "$LEAFWISE_URL $LEAFWISE_COMMIT" in *REPLACE_WITH_*)
        echo "Set LEAFWISE_URL and LEAFWISE_COMMIT in this job's variables."
        exit 2
      esac
    # Outside the checkout, your own settings for Rust do not apply.
    - |
      tools=$(mktemp -d)
      (
        cd "$tools" || exit
        unset RUSTUP_TOOLCHAIN RUSTFLAGS CARGO_BUILD_TARGET CARGO_TARGET_DIR
        CARGO_HOME="$tools" cargo install --locked --git "$LEAFWISE_URL" --rev "$LEAFWISE_COMMIT" --root "$tools" leafwise
      )

    # Install and build your solver here.

    # Only a pipeline for merged results has the first of the two commits.
    - |
      set -- verify --no-cache --out leafwise-report
      if [ -n "${CI_MERGE_REQUEST_IID:-}" ]; then
        set -- "$@" --base "${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-${CI_MERGE_REQUEST_DIFF_BASE_SHA:?GitLab names no base}}"
        case ",${CI_MERGE_REQUEST_LABELS:-}," in *,allow-weaker,*) set -- "$@" --allow-weaker ;; esac
      else
        echo "This pipeline has no base, so a weaker gate is not looked for."
      fi
      "$tools/bin/leafwise" "$@"
  artifacts:
    when: always
    expose_as: Leafwise report
    paths: [leafwise-report/]
    reports:
      junit: leafwise-report/junit.xml
