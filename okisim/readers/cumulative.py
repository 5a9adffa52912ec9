"""From a meter's running total to the energy between its readings."""

from typing import NamedTuple

import numpy as np

from okisim.readers.cells import MILLIONTHS
from okisim.usage.metered import Grid

_LOOK_AHEAD = 6  # readings within which a wrong one is followed by a right one
_COUNTER_RANGE = 2**32 * 1000  # a 32-bit count of watt-hours, in milliwatt-hours


class Steps(NamedTuple):
    start: Grid
    length: Grid
    energy: Grid
    discarded: int


def share_rising(readings: Grid) -> tuple[float, float]:
    """How many of the steps between readings other than 0 go up, and how many go down."""
    steps = np.diff(readings[readings > 0])
    if not steps.size or np.count_nonzero(readings) * 2 < len(readings):  # mostly 0 is little use, not a running total
        return 0.0, 1.0
    return float((steps > 0).mean()), float((steps < 0).mean())


def steps_between(positions: Grid, readings: Grid, most_per_position: int) -> Steps:
    """`readings` are in milliwatt-hours and in order. A bad one is dropped, so its neighbours give the total."""
    # Once a meter has counted anything, 0 is a failed reading. A meter that really restarts shows it by the next one.
    real = (readings > 0) | (np.maximum.accumulate(readings) == 0)
    positions, readings, discarded = positions[real], readings[real], int(np.count_nonzero(~real))
    lengths, rises = np.diff(positions), np.diff(readings)
    if ((rises >= 0) & (rises <= lengths * float(most_per_position))).all():
        return Steps(positions[:-1], lengths, rises, discarded)
    times, values = positions.tolist(), readings.tolist()

    # A faulty meter may repeat one wrong value for hours, so looking ahead starts where the value changes.
    changes = np.append(np.flatnonzero(np.diff(values)) + 1, len(values))
    next_change = changes[np.searchsorted(changes, np.arange(len(values)), side="right")].tolist()

    def follows(earlier: int, later: int) -> bool:
        return bool(0 <= values[later] - values[earlier] <= most_per_position * (times[later] - times[earlier]))

    steps, last = [], 0
    for index in range(1, len(values)):
        ahead = range(next_change[index], min(next_change[index] + _LOOK_AHEAD, len(values)))
        energy = values[index] - values[last]
        if follows(last, index):
            # Too high if the two readings after it both carry on from the one before it instead.
            after = ahead[:2]
            if after and all(values[later] < values[index] and follows(last, later) for later in after):
                discarded += 1
                continue
        elif any(follows(last, later) for later in ahead) and not _restarts(values, last, index, ahead):
            discarded += 1
            continue
        else:
            dial = 10 ** len(str(values[last] // MILLIONTHS)) * MILLIONTHS
            most = most_per_position * (times[index] - times[last])
            wrapped = [
                energy + size for size in (dial, _COUNTER_RANGE) if energy < 0 and values[last] * 100 > size * 90
            ]
            energy = next((value for value in wrapped if 0 <= value <= most), -1)
            discarded += energy < 0
        if energy >= 0:
            steps.append((times[last], times[index] - times[last], energy))
        last = index
    start, length, energies = np.array(steps, dtype=np.int64).reshape(-1, 3).T
    return Steps(start, length, energies, discarded)


def _restarts(values: list[int], last: int, index: int, ahead: range) -> bool:
    """Whether a counter has started again from near 0, and climbs past its old reading only by counting on."""
    run = [values[index], *(values[later] for later in ahead)]
    return (
        values[index] < values[last]
        and run == sorted(run)
        and int(np.diff(run).max(initial=0)) < values[last] - values[index]
    )
