"""A trained simplifier, and its place in an archive."""

from dataclasses import asdict, dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from fstsimp.automata import Archive
from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel
from fstsimp.stsg import Grammar

KIND = "simplifier"
VERSION = 1


def bundled(name: str) -> Path:
    """A file of ``grammars/``: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parents[1]
    inside = package / "grammars"
    return (inside if inside.is_dir() else package.parent / "grammars") / name


@dataclass
class Settings:
    parser: str
    trees: str  # "projected" or "treebank"
    pairs: int
    length: float  # the training corpus's mean ratio
    guarded: bool
    weights: dict[str, dict[str, float]]
    start: str = "ROOT"
    training: dict[str, Any] = field(default_factory=dict)  # a record, not read back
    version: int = VERSION

    @property
    def min_replacement_count(self) -> int:
        """Chance alone repeats more word pairs in a large corpus."""
        return 2 if self.pairs < 20_000 else 3


@dataclass
class Model:
    settings: Settings
    grammar: Grammar
    word_lm: LanguageModel
    tag_lm: LanguageModel

    def save(self, path: str | PathLike[str]) -> None:
        blobs = {"lm.words": self.word_lm.to_bytes(), "lm.tags": self.tag_lm.to_bytes()}
        Archive(KIND, asdict(self.settings), self.grammar.machines(), blobs).write(path)

    @classmethod
    def load(cls, path: str | PathLike[str] | None = None) -> "Model":
        path = bundled("english.far") if path is None else path
        return cls.from_archive(Archive.read(path, KIND), path)

    @classmethod
    def from_archive(cls, archive: Archive, path: str | PathLike[str]) -> "Model":
        try:
            if (version := archive.settings["version"]) > VERSION:
                cause = f"the model has version {version}, newer than {VERSION}: upgrade fstsimp"
                raise InputError(cause, path)
            settings = Settings(**archive.settings)
            grammar = Grammar(archive.machines, settings.start)
            words, tags = archive.blobs["lm.words"], archive.blobs["lm.tags"]
        except (KeyError, TypeError) as error:
            raise InputError(f"the archive is not a whole model: {error}", path) from None
        return cls(settings, grammar, *map(LanguageModel.from_bytes, (words, tags)))
