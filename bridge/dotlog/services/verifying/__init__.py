"""Re-checks saved results."""
