"""Runs the dashboard without a browser."""

from pathlib import Path

from streamlit.testing.v1 import AppTest

from tlcore.storage.parts import Parts
from tlcore.storage.places import new_key
from tlcore.ui.desk import Desk
from tlcore.ui.tab import Tab

APP = Path(__file__).parents[2] / "app.py"
PATIENCE = 120


def open_app(project=None, page=None, key=None):
    """The app on that page, with that project or else the opening sample, once it is at rest.

    Each call is a server of its own. With the same `key` it serves the same browser.
    """
    app = AppTest.from_file(str(APP), default_timeout=PATIENCE)
    desk = Desk(Parts(key or new_key()))
    if project:
        desk.add(project)
    app.session_state["tab"] = Tab(desk)
    if page:
        app.switch_page(f"pages/{page}.py")
    return settle(app)


def arrive(**query):
    """The app for a browser with no cookie, at an address with these parameters."""
    app = AppTest.from_file(str(APP), default_timeout=PATIENCE)
    app.query_params.update(query)
    return settle(app)


def settle(app):
    """Run the page, and again after each job that it starts."""
    app.run()
    while any(button.label == "Stop" for button in app.button):
        for job in workspace(app).jobs.values():
            job.wait(PATIENCE)
            assert not job.running
        app.run()
    assert not app.exception
    return app


def workspace(app):
    return app.session_state["tab"].workspace


def words(app):
    """All that the page says, without Markdown's escapes and emphasis."""
    kinds = (
        "title",
        "header",
        "subheader",
        "markdown",
        "caption",
        "text",
        "info",
        "success",
        "warning",
        "error",
    )
    parts = [element.value for kind in kinds for element in getattr(app, kind)]
    parts += [f"{metric.label} {metric.value}" for metric in app.metric]
    return "\n".join(parts).replace("**", "").replace("\\", "").replace("\u2060", "").replace("\xa0", " ")


def project_of(app):
    return workspace(app).project


def field(app, name):
    """The input of that name, whose key changes when undo or a load changes its value."""
    widgets = (*app.number_input, *app.selectbox, *app.text_input, *app.toggle, *app.checkbox, *app.radio)
    (found,) = (widget for widget in widgets if (widget.key or "").split("~")[0] == name)
    return found


def press(app, label):
    """The one button whose label starts like this."""
    (button,) = (button for button in app.button if button.label.replace("\\", "").startswith(label))
    button.click()
    return settle(app)


def press_key(app, key):
    app.button(key=key).click()
    return settle(app)


def upload(app, name, data, box="upload"):
    (uploader,) = (uploader for uploader in app.file_uploader if uploader.key.startswith(box))
    uploader.set_value((name, data, "application/octet-stream"))
    return settle(app)


def set_up(app, cycle_time=60, max_tasks_per_block=2, **settings):
    """Answer the step that follows the upload of a task list."""
    for name, value in {
        "cycle_time": cycle_time,
        "max_tasks_per_block": max_tasks_per_block,
        **settings,
    }.items():
        field(app, f"new_{name}").set_value(value)
    return press_key(app, "set_up")
