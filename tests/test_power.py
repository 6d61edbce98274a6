import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from npfd_lite.characteristic import empirical_cf
from npfd_lite.power import choose_power, search_grid, smallest_power


def literal_search(s, modulus, eps, max_power):
    """The paper's algorithm, loop for loop, with δ one step of the grid."""
    for power in range(1, max_power + 1):
        for k in range(s.size - 1):
            if modulus[k] > 1.001:
                break
            if modulus[k] ** power < eps and modulus[k + 1] ** power < eps:
                return power, s[k] * np.sqrt(power)
    return None


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.integers(0, 10_000),
    st.integers(10, 400),
    st.floats(0.2, 4),
    st.sampled_from([0.3, 0.03, 1e-3, 1e-6]),
    st.sampled_from([1, 5, 100]),
)
def test_closed_form_equals_the_literal_search(seed, n, noise_sd, eps, max_power):
    rng = np.random.default_rng(seed)
    z, x = rng.gamma(2, size=n) + rng.laplace(0, noise_sd, n), rng.laplace(0, noise_sd, n)
    s = search_grid(z.std())
    psi = empirical_cf(z, s) / empirical_cf(x, s)
    choice = choose_power(s, psi, eps=eps, max_power=max_power)
    found = literal_search(s, np.abs(psi), eps, max_power)
    assert choice.reached == (found is not None)
    if found:
        assert (choice.power, choice.cutoff) == pytest.approx(found)
    else:
        assert choice.power == max_power
        assert choice.cutoff > 0


@pytest.mark.parametrize(("floor", "power"), [(0, 1), (1e-4, 1), (0.03, 2), (0.5, 10), (0.9, 66)])
def test_smallest_power(floor, power):
    assert smallest_power(floor, 1e-3) == power


def test_a_dip_of_one_point_and_all_beyond_the_wall_are_ignored():
    psi = np.array([1, 0.6, 0.0, 0.5, 0.4, 0.45, np.nan, 0, 0], dtype=complex)
    assert choose_power(np.arange(9.0), psi) == (9, 4 * 3.0, True)


def test_a_fixed_power_that_is_too_small_cuts_at_the_lowest_point():
    psi = np.array([1, 0.6, 0.3, 0.2, 0.7, 2], dtype=complex)
    assert choose_power(np.arange(6.0), psi, power=1) == (1, 2.0, False)
