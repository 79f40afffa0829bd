"""Claims and verdicts; published tables and figures reproduced."""
