"""Link budgets: lines, tolerances, margins, solving."""
