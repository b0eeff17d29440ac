// Draws the board that board.py describes. Python judges every move; users' text only goes in as text nodes.
// A piece is what can be picked up: a task, or a whole head.

const LEGAL = 0, HERE = 1, ORDER = 2; // as in Verdict
const ZERO = "0".charCodeAt(0);
const HOW = "Drag a task or a head to its new place, or click one and then the other. Keys: Tab, arrows and Enter.";

function element(className, ...children) {
  const node = document.createElement("div");
  node.className = className;
  node.append(...children);
  return node;
}

// Left and right go to the next of the nodes, up and down to the first of the next machine.
function neighbour(nodes, node, key) {
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -1, ArrowDown: 1 }[key];
  if (!step) return null;
  if (key === "ArrowLeft" || key === "ArrowRight") return nodes[nodes.indexOf(node) + step] ?? node;
  const machines = [...new Set(nodes.map((each) => each.closest(".machine")))];
  const next = machines[machines.indexOf(node.closest(".machine")) + step];
  return nodes.find((each) => next?.contains(each)) ?? node;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const board = parentElement.querySelector(".board");
  const hint = parentElement.querySelector(".hint");
  const targets = []; // in the order of the line, as in Targets.all
  const pieces = new Map(); // by their nodes
  let held = null, pointed = null;

  const verdict = (piece, index) => (piece.verdicts[index - piece.first]?.charCodeAt(0) ?? ZERO + ORDER) - ZERO;

  function hold(node) {
    held = pieces.get(node);
    board.querySelector(".held")?.classList.remove("held");
    node?.closest(".task, .block").classList.add("held");
    board.classList.toggle("holding", Boolean(held));
    targets.forEach((target, index) => {
      const code = held && verdict(held, index);
      target.dataset.verdict = !held || code === HERE ? "" : code === LEGAL ? "legal" : "illegal";
    });
    point(null);
  }

  function point(target) {
    pointed?.classList.remove("over");
    pointed = target;
    hint.classList.toggle("fault", !held && Boolean(data.fault));
    if (!held) {
      hint.textContent = data.fault || HOW;
    } else if (!target) {
      const fits = held.verdicts.includes(LEGAL) ? "fits in the green places" : "fits nowhere else";
      hint.textContent = `${held.label} ${fits}. You may drop it anywhere to see what breaks.`;
    } else {
      target.classList.add("over");
      hint.textContent = `${held.label} → ${target.dataset.target}: ${data.words[verdict(held, targets.indexOf(target))]}`;
    }
  }

  function drop(target) {
    const piece = held, index = targets.indexOf(target);
    hold(null);
    if (piece && target && verdict(piece, index) !== HERE) {
      setTriggerValue("move", { tasks: piece.tasks, target: index, stamp: data.stamp });
    }
  }

  function onKey(event) {
    const node = event.target, choosing = event.key === "Enter" || event.key === " ";
    if (choosing && held) drop(pointed);
    else if (choosing) hold(node);
    else {
      const from = held ? pointed ?? node.closest(".block") : node;
      const next = neighbour(held ? targets : [...board.querySelectorAll("[draggable]")], from, event.key);
      if (!next) return;
      if (held) point(next);
      else next.focus({ preventScroll: true });
      next.scrollIntoView({ block: "nearest" });
    }
    event.preventDefault();
  }

  // Only one piece is a stop for Tab, so that it leaves a board of any size at once.
  function makeStop(node) {
    board.querySelector('[tabindex="0"]')?.setAttribute("tabindex", -1);
    node?.setAttribute("tabindex", 0);
  }

  function movable(node, piece) {
    pieces.set(node, piece);
    Object.assign(node, { draggable: true, tabIndex: -1, role: "button", ariaLabel: piece.label, onkeydown: onKey });
    node.onfocus = () => makeStop(node);
    node.ondragstart = (event) => {
      event.dataTransfer.setData("text/plain", piece.label);
      event.dataTransfer.setDragImage(node.closest(".task, .block"), event.offsetX, event.offsetY);
      hold(node);
    };
    node.ondragend = () => hold(null);
    node.onclick = (event) => {
      if (held) return; // the block around it takes the click
      event.stopPropagation();
      hold(node);
    };
    return node;
  }

  function target(node) {
    node.dataset.target = data.targets[targets.push(node) - 1];
    node.onmousemove = () => held && pointed !== node && point(node); // not on entering, as keys scroll under the mouse
    node.ondragenter = node.ondragover = (event) => {
      if (!held) return;
      event.preventDefault();
      point(node);
    };
    node.onclick = node.ondrop = (event) => {
      event.preventDefault();
      drop(node);
    };
    return node;
  }

  function drawTask(task) {
    const chip = element(`task ${task.marks.join(" ")}`, element("label", task.label), element("time", task.time));
    chip.dataset.task = task.id;
    chip.title = task.title;
    return movable(chip, { ...task, tasks: [task.id] });
  }

  function drawBlock(block) {
    const grip = element("name", element("grip"), element("label", block.name));
    const tasks = block.tasks.map((task) => task.id);
    grip.dataset.head = tasks[0];
    grip.title = `${block.name}\nDrag here to move the whole head.`;
    movable(grip, { ...block.tasks[0], ...block, tasks }); // a head of one task has that task's verdicts
    return target(element(block.broken ? "block broken" : "block", grip, ...block.tasks.map(drawTask)));
  }

  function drawCopies(machine, number) {
    if (!machine.copies || Math.max(machine.copies, data.mostCopies) === 1) return [];
    const step = (sign, words, copies, allowed) => {
      const button = Object.assign(document.createElement("button"), { textContent: sign, disabled: !allowed });
      button.title = `${words} of machine ${number}`;
      button.setAttribute("aria-label", button.title);
      button.onclick = () => setTriggerValue("copies", { machine: number, copies, stamp: data.stamp });
      return button;
    };
    const fewer = step("−", "Remove a copy", machine.copies - 1, machine.copies > 1);
    const more = step("+", "Add a copy", machine.copies + 1, machine.copies < data.mostCopies);
    return [element("copies", fewer, machine.copies === 1 ? "1 copy" : `${machine.copies} copies`, more)];
  }

  function drawMachine(machine, index) {
    const gap = () => target(element("gap", "+"));
    const steps = machine.blocks.map((block) => element("step", gap(), drawBlock(block)));
    const caption = element("caption", ...machine.caption.map((line) => element("", line)), ...drawCopies(machine, index + 1));
    return element(machine.flagged ? "machine flagged" : "machine", caption, element("blocks", ...steps, gap()));
  }

  for (const [name, colour] of Object.entries(data.colours)) {
    for (const node of [hint, board]) node.style.setProperty(`--${name}`, colour);
  }
  const opening = !board.hasChildNodes();
  const focused = board.querySelector("[draggable]:focus");
  board.replaceChildren(...data.machines.map(drawMachine));
  hold(null);
  const flagged = board.querySelector(".flagged"); // on a long line, start where it matters
  if (opening && flagged) board.scrollTop = flagged.offsetTop - (board.clientHeight - flagged.offsetHeight) / 2;
  const last = focused?.dataset.task ?? focused?.dataset.head;
  const stop = [...pieces.keys()].find((node) => last && node.dataset.task === last);
  makeStop(stop ?? flagged?.querySelector(".name") ?? board.querySelector(".name"));
  stop?.focus({ preventScroll: true });

  const letGo = (event) => event.key === "Escape" && hold(null);
  document.addEventListener("keydown", letGo);
  return () => document.removeEventListener("keydown", letGo);
}
