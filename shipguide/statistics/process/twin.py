"""The linear twin of records: a Gaussian process with the same mean and spectrum (Wandji, section 2)."""

from collections.abc import Iterator

import numpy as np
from scipy.fft import irfft, next_fast_len

from shipguide.statistics.process.records import Record
from shipguide.statistics.process.survey import Survey

_TWIN_STREAM = 0x7717  # keeps its random numbers apart from others of the same seed


def linear_twin(survey: Survey, seed: int = 0) -> Iterator[Record]:
    """A record for each of those surveyed, as long as that was planned to be. None repeats itself."""
    random, shape, amplitudes = np.random.default_rng((seed, _TWIN_STREAM)), None, np.empty(0)
    for length, step_s, settling in survey.shapes:
        # The spare part keeps the end of a record from running into its start.
        steps = next_fast_len(length + min(round(2 * survey.correlation_time_s / step_s), 4 * length) + 2, real=True)
        if shape != (steps, step_s):
            shape, amplitudes = (steps, step_s), np.sqrt(survey.spectrum.fourier_variances(steps, step_s)) / 2
            amplitudes[0] *= 2
        noise = random.standard_normal(2 * len(amplitudes)).view(complex)
        values = irfft(amplitudes * noise, steps, norm="forward")[:length]
        yield Record(values + survey.gaussian.mean, step_s, settling)
