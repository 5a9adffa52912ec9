"""A chart as a picture that stands alone, with its title and its caveats."""

from collections.abc import Iterable
from pathlib import Path

from okisim.base.errors import InputError
from okisim.base.files import replacing
from okisim.base.language import Listed, Message
from okisim.base.notices import Notice
from okisim.reports.charts.chart import PIXELS_IN_INCH, Chart, Data

_SIZE = (1000, 560)
_FORMATS = {"": "png", ".png": "png", ".svg": "svg", ".jpg": "jpeg", ".jpeg": "jpeg"}


def save_picture(
    kind: type[Chart[Data]], data: Data, path: Path, subject: str = "", notices: Iterable[Notice] = ()
) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise InputError(
            Message("{name}: a picture is saved as .png, .svg or .jpg. Change the ending.", name=path.name)
        )
    chart = kind(*_SIZE, zoom=1)
    chart.heading = f"{chart.title()}  {subject}"
    chart.footnote = str(Listed(*(notice.title for notice in notices)))
    chart.show(data)
    with replacing(path) as file:
        chart.figure.savefig(file, format=_FORMATS[path.suffix.lower()], dpi=2 * PIXELS_IN_INCH)
