"""The sections of Ott files, and the syntax that they declare together."""
