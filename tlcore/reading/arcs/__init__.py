"""The order of the tasks, wherever it is written."""
