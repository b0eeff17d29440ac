"""A table whose columns have their roles, to tasks."""
