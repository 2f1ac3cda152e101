"""IfcPatch recipes. IfcPatch loads them by file name from this folder."""
