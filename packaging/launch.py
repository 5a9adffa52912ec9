"""The frozen programs' entry point."""

import os
import sys

from okisim.base.folders import user_folder
from okisim.cli import main

# Matplotlib lists the machine's fonts once and keeps the list here. Otherwise it would do so at every start.
os.environ["MPLCONFIGDIR"] = str(user_folder() / "cache")
sys.exit(main())
