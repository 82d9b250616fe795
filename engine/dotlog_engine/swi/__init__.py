"""The SWI-Prolog host."""
