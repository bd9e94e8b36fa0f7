"""A large matching with side rows and extra columns: price the rows out, and search the core."""
