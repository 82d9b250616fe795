"""Environments and results: plain data that knows no renderer and no solver."""
