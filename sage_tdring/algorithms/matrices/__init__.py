"""Conjugacy of any matrices, and lattices of higher rank."""
