// Draws the tables that sheet.py describes, and reports edits. Users' text only goes in as text nodes.
// Elements are updated in place, so that an answer from the server never wipes what is being typed.

const HINT = "Choose a column's role above it. Untick a row to leave it out. Click a cell to mend it.";

function child(parent, index, tag, prepare = () => {}) {
  if (!parent.children[index]) prepare(parent.appendChild(document.createElement(tag)));
  return parent.children[index];
}

function trim(parent, length) {
  while (parent.children.length > length) parent.lastChild.remove();
}

function write(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".sheets");
  const hint = parentElement.querySelector(".hint");
  if (root.state?.stamp !== data.stamp) {
    root.replaceChildren();
    root.state = { stamp: data.stamp, waiting: [], number: 0, firstFault: null };
  }
  const state = root.state;
  state.waiting = state.waiting.filter((edit) => edit.number > data.taken);
  state.send = (edit) => {
    state.number = Math.max(state.number, data.taken) + 1;
    state.waiting.push({ ...edit, number: state.number, stamp: data.stamp });
    setTriggerValue("edits", [...state.waiting]);
  };
  if (state.waiting.length) return; // these data are older than what is on the screen

  function drawHead(head, column) {
    const { letter, label, role, result, why } = column;
    head.className = role === "ignore" ? "unused" : "";
    head.dataset.words = why || result || "";
    const select = child(head, 0, "select", (node) => {
      node.append(...data.roles.map(([value, words]) => new Option(words, value)));
      node.onchange = () => state.send({ label: node.label, role: node.value });
    });
    Object.assign(select, { label, hidden: !role, ariaLabel: `Role of ${label}` });
    if (select.value !== role) select.value = role;
    write(child(head, 1, "div"), result ? `${letter} · ${result}` : letter);
  }

  function prepareCell(cell) {
    Object.assign(cell, { contentEditable: "plaintext-only", spellcheck: false });
    cell.onfocus = () => {
      cell.before = cell.textContent;
      cell.editing = cell.address;
      getSelection().selectAllChildren(cell);
    };
    cell.onblur = () => {
      if (cell.textContent !== cell.before) state.send({ ...cell.editing, text: cell.textContent });
      cell.editing = null;
      cell.scrollLeft = 0;
    };
    cell.onkeydown = (event) => {
      event.stopPropagation(); // the page has shortcuts of its own
      if (event.key === "Escape") cell.textContent = cell.before;
      if (event.key === "Escape" || (event.key === "Enter" && !event.isComposing)) {
        event.preventDefault();
        cell.blur();
        getSelection().removeAllRanges();
      }
    };
  }

  function mark(node, found, usual = "") {
    const [kind, words] = found ?? [usual, ""];
    if (node.className !== kind) node.className = kind;
    if ((node.dataset.words ?? "") !== words) node.dataset.words = words;
  }

  function drawRow(line, row, table) {
    line.className = row.heading ? "heading" : row.used === false ? "out" : "";
    line.dataset.words = row.why ? `Row ${row.number}: ${row.why}` : "";
    const start = child(line, 0, "th");
    const label = child(start, 0, "label");
    const tick = child(label, 0, "input", (node) => (node.type = "checkbox"));
    Object.assign(tick, { checked: Boolean(row.used), disabled: !("used" in row), ariaLabel: `Read row ${row.number}` });
    tick.onchange = () => state.send({ row: row.number, used: tick.checked });
    write(child(label, 1, "span"), String(row.number));
    mark(start, table.marks[`${row.number} `]);
    table.columns.forEach(({ role }, column) => {
      const cell = child(line, column + 1, "td", prepareCell);
      cell.address = { table: table.name, row: row.number, column };
      if (!cell.editing) write(cell, row.cells[column] ?? "");
      mark(cell, table.marks[`${row.number} ${column}`], role === "ignore" ? "unused" : "");
    });
    trim(line, table.columns.length + 1);
  }

  data.tables.forEach((table, index) => {
    const section = child(root, index, "section");
    write(child(section, 0, "p"), table.caption);
    const frame = child(section, 1, "div", (node) => (node.className = "frame"));
    const grid = child(frame, 0, "table");
    const heads = child(child(grid, 0, "thead"), 0, "tr");
    child(heads, 0, "th");
    table.columns.forEach((column, at) => drawHead(child(heads, at + 1, "th"), column));
    trim(heads, table.columns.length + 1);
    const body = child(grid, 1, "tbody");
    const lines = [...body.children];
    table.rows.forEach((row, at) => drawRow(lines[at] ?? body.appendChild(document.createElement("tr")), row, table));
    trim(body, table.rows.length);
    write(child(frame, 1, "p"), table.more);
  });
  trim(root, data.tables.length);

  const explain = ({ target }) => write(hint, target.closest('[data-words]:not([data-words=""])')?.dataset.words ?? HINT);
  root.onmouseover = explain;
  root.onmouseleave = () => write(hint, HINT);
  write(hint, HINT);

  const fault = root.querySelector(".fault");
  if (fault && fault !== state.firstFault) {
    const frame = fault.closest(".frame");
    frame.scrollTo(fault.offsetLeft - frame.clientWidth / 2, fault.offsetTop - frame.clientHeight / 2);
  }
  state.firstFault = fault;
}
