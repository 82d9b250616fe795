"""Has the project's own compiler check the edits that dotlog proposes."""
