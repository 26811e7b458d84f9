"""Records, kernel, counting and extrapolation on problems whose answers are known."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.integrate import quad

from shipguide.base.constants import Floats
from shipguide.guidance.rates.ladder import HEIGHTS_M
from shipguide.guidance.rates.model import Encounter
from shipguide.motion import layout
from shipguide.motion.equation import RollEquation
from shipguide.motion.records import RecordSource
from shipguide.motion.roll import first_passages, traces
from shipguide.motion.transfer import Transfer
from shipguide.sea.waves import Sea
from shipguide.statistics.counting import Counts, rate_interval
from shipguide.statistics.extrapolation import LOWER, UPPER, extrapolate
from tests.validation.oscillators import OMEGA_RAD_S, PERIOD_S, example, oscillator
from tests.validation.page import image, plot, table

CROSSED = np.array([0.0, 1.0, 2.0, 2.5, 3.0])  # standard deviations
FIRST_PASSED = np.array([2.5, 3.0, 3.5, 4.0])
SHIP_CASES = {"parametric": (12.5, 0.0, 5.0, 25.0), "synchronous": (20.0, 90.0, 5.0, 15.0)}  # Tp, from, kn, limit
EXPECTED_EVENTS = (3, 20, 150)
LINES = [(a, runs) for a in (-3.0, 0.5) for runs in (64, 512)]  # A, and the runs at each height
TRUE_RATES_PER_S = (1e-6, 1e-8)
_RUN_S = 250 * PERIOD_S
_NEVER = np.array([1e30])
_ONES = np.ones(layout.LANES)


def _flat_source(equation: RollEquation, low: float, high: float, density: float) -> RecordSource:
    """A moment whose one-sided spectral density is constant between two frequencies."""
    channels = np.eye(layout.CHANNELS, dtype=complex)[None, [layout.MOMENT]]
    transfer = Transfer(channels, np.array([[(low + high) / 2]]), np.array([[high - low]]), np.empty(0))
    return RecordSource.of(transfer, np.array([[density * (high - low)]]), equation)


def _stationary(equation: RollEquation, records: Floats) -> Floats:
    """Roll [record, step], once the start is forgotten."""
    start = round(15 * equation.period_s / equation.step_s)
    return np.array([traces(equation, records, n, _ONES)[start:, layout.ROLL, 0].copy() for n in range(layout.BATCH)])


def rice(batches: int) -> tuple[Floats, Floats]:
    """Counted rates over Rice's: of upcrossings of `CROSSED`, and of first passages of ±`FIRST_PASSED`."""
    equation, band, density = oscillator(0.1), (0.2 * OMEGA_RAD_S, 3 * OMEGA_RAD_S), 1e-5
    m0, m2 = (
        quad(lambda w, n=n: density * w**n / abs(OMEGA_RAD_S**2 - w * w + 1j * w * equation.linear) ** 2, *band)[0]
        for n in (0, 2)
    )
    source, crossings, seconds, times = _flat_source(equation, *band, density), np.zeros(len(CROSSED)), 0.0, []
    for batch in range(batches):
        records = source.batch((1, batch))
        roll = _stationary(equation, records) / math.sqrt(m0)
        for side in (roll, -roll):
            crossings += [np.count_nonzero((side[:, :-1] < level) & (side[:, 1:] >= level)) for level in CROSSED]
            seconds += side[:, 1:].size * equation.step_s
        times.append(first_passages(equation, records, _ONES, FIRST_PASSED * math.sqrt(m0), _NEVER)[0][:, :-1, 0])
    counts = Counts.of(np.concatenate(times), equation.settling_s, equation.duration_s)
    upcrossing, passing = (math.sqrt(m2 / m0) / (2 * np.pi) * np.exp(-(u**2) / 2) for u in (CROSSED, FIRST_PASSED))
    return crossings / seconds / upcrossing, counts.events / counts.exposure_s / (2 * passing)


@dataclass(frozen=True, eq=False)
class Density:
    """The shares of the time in bins of |roll|."""

    roll_rad: Floats
    simulated: Floats
    exact: Floats

    def deviation_and_kurtosis(self, shares: Floats) -> tuple[float, float]:
        variance = float(shares @ self.roll_rad**2)
        return math.sqrt(variance), float(shares @ self.roll_rad**4) / variance**2

    @property
    def tail_ratio(self) -> float:
        """Simulated over exact time beyond the angle that is exceeded a thousandth of the time."""
        tail = np.cumsum(self.exact) > 0.999
        return float(self.simulated[tail].sum() / self.exact[tail].sum())


def white_noise(batches: int) -> Density:
    """A hardening Duffing oscillator, whose density is exp(−2 b1 V(φ) / (π S)) by the Fokker-Planck equation."""
    cubic, density = 6.0, 2e-4
    equation = oscillator(0.1, cubic=cubic)
    source, edges = _flat_source(equation, 0.0, np.pi / equation.step_s, density), np.linspace(0.0, 0.8, 161)
    counts = sum(
        np.histogram(np.abs(_stationary(equation, source.batch((2, batch)))), len(edges) - 1, (0.0, edges[-1]))[0]
        for batch in range(batches)
    )
    roll = (edges[1:] + edges[:-1]) / 2
    exact = np.exp(-2 * equation.linear * OMEGA_RAD_S**2 * (roll**2 / 2 + cubic * roll**4 / 4) / (np.pi * density))
    return Density(roll, counts / counts.sum(), exact / exact.sum())


@dataclass(frozen=True, eq=False)
class Passages:
    """One ship's runs at one height."""

    hs_m: float
    times_s: Floats
    equation: RollEquation

    def _counts(self, times_s: Floats) -> tuple[np.ndarray, Floats]:
        return Counts.of(times_s, self.equation.settling_s, self.equation.duration_s).evidence()

    @property
    def rate_per_s(self) -> float:
        return float(np.divide(*self._counts(self.times_s)))

    def distribution(self) -> tuple[Floats, Floats]:
        """Time over the mean time, and the share of the runs that have passed by then."""
        waits = self.times_s[self.times_s >= self.equation.settling_s] - self.equation.settling_s
        chunk_s = layout.LANES * self.equation.step_s
        ends = np.arange(chunk_s, self.equation.duration_s - self.equation.settling_s, chunk_s)
        return ends * self.rate_per_s, np.searchsorted(np.sort(waits), ends) / len(waits)

    @property
    def late_ratio(self) -> float:
        """The rate after the first 60 roll periods, over the counted one."""
        late = Counts.of(self.times_s, 60 * self.equation.period_s, self.equation.duration_s)
        return float(late.events / late.exposure_s / self.rate_per_s)

    @property
    def distance(self) -> float:
        """Kolmogorov's, from the exponential distribution."""
        time, passed = self.distribution()
        return float(np.abs(passed - 1 + np.exp(-time)).max())

    def coverage(self, runs: int = 16) -> float:
        """How often the interval of a few runs holds the rate of all."""
        lower, upper = rate_interval(*self._counts(self.times_s.reshape(-1, runs).T))
        return float(np.mean((lower <= self.rate_per_s) & (self.rate_per_s <= upper)))


def ship_passages(name: str, batches: int) -> Passages:
    """At the height where the limit is passed about once in 100 roll periods."""
    tp_s, from_deg, speed_kn, limit_deg = SHIP_CASES[name]
    equation, source = example().inputs(Encounter.of(Sea.of(1.0, tp_s, from_deg), 0.0, speed_kn))
    heights, levels = np.geomspace(2.5, 14.0, layout.LANES), (np.radians([limit_deg]), _NEVER)
    times = np.concatenate(
        [first_passages(equation, source.batch((3, batch)), heights, *levels)[0][:, 0] for batch in range(batches)]
    )
    events, exposure = Counts.of(times, equation.settling_s, equation.duration_s).evidence()
    lane = np.argmin(np.abs(np.log((events + 0.5) / exposure * 100 * equation.period_s)))
    return Passages(float(heights[lane]), times[:, lane], equation)


def _drawn(waits_s: Floats) -> tuple[np.ndarray, Floats]:
    """Events and exposure of runs [run, ...] that would fail so long after settling, if they lasted."""
    settling = layout.SETTLING_PERIODS * PERIOD_S
    return Counts.of(np.where(waits_s < _RUN_S, settling + waits_s, np.inf), settling, settling + _RUN_S).evidence()


def counted_misses(expected_events: int, trials: int, runs: int = 200) -> tuple[float, float]:
    """How often the true rate lies above its counted interval, and how often below."""
    rate = -math.log(1 - expected_events / runs) / _RUN_S
    lower, upper = rate_interval(*_drawn(np.random.default_rng(4).exponential(1 / rate, (runs, trials))))
    return float(np.mean(rate > upper)), float(np.mean(rate < lower))


def extrapolated_misses(a: float, runs: int, shared: bool, trials: int) -> Floats:
    """The same as [true rate, (above, below)], at the heights nearest to `TRUE_RATES_PER_S` on a known line.

    Heights that share their records share one exponential variate a run, so a run that fails at one height fails
    sooner at every higher one.
    """
    random, heights = np.random.default_rng(5), HEIGHTS_M[: 2 * layout.LANES]
    misses = []
    for hs_m in np.geomspace(4.0, 4.0 * HEIGHTS_M[0] / HEIGHTS_M[1], 10, endpoint=False):  # all places between heights
        b = (-math.log(TRUE_RATES_PER_S[0] * PERIOD_S) - a) * hs_m**2
        true = -np.maximum(a + b / heights**2, 1.0) - math.log(PERIOD_S)
        variates = random.standard_exponential((runs, trials // 10, 1 if shared else len(heights)))
        bounds = extrapolate(heights, *_drawn(variates * np.exp(-true)), PERIOD_S).log_rates
        at = [np.argmin(np.abs(true - math.log(rate))) for rate in TRUE_RATES_PER_S]
        misses.append(np.stack([true > bounds[:, UPPER], true < bounds[:, LOWER]], axis=-1)[:, at])
    return np.concatenate(misses).mean(axis=0)


def section(data: Path, figures: Path) -> str:
    path, (crossing, passing), density = figures / "exact-statistics.png", rice(300), white_noise(200)
    ships = {name: ship_passages(name, 400) for name in SHIP_CASES}
    with plot(path, 1, 3) as axes:
        for name, case in ships.items():
            time, passed = case.distribution()
            axes[0].plot(time[::12], -np.log(1 - passed[::12]), "o", label=name)
        axes[0].axline((0, 0), slope=1, color="k", lw=0.8, label="exponential")
        axes[0].set(title="C11, first passages", xlabel="time / mean time", ylabel="−ln(1 − c.d.f.)")
        axes[1].plot(CROSSED, crossing, "o-", label="upcrossings")
        axes[1].plot(FIRST_PASSED, passing, "s-", label="first passages")
        axes[1].set(title="Linear oscillator", xlabel="level / σ", ylabel="rate / Rice's", ylim=(0, 1.1))
        axes[1].legend(fontsize=8)
        roll = np.degrees(density.roll_rad)
        axes[2].semilogy(roll[::3], density.simulated[::3], "o", roll, density.exact, "k")
        axes[2].set(title="Duffing oscillator (line: exact)", xlabel="roll [deg]", ylabel="share of the time")
        axes[2].set(xlim=(0, 30), ylim=(1e-4, 0.05))
    simulated, exact = (density.deviation_and_kurtosis(shares) for shares in (density.simulated, density.exact))
    by_ship = [
        (
            name,
            f"{c.hs_m:.1f}",
            len(c.times_s),
            f"{1 / c.rate_per_s:.0f}",
            c.distance,
            c.late_ratio,
            f"{c.coverage():.1%}",
        )
        for name, c in ships.items()
    ]
    counted = [(n, *(f"{miss:.1%}" for miss in counted_misses(n, 20_000))) for n in EXPECTED_EVENTS]
    lines = [
        (kind, f"{a:g}", runs, *(f"{miss:.1%}" for miss in extrapolated_misses(a, runs, shared, 2000).ravel()))
        for kind, shared in (("shared", True), ("independent", False))
        for a, runs in LINES
    ]
    return f"""## Statistics on problems with exact answers

### Rice's formula

A linear oscillator with 10 % of critical damping is driven by the program's own records. Rice's formula gives its rate
of upcrossings. It only bounds the rate of first passages from above, because crossings come in clumps.

{table(("Level / σ", *(f"{u:g}" for u in CROSSED)), [("Upcrossings / Rice", *crossing)])}

{table(("Level / σ", *(f"±{u:g}" for u in FIRST_PASSED)), [("First passages / Rice", *passing)])}

### A nonlinear oscillator under white noise

The Fokker-Planck equation gives the stationary density of a hardening Duffing oscillator. The simulated standard
deviation is {simulated[0] / exact[0]:.3f} of the exact one. The kurtosis is {simulated[1]:.3f} against {exact[1]:.3f},
where a normal distribution has 3. The time beyond the angle that is exceeded 0.1 % of the time is
{density.tail_ratio:.2f} of the exact time.

### First-passage times

As in Shigunov's figure 5, the example C11's times to first passage are compared with an exponential distribution, in
head seas (parametric) and in long beam seas (synchronous). *Distance* is the largest difference of the distribution
functions. *Covered* is how often the 95 % interval of 16 runs holds the rate of all. *Late rate* is the rate after 60
roll periods over the counted one. It is near one if enough of each run's start is left out.

{table(("Case", "Hs [m]", "Runs", "Mean time [s]", "Distance", "Late rate", "Covered"), by_ship)}

{image(path, "First-passage times, Rice's formula and the stationary density")}

### Coverage of the 95 % intervals

The tables give how often a known rate lies above its interval, which is the unsafe side, and how often below. Each is
2.5 % for an exact interval. Counted intervals, from 200 censored exponential runs, are wider than that with few events:

{table(("Expected events", "Above", "Below"), counted)}

For the extrapolation, runs are drawn from a known line −ln(r T) = A + B/Hs², and the bounds are read near r = 1e-6/s
and 1e-8/s. The bounds assume that the heights share their records completely, so they are too wide for independent
heights. This checks only the fit.

{table(("Records", "A", "Runs", "Above, 1e-6", "Below, 1e-6", "Above, 1e-8", "Below, 1e-8"), lines)}
"""
