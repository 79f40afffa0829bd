"""The answers: schemes, error rates, required Eb/N0 and the catalogue of quantities."""
