"""The user's settings: settings.json in the user's folder."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from okisim.base.errors import InputError
from okisim.base.files import read_text, write_atomically
from okisim.base.folders import user_folder
from okisim.base.language import LANGUAGES, Language, system_language

FORMAT_VERSION = 1


# Not a pydantic record: the language is needed before the window shows, and pydantic is slow to import.
@dataclass(frozen=True)
class Settings:
    language: str = ""  # empty follows the system
    office: str = ""
    salesperson: str = ""
    default_rate_set: str = ""  # empty is the bundled default
    recent_files: list[str] = field(default_factory=list)
    last_folder: str = ""


def _path() -> Path:
    return user_folder() / "settings.json"


def _stored() -> dict[str, Any] | None:
    """The file's content, or None if it is absent or damaged."""
    try:
        data = json.loads(read_text(_path()))
    except (ValueError, RecursionError):
        return None
    return data if isinstance(data, dict) else None


def load_settings() -> Settings:
    """A damaged file or value gives the default, so that the program always starts."""
    stored = _stored() or {}
    values = {
        name: stored[name] for name, default in asdict(Settings()).items() if type(stored.get(name)) is type(default)
    }
    settings = Settings(**values)
    return replace(settings, recent_files=[name for name in settings.recent_files if isinstance(name, str)])


def update_settings(**changes: Any) -> None:
    """Store some settings. Fields from a later release are kept, and a damaged file is set aside."""
    stored = _stored()
    if stored is None:
        with suppress(OSError):
            _path().replace(_path().with_suffix(".damaged"))
    content = {"format_version": FORMAT_VERSION, **(stored or {}), **asdict(replace(load_settings(), **changes))}
    write_atomically(_path(), json.dumps(content, ensure_ascii=False, indent=2).encode(), make_folder=True)


def remember(**changes: Any) -> None:
    """Store a convenience, such as the recent files. A read-only folder is no reason to interrupt the user."""
    with suppress(InputError):
        update_settings(**changes)


def preferred_language() -> Language:
    chosen = load_settings().language
    return next((language for language in LANGUAGES if language == chosen), system_language())
