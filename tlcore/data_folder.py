"""The folder for all that the program keeps on disk: saved work, and the log."""

import os
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    return Path(os.environ.get("TLCORE_DATA_DIR") or user_data_path("transfer-line-designer", False))
