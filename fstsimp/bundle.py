"""The rule files and trained models that ship with the package."""

from pathlib import Path


def bundled(name: str) -> Path:
    """A file of ``grammars/``: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    inside = package / "grammars"
    return (inside if inside.is_dir() else package.parent / "grammars") / name
