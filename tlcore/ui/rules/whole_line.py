"""Rules that hold for every machine."""

import streamlit as st

from tlcore.tasks import MAX_TASKS
from tlcore.ui import widgets


def draw() -> None:
    st.toggle(
        "A task must finish before its successors start, so they never share a block",
        help="Strict precedence. Without it, a hole may be drilled and tapped in the same stroke.",
        **widgets.setting("strict_precedence", "strict precedence"),
    )
    cap, block, machine = st.columns(3)
    clearable = widgets.setting("max_blocks_per_machine", "most blocks on one machine")
    clearable["value"] = None  # only a field with no default can be emptied
    cap.number_input(
        "Most blocks on one machine",
        1,
        MAX_TASKS,
        placeholder="No limit",
        help="How many heads a machine can carry.",
        **clearable,
    )
    with block:
        widgets.time_setting("block_overhead", "Overhead per block", "Time to bring each head to the part.")
    with machine:
        widgets.time_setting(
            "machine_overhead",
            "Overhead per machine",
            "Time to move, locate and clamp the part, once a cycle.",
        )
