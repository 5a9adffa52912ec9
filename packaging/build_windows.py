"""Build dist/okisim-VERSION-setup.exe on Windows, from pinned versions: py -3.13 packaging/build_windows.py

If OKISIM_SIGN holds a command, it is run with the path of each program and then of the installer.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

from make_installer import make_installer

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
PYTHON = BUILD / "venv" / "Scripts" / "python.exe"
FROZEN = BUILD / "frozen" / "okisim"


def run(*words: object) -> None:
    subprocess.run([str(word) for word in words], cwd=ROOT, check=True)


def sign(path: Path) -> None:
    if command := os.environ.get("OKISIM_SIGN"):
        subprocess.run(f'{command} "{path}"', shell=True, check=True)


def main() -> None:
    if sys.platform != "win32" or sys.version_info[:2] != (3, 13):
        sys.exit("Run this on Windows with Python 3.13. On Linux, packaging/check-windows builds under Wine.")
    venv.create(PYTHON.parents[1], clear=True, with_pip=True)
    run(
        PYTHON,
        "-m",
        "pip",
        "install",
        "--constraint",
        "packaging/constraints-windows.txt",
        "--editable",
        ".[freeze,test]",
    )
    run(PYTHON, "-m", "pytest", "-q")
    run(
        PYTHON,
        "-m",
        "PyInstaller",
        "--noconfirm",
        "--clean",
        "--distpath",
        FROZEN.parent,
        "--workpath",
        BUILD / "work",
        "build.spec",
    )
    programs = (FROZEN / "okisim-cli.exe", FROZEN / "okisim.exe")
    for program in programs:
        sign(program)
    run(PYTHON, "packaging/check_program.py", BUILD / "check", *programs)
    sign(make_installer(FROZEN, ROOT / "dist"))


if __name__ == "__main__":
    main()
