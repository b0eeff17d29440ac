"""The words on either side of each machine in the layout chart."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tlcore.charts import style
from tlcore.charts.scene import Row, Scene, Strip
from tlcore.model.evaluation import MachineReport
from tlcore.model.quantities import show_radius, show_time
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.model.summary import is_own_machine, load_words, margin_text, station_name

_MACHINE_FAULTS = {
    "machines": "one machine too many",
    "block_count": "too many heads",
    "copies": "too many copies",
    "own_machine": "must not be shared",
}
_WIDEST_LANE = 120  # pixels


class Caption(NamedTuple):
    text: str
    bold: bool = False
    alert: bool = False


def is_flagged(scene: Scene, machine: MachineReport) -> bool:
    """Whether this is a machine to look at first."""
    if scene.delayed:
        return machine.idle <= 0
    return machine.idle < 0 or scene.binds(machine, scene.norm)


def name_lines(scene: Scene, strip: Strip) -> list[Caption]:
    machine, flagged = strip.machine, is_flagged(scene, strip.machine)
    name = Caption(" · ".join(filter(None, (station_name(machine), _origin(scene, machine)))), True, flagged)
    load = load_words(machine, scene.unit) if machine.lanes else _unused(machine)
    return [name] if strip.brief else [name, Caption(load, alert=flagged)]


def _origin(scene: Scene, machine: MachineReport) -> str:
    if scene.stands_for is None or not machine.blocks:
        return ""
    was = scene.stands_for.get(machine.number)
    return "new" if was is None else "kept" if was == machine.number else f"was {was}"


def _unused(machine: MachineReport) -> str:
    return "passed through" if machine.blocks else "not used"


def lane_lines(scene: Scene, row: Row) -> list[Caption]:
    """Its side, and its variants where the machine does not treat all alike. Empty on the paper's machine."""
    machine, lane = row.machine, row.lane
    own = all(is_own_machine(block.tasks) for block in lane.blocks)
    variants = f"for {'/'.join(lane.variants)}" if lane.variants and scene.variant is None else ""
    tightest = lane.idle <= 0 if scene.delayed else lane.idle < 0 or lane in machine.binding_lanes(scene.norm)
    flagged = is_flagged(scene, machine) and tightest
    words = " ".join(filter(None, ("own machine" if own else lane.side, variants)))
    return [Caption(style.shortened(words[:200], _WIDEST_LANE), flagged, flagged)] if words else []


def verdict_lines(scene: Scene, strip: Strip) -> list[Caption]:
    if alarms := _alarms(scene, strip.machine):
        return alarms[:1] if strip.brief else alarms
    machine = strip.machine
    if not machine.lanes:
        return [Caption(_unused(machine))] * strip.brief
    if scene.delayed:
        spare = f"{show_time(machine.idle, scene.unit, 'down')} to spare"
        return [Caption(spare) if machine.idle else Caption("◀ at the limit", True, True)]
    if machine.radius("l1") == math.inf:
        return [Caption("no uncertain task")]
    if strip.brief:
        return [_brief_line(scene, machine)]
    return [_radius_line(scene, machine, norm) for norm in scene.norms]


def _alarms(scene: Scene, machine: MachineReport) -> list[Caption]:
    faults = [
        Caption(_MACHINE_FAULTS[violation.kind], True, True)
        for violation in scene.evaluation.violations
        if violation.machine == machine.number and violation.kind in _MACHINE_FAULTS
    ]
    if machine.idle < 0:
        return [Caption(f"overruns by {show_time(-machine.idle, scene.unit, 'up')}", True, True), *faults[:1]]
    return faults


def _brief_line(scene: Scene, machine: MachineReport) -> Caption:
    """The heading of the column names the measure."""
    figure = show_radius(machine.radius(scene.norm) or 0, scene.norm, scene.unit)
    if scene.binds(machine, scene.norm):
        return Caption(f"{figure} ◀ gives way first", True, True)
    others = ", ".join(NORM_SYMBOLS[norm] for norm in scene.norms if scene.binds(machine, norm))
    return Caption(f"{figure} ◀ first for {others}" if others else figure)


def _radius_line(scene: Scene, machine: MachineReport, norm: str) -> Caption:
    binds, figure = scene.binds(machine, norm), margin_text(machine.radius(norm) or 0, norm, scene.unit)
    if norm != "spread" and scene.unit:
        figure = figure.replace(" ", " = ", 1)  # "ρ1 2 s" would read as twelve
    return Caption(f"{figure} ◀ gives way" if binds else figure, norm == scene.norm, binds)


def markup(lines: Sequence[Caption]) -> str:
    return "<br>".join(map(_markup, lines))


def _markup(line: Caption) -> str:
    text = f"<b>{style.plain(line.text)}</b>" if line.bold else style.plain(line.text)
    return style.coloured(text, style.BINDING) if line.alert else text


def margin(captions: Sequence[Sequence[Caption]]) -> int:
    return widest(captions) + 14


def widest(captions: Sequence[Sequence[Caption]]) -> int:
    """Pixels for the widest line."""
    widths = (style.text_width(line.text) * (1.1 if line.bold else 1) for each in captions for line in each)
    return math.ceil(max(widths, default=0))
