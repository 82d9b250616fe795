"""What a language needs to serve an editor."""
