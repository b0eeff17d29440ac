"""Data in, Plotly figure out. Every figure suits both a light and a dark page."""
