"""The elastic analysis: a linear finite-element model of the whole building."""
