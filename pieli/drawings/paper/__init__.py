"""The drawing kit: shapes, views, labels, dimensions and tables, with no knowledge of concrete."""
