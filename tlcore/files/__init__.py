"""Reading and writing files: task lists, projects, the autosave store and exports."""
