"""The actions on a building."""
