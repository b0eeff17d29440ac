"""The words on a workbook's Settings and Rules sheets, for the writer and the reader."""

SUMMARY_SHEET, SETTINGS_SHEET, RULES_SHEET = "Summary", "Settings", "Rules"
TASK_SHEETS = ("Assignment", "Tasks")
SETTING_LABELS = {
    "cycle_time": "Cycle time",
    "machines": "Machines",
    "max_tasks_per_block": "Most tasks per head",
    "strict_precedence": "A task never shares a head with its predecessor",
    "max_blocks_per_machine": "Most heads per machine",
    "block_overhead": "Head overhead",
    "machine_overhead": "Machine overhead",
}
# Written only where the line has them. The value of the first is the heading of a trait.
STATION_LABELS = {"sides": "Sides cut at the same time", "max_copies": "Most copies of a station"}
PRICE_LABELS = {"machine_cost": "Price of a machine", "block_cost": "Price of a head"}
TIME_SETTINGS = ("cycle_time", "block_overhead", "machine_overhead")
SHARE_LABEL = "Share of variant "  # and its name
NAME_LABEL = "Line"  # on the Summary sheet
MEASURE_LABEL = "Measure"
# Saved workbooks hold these words, so they do not follow the wording on the screen.
MEASURES = {
    "l1": "Sum of all delays",
    "linf": "Delay of each task",
    "relative": "Percentage of each task",
    "spread": "Share of each spread",
}
LIMIT_LABELS = {"block": "Limit per head", "machine": "Limit per machine"}
SETTINGS_HEADINGS = ["Setting", "Value", "Unit"]
RULES_HEADINGS = ["Rule", "Tasks"]
LIMIT_HEADINGS = ["Column", "Most different values"]  # to the right of those
SETS_HEADING = "Values that may meet"  # next: a limit's sets, one in each cell, as `names_cell` writes them


def rule_label(kind: str) -> str:
    return kind.replace("_", " ").replace("block", "head").capitalize()
