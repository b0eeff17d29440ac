"""Transfer Line Designer. Start it with `streamlit run app.py`."""

from tlcore.ui.navigation import run

run()
