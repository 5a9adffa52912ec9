"""Six options, itemised, from a year of half hours in memory."""

from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path

from benchmarks import pysam
from benchmarks.common import FIRST_DAY, Row, half_hours, medians, ms
from okisim.advice.comparison import compare
from okisim.advice.consultation import Consultation
from okisim.rates.catalogue import load_catalogue
from okisim.usage.calendar import is_holiday
from okisim.usage.metered import MWH_IN_KWH, Metered

_ROUNDS, _BURST = 30, 5
_TIMES_FASTER = 10


def measure(_folder: Path) -> Iterator[Row]:
    years = [half_hours(seed) for seed in range((_ROUNDS + 1) * _BURST)]
    grids, loads = iter(years), iter([(year.ravel() * 2 / MWH_IN_KWH).tolist() for year in years])
    prices = load_catalogue().prices()
    plans = pysam.models([FIRST_DAY + timedelta(days=day) for day in range(365)], is_holiday)
    six = [*plans.values(), plans["ee-holiday"], plans["ee-flat"]]

    def ours() -> None:
        for _turn in range(_BURST):
            compare(Consultation(usage=Metered(first_day=FIRST_DAY, half_hours=next(grids).tobytes()), prices=prices))

    def theirs() -> None:
        for _turn in range(_BURST):
            load = next(loads)
            for model in six:
                pysam.monthly_charges(model, load)

    mine, baseline = (seconds / _BURST for seconds in medians(_ROUNDS, ours, theirs))
    work = "Six options from a year of half hours"
    yield Row(
        work,
        ms(mine),
        ms(baseline),
        f"{baseline / mine:.1f}× faster",
        f"{_TIMES_FASTER}× faster",
        mine * _TIMES_FASTER <= baseline,
    )
