"""Capacity from field tests, for any norm: each function takes the norm's factors and clause as arguments."""
