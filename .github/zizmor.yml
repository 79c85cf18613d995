rules:
  unpinned-uses:
    config:
      policies:
        # The workflow has no secrets and cannot write, so a major version's tag is enough.
        "*": ref-pin
