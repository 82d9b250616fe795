"""The public API. `dotlog`, `dotlog.syntax` and `dotlog.relations` give its names."""
