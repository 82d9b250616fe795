"""Contexts and questions as the engine holds them, and the way back to the notation."""
