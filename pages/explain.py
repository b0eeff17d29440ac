"""Blocks, save time and the two radii, on the example in the paper's Fig. 2."""

import streamlit as st

from tlcore.ui import example, navigation

navigation.enter()

st.subheader("How to read a layout", anchor=False)
example.draw()
