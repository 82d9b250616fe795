"""The notation: text to syntax trees to the engine's terms, and back."""
