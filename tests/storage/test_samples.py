"""The sample projects."""

from tlcore import Layout, evaluate, solve
from tlcore.storage.samples import load_sample, sample_names

OPENING, FIGURE, MEDIUM, LARGE = map(load_sample, sample_names())


def test_sizes_and_rules():
    parts = [sample.problem for sample in (OPENING, MEDIUM, LARGE)]
    assert [(len(part.tasks), bool(part.rules)) for part in parts] == [(12, True), (30, True), (79, False)]
    assert all(task.name for part in parts for task in part.tasks)


def test_the_papers_figure():
    evaluation = evaluate(FIGURE.problem, Layout([[["1", "3", "5"], ["2", "4", "6"]]]))
    assert (evaluation.radius("l1"), evaluation.radius("linf")) == (2, 1.5)


def test_the_opening_sample_shows_what_the_program_is_for():
    result = solve(OPENING.problem, OPENING.options.norm, time_limit=60)
    best, today = (evaluate(OPENING.problem, layout) for layout in (result.layout, OPENING.today))
    assert result.status == "optimal"
    assert result.layout.machines_used == 3
    assert any(block.save_time for machine in best.machines for block in machine.blocks)
    assert 0 < today.radius("linf") < best.radius("linf") < best.radius("l1")
