"""The dashboard's state and shared widgets."""
