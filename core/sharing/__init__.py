"""Sharing a cap's loads among its piles."""
