import pytest

from pieli.text.utilisations import as_ratio


@pytest.mark.parametrize(
    ("utilisation", "shown"), [(0.805, "0.80"), (0.806, "0.81"), (1.0, "1.00"), (1.001, "1.01")]
)
def test_a_half_goes_to_the_even_and_a_failure_never_reads_as_full(utilisation, shown):
    assert as_ratio(utilisation) == shown
