"""Decoders that search the code tree: Fano's, the stack, and Ng's."""
