"""Pieli in Blender.

`extension` runs inside Blender and imports only Blender's own modules. It starts `job.py` in another
process, with its own copy of Pieli and of the libraries, so nothing shadows those of other extensions.
"""
