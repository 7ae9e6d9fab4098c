"""What proposes new links: a quick greedy choice, and the plan of least cost."""
