"""The searches for the terms of a type, and how what they find is written."""
