"""Where a craft is over time, as a site on the ground sees it."""
