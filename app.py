"""Transfer Line Designer. Start it with `streamlit run app.py`."""

import streamlit as st

from tlcore.ui import splash, start

if __name__ == "__main__":  # each page run
    splash.while_loading("tlcore.ui.navigation", "pandas")
    from tlcore.ui.navigation import run

    run()
else:  # once, as Streamlit starts the server
    app = st.App(__file__, lifespan=start.announced)
