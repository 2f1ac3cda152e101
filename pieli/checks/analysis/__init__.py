"""From loads to the forces in each member, by statics and by an elastic analysis of each building."""
