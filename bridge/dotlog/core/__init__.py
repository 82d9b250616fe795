"""What every language stands on. Nothing here knows a syntax."""
