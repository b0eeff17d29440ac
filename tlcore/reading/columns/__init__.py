"""The role of each column: from the user, else from its heading, else from its cells."""

from tlcore.reading.columns import ids, lists, machining, marks, spreads, times, traits, variants
from tlcore.reading.columns.roles import Roles, chosen_roles
from tlcore.reading.findings import Column, Stage
from tlcore.reading.headings.hints import hint
from tlcore.reading.options import ReadOptions
from tlcore.reading.table.table import Table

__all__ = ["Roles", "find_roles"]


def find_roles(table: Table, outside: set[str], options: ReadOptions) -> Stage[Roles]:
    """`outside` holds the tasks that a separate list of arcs mentions. The surest steps come first."""
    roles = Roles(table, options, (yield from chosen_roles(table, options)))
    roles.of |= dict.fromkeys(roles.free("note"), "note")
    lists.links_by_heading(roles)
    ids.id_by_template(roles)
    traits.traits_by_heading(roles)
    yield from machining.by_heading(roles)
    marks.find_outline(roles)
    spreads.leave_out_results(roles)
    spreads.find_readings(roles)
    yield from spreads.three_points(roles)
    yield from spreads.spreads_by_heading(roles)
    yield from variants.find_variants(roles)
    yield from ids.find_id(roles, outside)
    yield from ids.check_pairs_have_ids(roles)
    yield from marks.flags_by_heading(roles)
    roles.timed_by_heading = yield from times.time_by_heading(roles)
    yield from ids.find_name(roles)
    yield from marks.find_allowed_machines(roles)
    yield from lists.links_by_content(roles, needed=not outside)
    if not roles.timed_by_heading:
        yield from times.time_by_content(roles)
    yield from spreads.check_tolerances(roles)
    times.find_unit(roles)
    yield from marks.flags_by_content(roles)
    yield from marks.find_places(roles)
    yield from machining.leave_out_unneeded(roles)
    traits.traits_by_content(roles)
    for index, (label, cells) in enumerate(zip(table.labels, table.columns, strict=True)):
        if table.headings[index] or any(cells):
            examples = tuple(str(cell) for cell in cells if cell)[:3]
            yield Column(label, roles.of.get(index, "ignore"), examples, _why_unused(roles, index))
    return roles


def _why_unused(roles: Roles, index: int) -> str:
    if roles.of.get(index, "ignore") != "ignore":
        return ""
    if index in roles.chosen:
        return "You left it out."
    if not any(roles.table.columns[index]):
        return "It is empty."
    if hint(roles.table.headings[index]).role == "time":
        return "Another column gives the times."
    return roles.reasons.get(
        index, "It holds no times, links or spreads, and does not sort the tasks into kinds."
    )
