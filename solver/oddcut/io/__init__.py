"""Reading and writing: models, points and what Python callers hand over."""
