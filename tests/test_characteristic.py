import cmath

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from npfd_lite.characteristic import empirical_cf


def by_definition(sample, t, weights):
    terms = [w * cmath.exp(1j * t * x) for x, w in zip(sample, weights, strict=True)]
    return sum(terms) / sum(weights)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.lists(st.tuples(st.floats(-1e4, 1e4), st.floats(0.01, 5)), min_size=1, max_size=20),
    st.floats(1e-3, 3),
    st.integers(1, 300),
)
def test_even_grids_agree_with_the_definition(pairs, step, count):
    sample, weights = zip(*pairs, strict=True)
    t = step * np.arange(count)
    slow = [by_definition(sample, frequency, weights) for frequency in t]
    np.testing.assert_allclose(empirical_cf(sample, t, weights), slow, atol=1e-4, rtol=0)


def test_a_sample_of_several_blocks_gives_the_same_by_both_routes():
    sample = np.random.default_rng(0).gamma(2, size=100_000)
    t = np.linspace(0, 3, 20)
    np.testing.assert_allclose(empirical_cf(sample, t), empirical_cf(sample, -t).conj(), atol=1e-7)


def test_any_shape_of_frequencies():
    assert empirical_cf([1, 2], 0.7) == pytest.approx(by_definition([1, 2], 0.7, [1, 1]))
    assert empirical_cf([1, 2], np.ones((2, 3))).shape == (2, 3)


@pytest.mark.parametrize(("sample", "weights"), [([], None), ([1, 2], [1])])
def test_bad_samples_are_refused(sample, weights):
    with pytest.raises(ValueError, match="one weight for each"):
        empirical_cf(sample, [0, 1], weights)
