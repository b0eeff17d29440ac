"""`tlcore app`: the dashboard, from any folder."""

from argparse import Namespace

from streamlit.web.cli import main as streamlit

from tlcore.cli import console
from tlcore.storage.samples import app_folder

# Also in config.toml, but there a STREAMLIT_… variable left over from other work would override them.
_PRIVATE = (
    "--server.address=localhost",
    "--browser.gatherUsageStats=false",
    "--server.showEmailPrompt=false",
)


def run(arguments: Namespace) -> int:
    streamlit(["run", str(app_folder() / "app.py"), *_PRIVATE, *arguments.others], prog_name="streamlit")
    return console.DONE
