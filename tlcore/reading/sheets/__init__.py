"""Bytes to sheets of rows."""
