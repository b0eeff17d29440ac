"""Where the pages are. File names are their addresses."""


def path(page: str) -> str:
    return f"pages/{page}.py"
