"""Many queries at once: batch lines and YAML specs."""
