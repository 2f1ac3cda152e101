"""DXF sheets, and PDF and SVG from those sheets. Private."""
