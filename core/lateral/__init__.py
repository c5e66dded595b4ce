"""Piles under horizontal load and moment."""
