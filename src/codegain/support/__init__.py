"""What every layer shares: errors, parsing, files, progress, results and reports."""
