"""Each browser has an unguessable key, which names its files."""

import re
import secrets

_KEY = re.compile(r"[0-9a-f]{32}")


def new_key() -> str:
    return secrets.token_hex(16)


def is_key(text: object) -> bool:
    """Keys come back from the browser, and become file names."""
    return isinstance(text, str) and _KEY.fullmatch(text) is not None
