"""What several pages share. Nothing here imports a page's own package, or the frame around the pages."""
