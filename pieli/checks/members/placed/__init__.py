"""The verdict on bars that a model already has.

The bars are measured where they cross the sections that matter, and what is measured goes through the
checks that a design goes through.
"""
