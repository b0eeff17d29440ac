"""`tlcore app`: the dashboard, from any folder."""

from argparse import Namespace

import click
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
    options = [*_PRIVATE, *arguments.others]
    try:
        streamlit(
            ["run", str(app_folder() / "app.py"), *options], prog_name="streamlit", standalone_mode=False
        )
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except click.Abort:  # Ctrl-C, which is how it is meant to end
        pass
    return console.DONE
