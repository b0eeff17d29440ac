"""Which columns sort the tasks into kinds."""

from tlcore.reading import vocabulary as words
from tlcore.reading.columns import content
from tlcore.reading.columns.roles import Roles
from tlcore.reading.headings.kinds import trait_family
from tlcore.reading.headings.spreads import spread_role
from tlcore.reading.headings.units import heading_unit


def traits_by_heading(roles: Roles) -> None:
    templated = roles.follows_template()
    for index in roles.filled("trait"):
        roles.of[index] = "trait"
    for index in roles.filled("", "id", "ignore"):
        if trait_family(roles.table.headings[index]) and (templated or _sorts_tasks(roles, index)):
            roles.of[index] = "trait"


def _sorts_tasks(roles: Roles, index: int) -> bool:
    """A column headed "Process" may as well hold the ids or the names."""
    cells = roles.table.columns[index]
    values = {cell.casefold() for cell in cells if cell}
    other_labels = roles.all("id") or set(roles.filled("id", "name")) - {index}
    linked = len(values & roles.mentioned()) > len(values) / 2
    if roles.hints[index].role == "id" and (linked or (content.holds_codes(cells) and not other_labels)):
        return False
    usual = all(" " not in value for value in values) and any(map(words.PROCESS_VALUES.within, values))
    return content.repeats(cells) or (usual and bool(other_labels))


def traits_by_content(roles: Roles) -> None:
    """Whatever its heading, a column that has no other role and in which a few values repeat."""
    for index in roles.filled("", "id", "name", "ignore", "machine", "block"):
        heading, cells = roles.table.headings[index], roles.table.columns[index]
        measured = heading_unit(heading) or words.MEASURED.within(heading) or spread_role(heading)
        numbers = content.holds_times([cell for cell in cells if cell])
        if trait_family(heading) or (
            content.holds_kinds(cells)
            and not words.REMARK.within(heading)
            and not (numbers and (measured or not heading or words.TIME.within(heading)))
        ):
            roles.of[index] = "trait"
