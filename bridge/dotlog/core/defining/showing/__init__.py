"""Shows a defined calculus as its file wrote it, in its own notation."""
