"""Error packets: error rates too low to count, from noise that is likely to cause errors.

Neuman and Lumb (1968, Appendix E) decode blocks with a chosen number of channel errors and weight
the results by the probability of that number. ``engine`` does so for any decoder.
"""
