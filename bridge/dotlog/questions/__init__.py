"""Puts each kind of question to the engine, and keeps its budget."""
