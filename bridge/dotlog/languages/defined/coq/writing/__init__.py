"""The text of Definitions.v."""
