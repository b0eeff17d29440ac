"""The role of each column: from the user, else from its heading, else from its cells."""

from tlcore.reading.columns import ids, lists, marks, spreads, times, traits
from tlcore.reading.columns.roles import Roles
from tlcore.reading.survey import Log
from tlcore.reading.table.table import Table

__all__ = ["Roles", "find_roles"]


def find_roles(table: Table, outside: set[str], log: Log) -> Roles:
    """`outside` holds the tasks that a separate list of arcs mentions. The surest steps come first."""
    roles = Roles(table, log)
    lists.links_by_heading(roles)
    ids.id_by_template(roles)
    traits.traits_by_heading(roles)
    spreads.find_readings(roles)
    spreads.spreads_by_heading(roles)
    ids.find_id(roles, outside)
    ids.check_pairs_have_ids(roles)
    marks.flags_by_heading(roles)
    roles.timed_by_heading = times.time_by_heading(roles)
    ids.find_name(roles)
    lists.links_by_content(roles, needed=not outside)
    if not roles.timed_by_heading:
        times.time_by_content(roles)
    spreads.check_tolerances(roles)
    times.find_unit(roles)
    marks.flags_by_content(roles)
    marks.find_places(roles)
    traits.traits_by_content(roles)
    return roles
