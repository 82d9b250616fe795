"""The miniKanren host."""
