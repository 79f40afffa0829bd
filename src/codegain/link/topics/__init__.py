"""The keys of a budget and their rules, one subject in each file."""
