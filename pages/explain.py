"""The ideas behind every figure, worked on three small examples."""

import streamlit as st

from tlcore.ui import example, navigation

navigation.enter()

st.subheader("How to read a layout", anchor=False)
example.draw()
st.subheader("Real parts", anchor=False)
example.draw_real_part()
st.subheader("Real machines", anchor=False)
example.draw_real_machines()
st.subheader("How the best layout is found", anchor=False)
example.draw_search()
