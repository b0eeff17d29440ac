"""A sheet to a table with headings."""
