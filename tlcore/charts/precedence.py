"""The precedence graph, from the top down, coloured by machine."""

from collections.abc import Iterable, Mapping, Sequence

import plotly.graph_objects as go
from plotly.colors import qualitative, sample_colorscale

from tlcore.analysis.known.project import DraftRow
from tlcore.charts import style
from tlcore.charts.layers import Point, layered
from tlcore.charts.style import Trace, plain, shortened
from tlcore.model.layout import Layout
from tlcore.model.precedence import Arc

_COLOURS = [  # neither amber nor red
    *(qualitative.Set3[index] for index in (4, 6, 2, 0, 7, 9, 10, 8)),
    *("rgb(74, 170, 110)", "rgb(196, 164, 132)", "rgb(125, 130, 240)", "rgb(190, 230, 255)"),
]
_SCALE = ["rgb(130, 215, 130)", "rgb(90, 160, 235)", "rgb(215, 140, 225)"]  # by way of no grey
_WIDTH = 340
_HEIGHT = 420
_MOST_LABELLED = 300  # tasks; a larger graph would be too tall, and is drawn as an outline
_LAYER = 44
_LARGEST = 28
_LEAST_FOR_LABELS = 15
_SMALL = 0.85  # the ids' font, against the usual one


def precedence_figure(
    tasks: Sequence[DraftRow],
    arcs: Sequence[Arc],
    layout: Layout | None = None,
    loop: Sequence[str] = (),
    unit: str = "",
) -> go.Figure:
    labelled = len(tasks) <= _MOST_LABELLED
    step = max(_LARGEST, *(style.text_width(task.id[:12]) * _SMALL for task in tasks), 0) + 10
    points, drawn = layered([task.id for task in tasks], arcs, int(_WIDTH / step) if labelled else len(tasks))
    layers = 1 + max((layer for _, layer in points.values()), default=0)
    widest = 1 + 2 * max((across for across, _ in points.values()), default=0)
    height = max(_HEIGHT, _LAYER * layers) if labelled else _HEIGHT + 60
    size = max(4, min(_LARGEST, 0.85 * _WIDTH / widest, 0.65 * height / layers))
    machines = {task: place.machine for task, place in layout.places.items()} if layout else {}
    used = sorted({machines[task.id] for task in tasks if task.id in machines})
    colours = _machine_colours(used)
    looped = list(zip(loop, [*loop[1:], *loop[:1]], strict=True))
    traces = [
        _arrows(drawn, points, size, style.GREY if size >= _LEAST_FOR_LABELS else "rgba(128,138,153,0.4)", 1),
        _arrows(looped, points, size, style.BINDING, 2.5),
        _nodes(tasks, points, size) | _colouring(tasks, machines, colours, loop, size, unit),
        *(_legend_entry(machine, colours[machine]) for machine in _in_legend(used)),
    ]
    return style.figure(
        traces,
        height=height + 40,
        margin={"l": 0, "r": 0, "t": 24, "b": 0},
        xaxis={"visible": False, "range": [-widest / 2 - 0.2, widest / 2 + 0.2]},
        yaxis={"visible": False, "range": [layers - 0.4, -0.6]},
        showlegend=True,
        legend={"orientation": "h", "y": 0, "yanchor": "top", "itemclick": False, "itemdoubleclick": False},
    )


def _arrows(
    arcs: Iterable[Arc], points: Mapping[str, Point], size: float, colour: str, width: float
) -> Trace:
    path = [
        point for before, after in arcs for point in (*_bowed(points[before], points[after]), (None, None))
    ]
    head = 5 + 3 * width if size >= _LEAST_FOR_LABELS or width > 1 else 0
    return {
        "type": "scatter",
        "mode": "lines+markers" if head else "lines",
        "x": [x for x, _ in path],
        "y": [y for _, y in path],
        "line": {"color": colour, "width": width, "shape": "spline"},
        "marker": {
            "symbol": "arrow",
            "angleref": "previous",
            "standoff": size / 2 + 2,
            "size": [0, 0, head, 0] * (len(path) // 4),
        },
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _bowed(start: Point, end: Point) -> list[tuple[float, float]]:
    """An arc that skips a layer or runs back is bent, or it would seem to touch the tasks on its way."""
    bend = 0 if end[1] - start[1] == 1 else 0.3 if end[1] > start[1] else -0.3
    return [start, ((start[0] + end[0]) / 2 + bend, (start[1] + end[1]) / 2), end]


def _nodes(tasks: Sequence[DraftRow], points: Mapping[str, Point], size: float) -> Trace:
    """Ids that are too long for their marks stand below them."""
    inside = all(style.text_width(task.id) * _SMALL <= size + 3 for task in tasks)
    return {
        "type": "scatter",
        "mode": "markers+text",
        "x": [points[task.id][0] for task in tasks],
        "y": [points[task.id][1] for task in tasks],
        "text": [plain(shortened(task.id, 150)) if size >= _LEAST_FOR_LABELS else "" for task in tasks],
        "textposition": "middle center" if inside else "bottom center",
        "textfont": {"color": style.INK if inside else style.GREY, "size": style.FONT_SIZE - 2},
        "showlegend": False,
    }


def _colouring(
    tasks: Sequence[DraftRow],
    machines: Mapping[str, int],
    colours: Mapping[int, str],
    loop: Sequence[str],
    size: float,
    unit: str,
) -> Trace:
    marker = {
        "size": [size * (0.95 if task.uncertain else 1) for task in tasks],
        "symbol": ["diamond" if task.uncertain else "circle" for task in tasks],
        "color": [colours[machines[task.id]] if task.id in machines else _fill(task) for task in tasks],
        "opacity": 1,
        "line": {
            "color": [style.BINDING if task.id in loop else style.GREY for task in tasks],
            "width": [3 if task.id in loop else 0.8 for task in tasks],
        },
    }
    hover = [_details(task, machines.get(task.id), unit) for task in tasks]
    return {"marker": marker, "hovertext": hover, "hoverinfo": "text"}


def _fill(task: DraftRow) -> str:
    return style.UNCERTAIN if task.uncertain else style.CERTAIN


def _machine_colours(machines: Sequence[int]) -> dict[int, str]:
    """A colour each for a few machines; for many, a scale from the start of the line to its end."""
    if len(machines) <= len(_COLOURS):
        return dict(zip(machines, _COLOURS, strict=False))
    return dict(zip(machines, sample_colorscale(_SCALE, len(machines)), strict=True))


def _in_legend(machines: Sequence[int]) -> Sequence[int]:
    if len(machines) <= len(_COLOURS):
        return machines
    return machines[0], machines[len(machines) // 2], machines[-1]


def _details(task: DraftRow, machine: int | None, unit: str) -> str:
    lines = [f"{task.time} {unit}".strip() + (", uncertain" if task.uncertain else "")]
    if task.predecessors:
        lines.append(f"After {', '.join(task.predecessors[:40])}")
    if machine:
        lines.append(f"Machine {machine}")
    title = plain(shortened(f"{task.id} {task.name}", 260))
    return "<br>".join([f"<b>{title}</b>", *(plain(shortened(line, 260)) for line in lines)])


def _legend_entry(machine: int, colour: str) -> Trace:
    marker = {"color": colour, "size": 12, "symbol": "square"}
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [None],
        "name": f"Machine {machine}",
        "marker": marker,
        "y": [None],
    }
