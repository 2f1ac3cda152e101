"""What people call: the command line, the Blender extension and the IfcPatch recipe. Private."""
