"""Matched studies: from a table of subjects to a match, its balance and its proof.

The model of a design is built in `oddcheck.study`, so that the checker can build it again.
"""
