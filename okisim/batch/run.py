"""A batch from start to finish: a result row for each household, written as it comes."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from okisim.advice.consultation import Consultation
from okisim.base.errors import InputError
from okisim.base.language import Listed, Message, _
from okisim.batch.households import households
from okisim.rates.options import options_of
from okisim.readers.choices import Choices
from okisim.readers.reading import Progress
from okisim.reports.sheets import Cell, write_rows


class BatchSummary(NamedTuple):
    households: int
    failed: int

    def sentence(self, out: Path) -> Message:
        return Message(
            "Households: {count:,}, with errors: {failed:,}. Saved as {path}.",
            count=self.households,
            failed=self.failed,
            path=out,
        )


def run_batch(source: Path, out: Path, template: Consultation, choices: Choices, progress: Progress) -> BatchSummary:
    if out.resolve() == source.resolve():
        raise InputError(Message("The result would overwrite the list itself. Choose another file name."))
    size, each = households(source, template, choices, leave_out=out)
    option_ids = [option.id for option in options_of(template.prices.rate_set.editions)]
    failed = 0

    def rows() -> Iterator[list[Cell]]:
        nonlocal failed
        yield ["id", "current", *option_ids, "cheapest", "saving_yen", "warnings", "verdict", "notes", "error"]
        for done, household in enumerate(each):
            progress(done, size)
            try:
                comparison = household.comparison()
            except InputError as error:
                failed += 1
                yield [household.id, *[None] * (len(option_ids) + 6), str(error)]
                continue
            undecided = comparison.depends_on_edition
            yield [
                household.id,
                comparison.current.id,
                *(cost.annual_yen for cost in comparison.costs),
                comparison.cheapest.id,
                comparison.saving_yen,
                " ".join(notice.code for notice in comparison.notices),
                _("The cheapest plan depends on the price edition") if undecided else str(comparison.cheapest.name),
                str(Listed(*(notice.title for notice in comparison.notices))),
                None,
            ]
        progress(size, size)

    write_rows(out, rows())
    return BatchSummary(size, failed)
