import pytest

from tests.solvers.mutants import CHECKS, MUTANTS, is_caught
from tlcore.solvers.search.kernels.pruning import Pruning


def test_every_pruning_rule_has_a_mutant():
    assert {mutant.rule for mutant in MUTANTS} >= Pruning.fields.keys()


@pytest.mark.parametrize("mutant", MUTANTS, ids=lambda mutant: f"{mutant.rule}-{mutant.function}")
def test_a_rule_that_is_broken_on_purpose_fails_a_check_that_it_passes_whole(mutant):
    CHECKS[mutant.check](mutant.seed)
    assert is_caught(mutant)
