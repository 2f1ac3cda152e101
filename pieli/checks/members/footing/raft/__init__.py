"""Rafts: plates on the ground or on piles, under many walls and columns."""
