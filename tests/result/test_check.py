import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import npfd_lite as npfd
from npfd_lite._result.check import gap_in_digits
from npfd_lite.study import Scenario, mixture

TWO_PEAKS = mixture(stats.norm(-3), stats.norm(3))
DESIGNS = ["sample", "law", "unequal", "replicates"]


def draw(target, design):
    sd = np.linspace(0.3, 1.2, 1000) if design == "unequal" else 0.8
    return Scenario("cell", target, stats.norm(0, sd), 1000, design).draw(0)


@pytest.mark.parametrize("design", DESIGNS)
def test_a_normal_target_passes(design):
    fit = npfd.deconvolve(*draw(stats.norm(), design))
    assert fit.check()
    assert fit.check().message in repr(fit)


@pytest.mark.parametrize("design", DESIGNS)
@pytest.mark.filterwarnings("ignore:The estimate, with the noise added back")
def test_merged_peaks_fail_and_the_remedy_works(design):
    data = draw(TWO_PEAKS, design)
    check = npfd.deconvolve(*data, power=9).check()
    assert not check
    assert check.statistic > check.threshold
    assert "power 9" in check.message
    assert "deconvolve_likelihood" in check.message
    assert npfd.deconvolve_likelihood(*data).check().ok is True


@pytest.mark.filterwarnings("ignore:The estimate, with the noise added back")
def test_the_statistic_follows_its_formula():
    z, x = draw(TWO_PEAKS, "sample")
    fit = npfd.deconvolve(z, x, power=9)
    t, y = np.arange(1, 201)[:, None] / (10 * z.std(ddof=1)), np.linspace(-25, 25, 5001)
    phi_z, phi_x = np.exp(1j * t * z).mean(axis=1), np.exp(1j * t * x).mean(axis=1)
    phi_y = np.trapezoid(np.exp(1j * t * y) * fit.pdf(y), y)
    variance = (1 - abs(phi_z) ** 2) / z.size + abs(phi_y) ** 2 * (1 - abs(phi_x) ** 2) / x.size
    expected = np.max(abs(phi_z - phi_x * phi_y) / np.sqrt(variance))
    assert fit.check().statistic == pytest.approx(expected, rel=1e-3)


@pytest.mark.filterwarnings("ignore:The estimate, with the noise added back")
def test_the_remedy_suits_the_method():
    z, law = draw(TWO_PEAKS, "law")
    assert "smaller bandwidth" in npfd.rivals.dkm(z, law, bandwidth=3).check().message
    wrong_noise = npfd.deconvolve_likelihood(z, stats.norm(0, 2.5)).check()
    assert not wrong_noise
    assert "deconvolve_likelihood" not in wrong_noise.message


def test_rounding_is_no_reason_to_fail():
    z, law = draw(stats.norm(0, 2), "law")
    assert npfd.rivals.normal(z.round(), law).check()


@pytest.mark.filterwarnings("ignore:The estimate, with the noise added back")
def test_a_wild_value_does_not_blind_the_check():
    z, law = draw(stats.norm(), "law")
    with pytest.warns(npfd.DeconvolutionWarning, match="extreme"):
        assert not npfd.rivals.normal(np.append(z, 9999), law).check()


def test_the_plot_shows_the_statistic_and_the_threshold():
    check = npfd.deconvolve(*draw(stats.norm(), "law")).check()
    gaps, threshold = check.plot(Figure().subplots()).lines
    assert max(gaps.get_ydata()) == check.statistic
    assert threshold.get_ydata()[0] == check.threshold


@pytest.mark.parametrize(
    ("gap", "shown"), [(3.16, "3.2"), (3.2, "3.2"), (3.24, "3.24"), (3.2004, "3.2004"), (7, "7.0")]
)
def test_a_failing_gap_never_reads_as_the_limit(gap, shown):
    assert gap_in_digits(gap) == shown
