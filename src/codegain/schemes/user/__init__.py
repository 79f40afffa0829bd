"""Any code with a decoder that the user wrote in Python."""
