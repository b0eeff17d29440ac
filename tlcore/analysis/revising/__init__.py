"""Taking in a sheet: as a new part, or as a revision of one."""
