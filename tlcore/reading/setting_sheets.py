"""The words on a workbook's Settings and Rules sheets, for the writer and the reader."""

SETTINGS_SHEET, RULES_SHEET = "Settings", "Rules"
SETTING_LABELS = {
    "cycle_time": "Cycle time",
    "machines": "Machines",
    "max_tasks_per_block": "Most tasks per block",
    "strict_precedence": "Strict precedence",
    "max_blocks_per_machine": "Most blocks per machine",
    "block_overhead": "Block overhead",
    "machine_overhead": "Machine overhead",
}
TIME_SETTINGS = ("cycle_time", "block_overhead", "machine_overhead")
MEASURE_LABEL = "Measure"
SETTINGS_HEADINGS = ["Setting", "Value", "Unit"]
RULES_HEADINGS = ["Rule", "Tasks"]


def rule_label(kind: str) -> str:
    return kind.replace("_", " ").capitalize()
