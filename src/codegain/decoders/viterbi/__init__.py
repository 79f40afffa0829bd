"""The Viterbi decoder: a vector kernel, its plain reference, and streams."""
