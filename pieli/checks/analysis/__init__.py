"""From loads to the forces in each member."""
