"""Gather the licence of everything that the frozen program contains."""

import re
import shutil
import sys
import sysconfig
import tomllib
from collections.abc import Iterable
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

HERE = Path(__file__).resolve().parent
_LICENCE_NAME = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def _shipped(requirements: Iterable[str], found: dict[str, Distribution]) -> dict[str, Distribution]:
    for requirement in map(Requirement, requirements):
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            package = distribution(requirement.name)
            if found.setdefault(package.name, package) is package:
                _shipped(package.requires or (), found)
    return found


def write_licences(folder: Path) -> None:
    shutil.copytree(HERE / "licence-texts", folder, dirs_exist_ok=True)
    project = tomllib.loads((HERE.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    packages = _shipped(project["dependencies"], {"pyinstaller": distribution("pyinstaller")})
    index = [f"Python {sys.version.split()[0]}: PSF-2.0"]
    for name, package in sorted(packages.items(), key=lambda entry: entry[0].lower()):
        stated = package.metadata.get("License-Expression") or package.metadata.get("License") or ""
        index.append(f"{name} {package.version}: {stated if 0 < len(stated) < 80 else 'see its file'}")
        files = [
            file
            for file in package.files or ()
            if _LICENCE_NAME.search(file.name) and file.suffix not in (".py", ".pyc")
        ]
        texts = [f"===== {file.name} =====\n{file.locate().read_bytes().decode(errors='replace')}" for file in files]
        (folder / f"{name}.txt").write_text("\n".join(texts) or stated, encoding="utf-8")
    pythons = (Path(sys.base_prefix, "LICENSE.txt"), Path(sysconfig.get_path("stdlib"), "LICENSE.txt"))
    shutil.copyfile(next(path for path in pythons if path.is_file()), folder / "Python.txt")
    with (folder / "README.txt").open("a", encoding="utf-8") as readme:
        readme.write("\n" + "\n".join(index) + "\n")
