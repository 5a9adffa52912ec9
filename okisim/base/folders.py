"""Where the bundled data and the user's own files are."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel and the frozen build carry the data inside the package; a checkout has it at the top level.
_DATA = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

TARIFFS = _DATA / "tariffs"
RESOURCES = _DATA / "resources"


def user_folder() -> Path:
    """The folder for settings, installed prices, recovery files and logs. It may not exist yet."""
    if moved := os.environ.get("OKISIM_HOME"):
        return Path(moved)
    import platformdirs

    return platformdirs.user_data_path("okisim", appauthor=False, roaming=True)
