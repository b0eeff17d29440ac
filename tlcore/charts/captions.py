"""The words on either side of each machine in the layout chart."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tlcore.charts import style
from tlcore.charts.scene import Scene
from tlcore.model.evaluation import MachineReport
from tlcore.model.quantities import show_time
from tlcore.model.summary import margin_text

_MACHINE_FAULTS = {"machines": "one machine too many", "block_count": "too many heads"}


class Caption(NamedTuple):
    text: str
    bold: bool = False
    alert: bool = False


def is_flagged(scene: Scene, machine: MachineReport) -> bool:
    """Whether this is a machine to look at first."""
    if scene.delayed:
        return machine.idle <= 0
    return machine.idle < 0 or machine.number in scene.binding[scene.norm]


def name_lines(scene: Scene, machine: MachineReport) -> list[Caption]:
    flagged = is_flagged(scene, machine)
    load = f"load {scene.time_text(machine.load)}" if machine.blocks else "not used"
    return [Caption(f"Machine {machine.number}", True, flagged), Caption(load, alert=flagged)]


def verdict_lines(scene: Scene, machine: MachineReport) -> list[Caption]:
    faults = [
        Caption(_MACHINE_FAULTS[violation.kind], True, True)
        for violation in scene.evaluation.violations
        if violation.machine == machine.number and violation.kind in _MACHINE_FAULTS
    ]
    if machine.idle < 0:
        return [Caption(f"overruns by {show_time(-machine.idle, scene.unit, 'up')}", True, True), *faults[:1]]
    if faults or not machine.blocks:
        return faults
    if scene.delayed:
        spare = f"{show_time(machine.idle, scene.unit, 'down')} to spare"
        return [Caption(spare) if machine.idle else Caption("◀ at the limit", True, True)]
    if machine.radius("l1") == math.inf:
        return [Caption("no uncertain task")]
    if len(scene.norms) > 1:
        return [_radius_line(scene, machine, norm) for norm in scene.norms]
    binds = machine.number in scene.binding[scene.norm]
    return [
        Caption(_margin(scene, machine, scene.norm), True, binds),
        *[Caption("◀ gives way first", alert=True)] * binds,
    ]


def _radius_line(scene: Scene, machine: MachineReport, norm: str) -> Caption:
    binds, figure = machine.number in scene.binding[norm], _margin(scene, machine, norm)
    return Caption(f"{figure} ◀ gives way" if binds else figure, norm == scene.norm, binds)


def _margin(scene: Scene, machine: MachineReport, norm: str) -> str:
    return margin_text(machine.radius(norm) or 0, norm, scene.unit)


def markup(lines: Sequence[Caption]) -> str:
    return "<br>".join(map(_markup, lines))


def _markup(line: Caption) -> str:
    text = f"<b>{style.plain(line.text)}</b>" if line.bold else style.plain(line.text)
    return style.coloured(text, style.BINDING) if line.alert else text


def margin(captions: Sequence[Sequence[Caption]]) -> int:
    """Pixels for the widest line, in bold."""
    widest = max((style.text_width(line.text) for lines in captions for line in lines), default=0)
    return max(100, math.ceil(widest * 1.1) + 22)
