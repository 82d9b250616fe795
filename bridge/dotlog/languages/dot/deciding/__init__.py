"""Decides one judgement, and says why it fails."""
