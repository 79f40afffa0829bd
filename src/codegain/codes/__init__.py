"""Fields, constructions, encoders, weight and distance spectra."""
