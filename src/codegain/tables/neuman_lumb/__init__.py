"""The figures of Neuman and Lumb (1968), redrawn."""
