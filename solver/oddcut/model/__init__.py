"""The solver's model: arrays, and the lists that users see of them."""
