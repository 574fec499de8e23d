"""Conjugacy of any matrices, and lattices of higher rank.

Read ``_problem`` and ``_conjugacy`` first for conjugacy in GL and SL, ``_wall`` for Sp, ``_shift`` for shift
equivalence, and ``_genera`` for the lists of classes.
"""
