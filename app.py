"""Transfer Line Designer. Start it with `streamlit run app.py`."""

from tlcore.ui import splash

splash.while_loading("tlcore.ui.navigation", "pandas")

from tlcore.ui.navigation import run  # noqa: E402

run()
