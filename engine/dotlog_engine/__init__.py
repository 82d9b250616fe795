"""A rule engine with two hosts. It is internal to dotlog and knows nothing of DOT."""
