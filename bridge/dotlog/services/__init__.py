"""What is done alike for every language."""
