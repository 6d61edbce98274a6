from functools import partial

import numpy as np
import pytest

from npfd_lite.characteristic import empirical_cf
from npfd_lite.transform import power_transform


@pytest.mark.parametrize("power", [1, 2, 7])
def test_equals_the_papers_shifting_and_scaling_of_the_data(power):
    rng = np.random.default_rng(0)
    z, x = rng.gamma(6, size=200), rng.gamma(2, size=150)
    t = np.linspace(-1, 1, 21)
    a, shift = 1 / np.sqrt(power), 1 / power - 1 / np.sqrt(power)
    phi_z, phi_x = (empirical_cf(a * v + shift * v.mean(), t) for v in (z, x))

    def psi(s):
        return np.divide(*map(partial(empirical_cf, t=s), (z - z.mean(), x - x.mean())))

    ours = np.exp(1j * t * (z.mean() - x.mean())) * power_transform(psi, t, power)
    np.testing.assert_allclose(ours, (phi_z / phi_x) ** power, atol=1e-10)
