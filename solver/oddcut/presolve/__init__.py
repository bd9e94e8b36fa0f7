"""Restates a model in a simpler form, with a proof of each change, and finds its backdoors."""
