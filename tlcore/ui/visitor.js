/* The browser's side of visitor.py. It is called again whenever the page, the part or the session changes. */
function ({ cookie, part, tab }) {
  const DOUBLE_CLICK = 600; // ms
  const known = (window.transferLineDesigner ??= {});
  const app = document.querySelector("[data-testid=stApp]");

  // Streamlit's own way to set the address would trap the Back button.
  const setAddress = (more) => {
    const query = new URLSearchParams({ part: known.part, ...more });
    history.replaceState({}, "", `${location.pathname}?${query}`);
  };

  // Streamlit answers a change of history with a page run, and sends the address along.
  const catchUp = () => {
    if (document.hidden || app.dataset.testConnectionState !== "CONNECTED") return;
    setAddress({ was: known.tab });
    dispatchEvent(new PopStateEvent("popstate"));
    setAddress();
  };

  // By then the button is about another part.
  const dropSecondClick = (click) => {
    if (!click.target.closest(".st-key-delete_part, .st-key-duplicate_part")) return;
    if (click.detail > 1 || known.clicked + DOUBLE_CLICK > click.timeStamp) click.stopPropagation();
    known.clicked = click.timeStamp;
  };

  if (!known.tab) {
    new MutationObserver(catchUp).observe(app, { attributeFilter: ["data-test-connection-state"] });
    document.addEventListener("visibilitychange", catchUp);
    addEventListener("click", dropSecondClick, true);
  }
  // Only once: the owner's link may have been opened in another tab since.
  if (known.cookie !== cookie) document.cookie = cookie;
  Object.assign(known, { cookie, part, tab });
  setAddress();
}
