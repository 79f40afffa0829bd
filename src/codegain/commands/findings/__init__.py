"""The results of a check as JUnit XML, an errata page and an HTML page."""
