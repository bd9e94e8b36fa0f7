"""The paper's own algorithms and constructions, which the everyday methods do not need."""
