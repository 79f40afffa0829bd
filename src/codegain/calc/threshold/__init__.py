"""Threshold-decoded schemes, and the measurements that Neuman and Lumb made on them."""
