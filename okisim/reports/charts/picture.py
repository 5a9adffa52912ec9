"""A chart as a picture that stands alone, with its title and its caveats."""

import warnings
from collections.abc import Iterable
from pathlib import Path

from matplotlib.font_manager import FontProperties

from okisim.base.errors import InputError
from okisim.base.files import replacing
from okisim.base.language import Listed, Message
from okisim.base.notices import Notice
from okisim.reports.charts.chart import PIXELS_IN_INCH, Chart, Data
from okisim.reports.palette import font_path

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
    _add_labels(chart)
    with replacing(path) as file, warnings.catch_warnings():
        # A name may hold a character that the font lacks. It shows as a box, which is warning enough.
        warnings.filterwarnings("ignore", message=r"Glyph \d+ .*missing from font")
        chart.figure.savefig(file, format=_FORMATS[path.suffix.lower()], dpi=2 * PIXELS_IN_INCH)


def _add_labels(chart: Chart[Data]) -> None:
    for label in chart.labels:
        chart.figure.text(
            label.x / _SIZE[0],
            1 - label.baseline / _SIZE[1],
            label.text,
            color=label.colour,
            fontproperties=FontProperties(fname=font_path(), size=chart.points(label.size)),
            horizontalalignment=label.align,
            verticalalignment="baseline",
            parse_math=False,  # or a name such as $x$ would be set as a formula
            zorder=5,
        )
