"""Weight distributions of binary linear codes, by enumeration."""
