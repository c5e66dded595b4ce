"""Telling piles and caps from everything else that is drawn or modelled."""
