"""The sample projects."""

import pytest

from tlcore import Layout, Limit, evaluate, solve
from tlcore.exports.tables import has_slowed_tasks
from tlcore.storage.samples import load_sample, sample_names

OPENING, FIGURE, FAMILY, MEDIUM, LARGE = map(load_sample, sample_names())


@pytest.mark.parametrize("sample", [OPENING, MEDIUM, LARGE], ids=lambda sample: sample.name)
def test_a_machining_sample_opens_solved_and_can_be_built(sample):
    problem = sample.problem
    assert {Limit("Face"), Limit("Process")} < set(problem.limits)
    assert problem.strict_precedence and problem.has_spreads
    assert all(task.name and len(task.traits) == 2 for task in problem.tasks)
    assert (sample.solved.problem, sample.solved.result.norm) == (problem, sample.options.norm)
    evaluation = evaluate(problem, sample.solved_layout)
    assert evaluation.radius("spread") == sample.solved.result.radius >= 1
    for block in (block for machine in evaluation.machines for block in machine.blocks):
        assert len(block.tasks) == 1 or block.tasks[0].traits["Process"] != "Milling", (
            "two cutters on one face"
        )


def test_the_family_shows_all_that_real_machines_do():
    problem, evaluation = FAMILY.problem, FAMILY.evaluation
    assert evaluation.radius("spread") == FAMILY.solved.result.radius >= 1 and not FAMILY.is_stale
    assert max(evaluation.layout.copies) == 2 and any(limit.sets for limit in problem.limits)
    assert any(len({lane.side for lane in machine.lanes}) > 1 for machine in evaluation.machines)
    assert any(lane.variants for machine in evaluation.machines for lane in machine.lanes)
    assert has_slowed_tasks(evaluation) and any(task.machine_cost for task in problem.tasks)


def test_the_papers_figure():
    evaluation = evaluate(FIGURE.problem, Layout([[["1", "3", "5"], ["2", "4", "6"]]]))
    assert (evaluation.radius("l1"), evaluation.radius("linf")) == (2, 1.5)


@pytest.mark.parametrize("sample", [OPENING, FAMILY, MEDIUM, LARGE], ids=lambda sample: sample.name)
def test_this_search_proves_what_the_loader_vouches_for(sample):
    stored, result = sample.solved.result, solve(sample.problem, sample.options.norm, time_limit=600)
    assert sample.solved.proven
    assert (result.status, result.radius, result.bound) == ("optimal", stored.radius, stored.bound)


def test_no_other_sample_has_a_result():
    assert FIGURE.solved is None


def test_the_opening_sample_shows_what_the_program_is_for():
    stored = OPENING.solved.result
    best, today = (evaluate(OPENING.problem, layout) for layout in (stored.layout, OPENING.today))
    assert any(block.save_time for machine in best.machines for block in machine.blocks)
    assert 0 < today.radius("spread") < 1 < best.radius("spread")
