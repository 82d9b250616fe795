"""Limits on input, well above real use. Past them dotlog refuses at once."""

MAX_CHARACTERS = 2_000_000
MAX_NESTING = 20_000
MAX_EXPANDED_NODES = 2_000_000
# A saved result spells out every step, so it may be far larger than its query.
MAX_RESULT_BYTES = 500_000_000
