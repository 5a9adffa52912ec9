"""Timing, and the made-up usage that the benchmarks share."""

import statistics
import time
from collections.abc import Callable
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np

from okisim.usage.metered import Grid

FIRST_DAY = date(2025, 1, 1)


class Row(NamedTuple):
    work: str
    ours: str
    baseline: str
    result: str
    target: str
    met: bool


def medians(rounds: int, *works: Callable[[], object]) -> list[float]:
    """Seconds for each work. They take turns, so that a slow spell of the machine falls on all alike."""
    times: list[list[float]] = [[] for _work in works]
    for _round in range(rounds + 1):
        for work, taken in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken[1:]) for taken in times]


def at_most(work: str, ours: float, baseline: float, times: float) -> Row:
    return Row(work, ms(ours), ms(baseline), f"{ours / baseline:.2f}×", f"at most {times}×", ours <= baseline * times)


def ms(seconds: float) -> str:
    return f"{seconds * 1000:,.{2 if seconds < 0.01 else 0}f} ms"


def half_hours(seed: int, days: int = 365) -> Grid:
    """Whole watt-hours, in milliwatt-hours, spread about as a real home's are."""
    return np.random.default_rng(seed).lognormal(5.2, 0.9, (days, 48)).astype(np.int64).clip(1, 6000) * 1000


def write_csv(path: Path, days: int) -> Path:
    start = datetime.combine(FIRST_DAY, datetime.min.time())
    rows = (
        f"{start + timedelta(minutes=30 * slot):%Y-%m-%d %H:%M},{value // 10**6}.{value % 10**6 // 1000:03}\n"
        for slot, value in enumerate(half_hours(0, days).ravel().tolist())
    )
    path.write_text("datetime,kwh\n" + "".join(rows), encoding="utf-8")
    return path
