// Streamlit fades a chart during a slow rerun, and makes it anew when its figure changes.
// A running chart would blink at both, so it stays opaque, and a copy of it stands in until the next is drawn.
for (const box of document.querySelectorAll(".st-key-running_chart:not([data-steady])")) {
  box.dataset.steady = "true";
  box.style.position = "relative";
  let copy = null;
  const hold = () => {
    const holder = box.querySelector(":scope.st-key-running_chart > .stElementContainer");
    if (!holder) return copy?.remove(); // the search has ended
    holder.style.opacity = 1;
    const plot = holder.querySelector(".js-plotly-plot");
    if (plot?.querySelector(".subplot")) {
      copy?.remove();
      copy = plot.cloneNode(true);
      Object.assign(copy.style, { position: "absolute", top: 0, left: 0, pointerEvents: "none" });
    } else if (copy && !copy.parentNode) {
      box.append(copy);
    }
  };
  new MutationObserver(hold).observe(box, { childList: true, subtree: true });
  hold();
}
