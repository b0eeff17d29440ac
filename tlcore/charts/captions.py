"""The words on either side of each machine in the layout chart."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tlcore.charts import style
from tlcore.charts.scene import Scene
from tlcore.model.evaluation import MachineReport
from tlcore.model.quantities import show_radius, show_time
from tlcore.model.robustness import NORM_SYMBOLS

_MACHINE_FAULTS = {"machines": "one machine too many", "block_count": "too many blocks"}


class Line(NamedTuple):
    text: str
    bold: bool = False
    alert: bool = False


def is_flagged(scene: Scene, machine: MachineReport) -> bool:
    """Whether this is a machine to look at first."""
    if scene.delayed:
        return machine.idle <= 0
    return machine.idle < 0 or machine.number in scene.binding[scene.norm]


def name_lines(scene: Scene, machine: MachineReport) -> list[Line]:
    flagged = is_flagged(scene, machine)
    load = f"load {scene.time_text(machine.load)}" if machine.blocks else "not used"
    return [Line(f"Machine {machine.number}", True, flagged), Line(load, alert=flagged)]


def verdict_lines(scene: Scene, machine: MachineReport) -> list[Line]:
    faults = [
        Line(_MACHINE_FAULTS[violation.kind], True, True)
        for violation in scene.evaluation.violations
        if violation.machine == machine.number and violation.kind in _MACHINE_FAULTS
    ]
    if machine.idle < 0:
        return [Line(f"overruns by {show_time(-machine.idle, scene.unit, 'up')}", True, True), *faults[:1]]
    if faults or not machine.blocks:
        return faults
    if scene.delayed:
        spare = f"{show_time(machine.idle, scene.unit, 'down')} to spare"
        return [Line(spare) if machine.idle else Line("◀ at the limit", True, True)]
    if machine.radius("l1") == math.inf:
        return [Line("no uncertain task")]
    return [_radius_line(scene, machine, norm) for norm in scene.norms]


def _radius_line(scene: Scene, machine: MachineReport, norm: str) -> Line:
    binds = machine.number in scene.binding[norm]
    radius = show_radius(machine.radius(norm) or 0, norm, scene.unit)
    figure = f"{NORM_SYMBOLS[norm]}{' ' if scene.unit else ' = '}{radius}"
    return Line(f"{figure} ◀ binding" if binds else figure, norm == scene.norm, binds)


def markup(lines: Sequence[Line]) -> str:
    return "<br>".join(map(_markup, lines))


def _markup(line: Line) -> str:
    text = f"<b>{style.plain(line.text)}</b>" if line.bold else style.plain(line.text)
    return style.coloured(text, style.BINDING) if line.alert else text


def margin(captions: Sequence[Sequence[Line]]) -> int:
    """Pixels for the widest line, in bold."""
    widest = max((style.text_width(line.text) for lines in captions for line in lines), default=0)
    return max(100, math.ceil(widest * 1.1) + 22)
