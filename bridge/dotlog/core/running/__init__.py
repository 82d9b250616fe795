"""Running rules on the engine: which files, on which host, and with what options."""
