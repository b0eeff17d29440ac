"""The project file, its migrations, and work kept on disk."""
