"""What is open, selected and stepped to. Plain Python, no widgets. Internal."""
