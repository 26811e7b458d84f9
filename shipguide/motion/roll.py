"""The compiled roll simulation: one record drives `LANES` wave heights at once.

The lever's wave terms are homogeneous in the record, so they are summed by degree once for all heights, a chunk of
steps at a time. Each height then needs only a short polynomial. The steps are Störmer-Verlet, which neither adds
nor removes energy: a scheme that did would be mistaken for damping. Numerov's correction is made to the wave moment
from its neighbours, and to the other terms as if they went at the natural frequency.
"""

import math

import numpy as np

from shipguide.base.compiler import inlined, kernel
from shipguide.base.constants import GRAVITY, Floats, Integers
from shipguide.motion import layout
from shipguide.motion.equation import RollEquation
from shipguide.motion.lanes import inverse_root, larger, load, magnitude, smaller, spread, store
from shipguide.motion.layout import LANES
from shipguide.ship.lever import DEGREE, HEEL_TERMS, POWERS, RANGE_RAD, REACH

_MAX_Q = REACH / math.sqrt(1 + REACH**2)
_FIRST_TERMS = np.searchsorted(POWERS.sum(axis=1), np.arange(DEGREE + 2)).astype(np.uintp)  # of each degree
_FACTORS = np.ascontiguousarray((POWERS + (DEGREE + 1) * np.arange(3)) * LANES)  # where a term's three powers lie
_CAPSIZED = np.float32(RANGE_RAD)
_GROUP = 6  # heel terms, which the sums below spell out so that they stay in registers
assert HEEL_TERMS == _GROUP


def traces(equation: RollEquation, records: Floats, record: int, heights_m: Floats) -> Floats:
    """One record's roll, lateral acceleration and restoring term as [step, row, lane], for `LANES` heights.

    Roll is held at the lever's range once it gets there, and what follows means nothing.
    """
    if len(heights_m) != LANES:
        raise ValueError(f"give {LANES} heights")
    trace = np.empty((equation.steps, 3, LANES), dtype=np.float32)
    peaks = np.empty((2, equation.steps // LANES, LANES), dtype=np.float32)
    _run(_checked(equation, records), record, np.asarray(heights_m, dtype=np.float32), *_terms(equation), peaks, trace)
    return trace


def first_passages(
    equation: RollEquation,
    records: Floats,
    heights_m: Floats,
    roll_rad: Floats,
    acceleration_g: Floats,
    with_causes: bool = False,
) -> tuple[Floats, Integers]:
    """When each run first passes each level [s], and the cause of its largest roll if asked.

    Times are [record, roll levels and then acceleration levels, height], to half a chunk, and infinite for never.
    Levels ascend, and the heights fill whole lanes. A run that heels to the end of the lever's range passes every
    level then. Causes are [record, height].
    """
    heights = np.asarray(heights_m, dtype=np.float32).reshape(-1, LANES)
    levels = (np.asarray(roll_rad, dtype=np.float32), np.asarray(acceleration_g, dtype=np.float32))
    period_steps = round(equation.period_s / equation.step_s) if with_causes else 0
    return _passages(_checked(equation, records), heights, *_terms(equation), *levels, period_steps)


def _checked(equation: RollEquation, records: Floats) -> Floats:
    if len(records) < layout.WAVE or records.shape[2] != equation.steps or equation.steps % LANES:
        raise ValueError("the records do not fit the equation")
    return np.ascontiguousarray(records, dtype=np.float32)


def _terms(equation: RollEquation) -> tuple[Floats, Floats, Floats]:
    """The lever in powers of radians, the arms with heights over g, and the scalars."""
    restoring = equation.restoring / RANGE_RAD ** (2 * np.arange(HEEL_TERMS) + 1)
    arms = equation.arms_m / (1.0, GRAVITY)
    turn = 2 * math.pi * equation.step_s / equation.period_s
    gain = turn / math.sin(turn)  # of the true velocity over a central difference, at the natural frequency
    numerov = (2 * math.sin(turn / 2) / turn) ** 2
    damping = (equation.linear * gain, equation.quadratic * gain**2)
    scalars = np.array([*damping, equation.step_s, numerov, equation.heel_rad, equation.steady])
    return restoring.astype(np.float32), arms.astype(np.float32), scalars.astype(np.float32)


@inlined
def _sum_by_degree(records: Floats, start: int, restoring: Floats, powers: Floats, sums: Floats, size: Floats) -> None:
    """For one chunk, with its steps in the lanes: sums [degree − 1, heel term, step], and |p|² and max q/|p|."""
    stride = records.shape[1] * records.shape[2]
    square = spread(1e-20)
    for shape in range(3):
        value, power = load(records, start + shape * stride), spread(1.0)
        square += value * value
        value += 1e-6  # keeps the powers clear of subnormal numbers, which are very slow
        for n in range(DEGREE + 1):
            store(powers, (shape * (DEGREE + 1) + n) * LANES, power)
            power *= value
    store(size, 0, square)
    store(size, LANES, inverse_root(square) * _MAX_Q)
    for degree in range(DEGREE):
        s0 = s1 = s2 = s3 = s4 = s5 = spread(0.0)
        for t in range(_FIRST_TERMS[degree + 1], _FIRST_TERMS[degree + 2]):
            term = load(powers, _FACTORS[t, 0]) * load(powers, _FACTORS[t, 1]) * load(powers, _FACTORS[t, 2])
            s0 += term * restoring[t, 0]
            s1 += term * restoring[t, 1]
            s2 += term * restoring[t, 2]
            s3 += term * restoring[t, 3]
            s4 += term * restoring[t, 4]
            s5 += term * restoring[t, 5]
        for j, total in enumerate((s0, s1, s2, s3, s4, s5)):
            store(sums, (degree * _GROUP + j) * LANES, total)


@inlined
def _heel_pair(sums: Floats, restoring: Floats, j: int, n: int, scale: Floats, square: Floats) -> Floats:
    """Heel terms j and j + 1 at step n of the chunk."""
    first, second = spread(sums[DEGREE - 1, j, n]), spread(sums[DEGREE - 1, j + 1, n])
    for degree in range(DEGREE - 2, -1, -1):
        first, second = first * scale + sums[degree, j, n], second * scale + sums[degree, j + 1, n]
    return first * scale + restoring[0, j] + (second * scale + restoring[0, j + 1]) * square


@kernel
def _run(
    records: Floats,
    record: int,
    heights: Floats,
    restoring: Floats,
    arms: Floats,
    scalars: Floats,
    peaks: Floats,
    trace: Floats,
) -> None:
    """Fill `peaks` [row, chunk, lane] with the largest magnitudes so far, and `trace` unless it is empty."""
    linear, quadratic, step, numerov, steady = scalars[0], scalars[1], scalars[2], scalars[3], scalars[5]
    steps, chunks = records.shape[2], records.shape[2] // LANES
    powers = np.empty((3, DEGREE + 1, LANES), dtype=np.float32)
    sums = np.empty((DEGREE, _GROUP, LANES), dtype=np.float32)
    size = np.empty((2, LANES), dtype=np.float32)
    scales = np.empty((LANES, LANES), dtype=np.float32)
    fastest, moment = _CAPSIZED / step, records[layout.MOMENT, record]
    pushes = moment * step
    for n in range(steps - 2):
        pushes[n + 1] = (moment[n] + np.float32(10) * moment[n + 1] + moment[n + 2]) * (step / np.float32(12))
    height = load(heights, 0)
    roll = spread(scalars[4])
    velocity = kick = ahead = most_roll = most_lateral = spread(0.0)
    for chunk in range(chunks):
        first = chunk * LANES
        _sum_by_degree(records, record * steps + first, restoring, powers, sums, size)
        for n in range(LANES):
            scale = height * inverse_root(height * height * size[0, n] + 1.0)
            store(scales, n * LANES, smaller(scale, size[1, n]))
        for n in range(LANES):
            at, scale, square = np.uintp(first + n), load(scales, n * LANES), roll * roll
            low = _heel_pair(sums, restoring, 0, n, scale, square)
            mid = _heel_pair(sums, restoring, 2, n, scale, square)
            top = _heel_pair(sums, restoring, 4, n, scale, square)
            fourth = square * square
            gravity = height * records[layout.HEAVE_ACCELERATION, record, at] + 1.0
            righting = (low + (mid + top * fourth) * fourth) * (gravity * roll)
            # The velocity is known half a step back, and is carried forward by the last two kicks.
            # Its bounds touch only a lane that has capsized, and keep it finite.
            now = smaller(larger(velocity + ahead, -fastest), fastest)
            resisting = now * (magnitude(now) * quadratic + linear) - steady + righting
            angular = height * moment[at] - resisting

            sine = roll * ((square * (1 / 120) - 1 / 6) * square + 1.0)
            sway, yaw = records[layout.SWAY_ACCELERATION, record, at], records[layout.YAW_ACCELERATION, record, at]
            left = right = spread(0.0)
            for point in range(len(arms)):
                lateral = sine - angular * arms[point, 1] + height * (sway + yaw * arms[point, 0])
                left, right = larger(left, lateral), smaller(right, lateral)
            lateral = larger(left, 0.0 - right)
            most_roll, most_lateral = larger(most_roll, magnitude(roll)), larger(most_lateral, lateral)
            if len(trace):
                side = smaller(larger((left + right) * 1e20, -1.0), 1.0)
                store(trace, ((first + n) * 3 + layout.ROLL) * LANES, roll)
                store(trace, ((first + n) * 3 + layout.ACCELERATION) * LANES, side * lateral)
                store(trace, ((first + n) * 3 + layout.RESTORING) * LANES, righting)

            before, kick = kick, height * pushes[at] - resisting * (numerov * step)
            roll = smaller(larger(roll + velocity * step + kick * step, -_CAPSIZED), _CAPSIZED)
            velocity, ahead = velocity + kick, kick - before * 0.5
        store(peaks, chunk * LANES, most_roll)
        store(peaks, (chunks + chunk) * LANES, most_lateral)


@inlined
def _first_chunk(peaks: Floats, row: int, lane: int, level: float) -> int:
    """The chunk in which the level is reached, or the number of chunks."""
    low, high = 0, peaks.shape[1]
    if peaks[row, high - 1, lane] < level:
        return high
    while low < high:
        middle = (low + high) >> 1
        below = peaks[row, middle, lane] < level
        low, high = (middle + 1 if below else low), (high if below else middle)
    return low


@inlined
def _calm_restoring(restoring: Floats, roll: float) -> float:
    total = 0.0
    for j in range(_GROUP - 1, -1, -1):
        total = total * roll * roll + restoring[0, j]
    return total * roll


@kernel
def _cause(
    trace: Floats, lane: int, chunk: int, moment: Floats, height: float, restoring: Floats, period: int, heel: float
) -> int:
    """Why the largest roll of this chunk came about.

    One swing out of little roll, against less than half the calm-water lever, is a loss of stability. Otherwise the
    larger source of energy in the last few periods decides: the wave moment, or the changing lever. The sums run
    between passages through the steady heel, where a mere shift of mean stability does no work.
    """
    roll, righting = trace[:, layout.ROLL, lane], trace[:, layout.RESTORING, lane]
    peak = chunk * LANES + int(np.argmax(np.abs(roll[chunk * LANES : (chunk + 1) * LANES])))
    end, met, calm = peak, 0.0, 0.0
    while end > 1 and (roll[end] - heel) * (roll[peak] - heel) > 0:
        met += righting[end] * (roll[end] - roll[end - 1])
        calm += _calm_restoring(restoring, roll[end]) * (roll[end] - roll[end - 1])
        end -= 1
    start = max(end - 2 * period, 1)
    while start > 1 and (roll[start] - heel) * (roll[start - 1] - heel) > 0:
        start -= 1
    direct = lever = before = 0.0
    for n in range(start, min(end + 1, len(roll) - 1)):
        travel = roll[n + 1] - roll[n - 1]
        direct += travel * height * moment[n]
        lever += travel * (_calm_restoring(restoring, roll[n]) - righting[n])
        before = max(before, abs(roll[n] - heel))
    if before < 0.5 * abs(roll[peak] - heel) and met < 0.5 * calm:
        return layout.LOSS_OF_STABILITY
    return layout.SYNCHRONOUS if direct >= lever else layout.PARAMETRIC


@kernel
def _passages(
    records: Floats,
    heights: Floats,
    restoring: Floats,
    arms: Floats,
    scalars: Floats,
    roll_levels: Floats,
    acceleration_levels: Floats,
    period_steps: int,
) -> tuple[Floats, Integers]:
    _, count, steps = records.shape
    chunks, chunk_s = steps // LANES, LANES * float(scalars[2])
    times = np.full((count, len(roll_levels) + len(acceleration_levels), heights.size), np.inf)
    causes = np.full((count, heights.size), layout.NO_CAUSE, dtype=np.int8)
    peaks = np.empty((2, chunks, LANES), dtype=np.float32)
    trace = np.empty((steps if period_steps else 0, 3, LANES), dtype=np.float32)
    for record in range(count):
        for group in range(len(heights)):
            _run(records, record, heights[group], restoring, arms, scalars, peaks, trace)
            for lane in range(LANES):
                column, capsize = group * LANES + lane, _first_chunk(peaks, layout.ROLL, lane, _CAPSIZED)
                for n in range(times.shape[1]):
                    if n < len(roll_levels):
                        chunk = _first_chunk(peaks, layout.ROLL, lane, roll_levels[n])
                    else:
                        chunk = _first_chunk(
                            peaks, layout.ACCELERATION, lane, acceleration_levels[n - len(roll_levels)]
                        )
                    if min(chunk, capsize) < chunks:
                        times[record, n, column] = (min(chunk, capsize) + 0.5) * chunk_s
                if period_steps:
                    chunk = _first_chunk(peaks, layout.ROLL, lane, peaks[layout.ROLL, chunks - 1, lane])
                    moment, height = records[layout.MOMENT, record], heights[group, lane]
                    causes[record, column] = _cause(
                        trace, lane, chunk, moment, height, restoring, period_steps, scalars[4]
                    )
    return times, causes
