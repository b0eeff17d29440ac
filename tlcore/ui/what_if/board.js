// Draws the board that board.py describes. Python judges every move; users' text only goes in as text nodes.

const LEGAL = 0, HERE = 1, ORDER = 2; // as in Verdict
const ZERO = "0".charCodeAt(0);

function element(className, ...children) {
  const node = document.createElement("div");
  node.className = className;
  node.append(...children);
  return node;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const board = parentElement.querySelector(".board");
  const hint = parentElement.querySelector(".hint");
  const targets = []; // in the order of the line, as in Targets.all
  let held = null;

  const verdict = (task, index) => (task.verdicts[index - task.first]?.charCodeAt(0) ?? ZERO + ORDER) - ZERO;

  function hold(task, chip) {
    held = task;
    board.querySelector(".held")?.classList.remove("held");
    chip?.classList.add("held");
    board.classList.toggle("holding", Boolean(task));
    targets.forEach((target, index) => {
      const code = task && verdict(task, index);
      target.dataset.verdict = !task || code === HERE ? "" : code === LEGAL ? "legal" : "illegal";
    });
    point(null);
  }

  function point(index) {
    board.querySelector(".over")?.classList.remove("over");
    hint.classList.toggle("fault", !held && Boolean(data.fault));
    if (!held) {
      hint.textContent = data.fault || "Drag a task to a head, or to a gap for a new head. Or click it, then click its new place.";
    } else if (index === null) {
      const fits = held.verdicts.includes(LEGAL) ? "fits in the green places" : "fits nowhere else";
      hint.textContent = `${held.label} ${fits}. You may drop it anywhere to see what breaks.`;
    } else {
      targets[index].classList.add("over");
      hint.textContent = `${held.label} → ${data.targets[index]}: ${data.words[verdict(held, index)]}`;
    }
  }

  function drop(index) {
    const task = held;
    hold(null);
    if (task && verdict(task, index) !== HERE) {
      setTriggerValue("move", { task: task.id, target: index, stamp: data.stamp });
    }
  }

  function target(node) {
    const index = targets.push(node) - 1;
    node.dataset.target = data.targets[index];
    node.onmouseenter = () => held && point(index);
    node.ondragenter = node.ondragover = (event) => {
      if (!held) return;
      event.preventDefault();
      point(index);
    };
    node.onclick = node.ondrop = (event) => {
      event.preventDefault();
      drop(index);
    };
    return node;
  }

  function drawTask(task) {
    const chip = element(`task ${task.marks.join(" ")}`, element("label", task.label), element("time", task.time));
    chip.dataset.task = task.id;
    chip.title = task.title;
    chip.draggable = true;
    chip.ondragstart = (event) => {
      event.dataTransfer.setData("text/plain", task.id);
      hold(task, chip);
    };
    chip.ondragend = () => hold(null);
    chip.onclick = (event) => {
      if (held) return; // the block around it takes the click
      event.stopPropagation();
      hold(task, chip);
    };
    return chip;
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
    const name = (block) => (block.name ? [element("name", block.name)] : []);
    const drawBlock = (block) => target(element(block.broken ? "block broken" : "block", ...name(block), ...block.tasks.map(drawTask)));
    const steps = machine.blocks.map((block) => element("step", gap(), drawBlock(block)));
    const caption = element("caption", ...machine.caption.map((line) => element("", line)), ...drawCopies(machine, index + 1));
    return element(machine.flagged ? "machine flagged" : "machine", caption, element("blocks", ...steps, gap()));
  }

  for (const [name, colour] of Object.entries(data.colours)) {
    for (const node of [hint, board]) node.style.setProperty(`--${name}`, colour);
  }
  const opening = !board.hasChildNodes();
  board.replaceChildren(...data.machines.map(drawMachine));
  hold(null);
  const flagged = opening && board.querySelector(".flagged"); // on a long line, start where it matters
  if (flagged) board.scrollTop = flagged.offsetTop - (board.clientHeight - flagged.offsetHeight) / 2;

  const letGo = (event) => event.key === "Escape" && hold(null);
  document.addEventListener("keydown", letGo);
  return () => document.removeEventListener("keydown", letGo);
}
