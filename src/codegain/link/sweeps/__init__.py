"""A budget as one input, or two, runs over numbers or words."""
