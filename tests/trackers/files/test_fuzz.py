from collections import Counter

import pytest

from tests.support.fuzzing import outcome


@pytest.mark.filterwarnings("error")
def test_any_bytes_give_a_result_or_our_own_error():
    outcomes = Counter(outcome(seed) for seed in range(700))
    assert min(outcomes["read"], outcomes["refused"]) > 150
