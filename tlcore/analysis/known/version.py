"""The version of the search: a digest of every source file that has a part in a proof.

A fault in any of them may have left a false proof in a saved file. Whatever mends it changes the digest, so
nobody has to remember to raise a number.
"""

import hashlib
from pathlib import Path

_PROVING = ("model", "solvers", "analysis/known")


def digest(package: Path) -> str:
    """The same in a checkout and in a wheel, on any system."""
    paths = (path for folder in _PROVING for path in (package / folder).rglob("[!.]*.py"))
    sources = {path.relative_to(package).as_posix(): path.read_bytes() for path in paths}
    whole = hashlib.sha256()
    for name, source in sorted(sources.items()):
        whole.update(name.encode() + b"\0" + source.replace(b"\r\n", b"\n") + b"\0")
    return whole.hexdigest()[:12]


# Read on import. Read later, it could be that of an update which this process is not running.
SEARCH_VERSION = digest(Path(__file__).parents[2])
