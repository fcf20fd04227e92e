"""Folders that a command writes to."""

import tempfile
from pathlib import Path

from scenarios.errors import ScenarioError


def claim_folder(folder: Path, flag: str, overwrite: bool | None = None) -> None:
    """Make the folder, or refuse it. `overwrite` is None where no flag allows that."""
    try:
        if folder.exists() and not folder.is_dir():
            raise ScenarioError(f"{folder} is a file; give {flag} a folder")
        folder.mkdir(parents=True, exist_ok=True)
        if not overwrite and any(folder.iterdir()):
            other_mend = "" if overwrite is None else ", or add --overwrite"
            raise ScenarioError(f"{folder} is not empty; choose another {flag}{other_mend}")
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise ScenarioError(
            f"cannot write to {folder}: {error.strerror}; choose another {flag}"
        ) from error
