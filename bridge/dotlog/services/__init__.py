"""The work: answering, verifying, fuzzing, translating and rendering."""
