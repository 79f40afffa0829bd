"""Low-density parity-check codes: their graphs, their encoder and the standard ones."""
