"""A user's error-rate curve against theory: the verdict on each point, and the likely slip."""
