"""Surveys: invariants of many rings, computed in order and kept in a file."""
