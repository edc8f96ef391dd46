"""A trained simplifier, and its place in an archive."""

from collections.abc import Iterable
from dataclasses import MISSING, asdict, dataclass, field, fields, replace
from functools import cache, cached_property
from os import PathLike
from typing import Any, get_origin

from fstsimp.automata import Archive
from fstsimp.automata.entries import is_weight_table, require, setting, unpacking
from fstsimp.bundle import bundled
from fstsimp.dependency import RuleSet
from fstsimp.errors import InputError
from fstsimp.lexicon import Lexicon
from fstsimp.lexicon.table import read_table
from fstsimp.lm import LanguageModel
from fstsimp.simplify.options import METHODS
from fstsimp.stsg import Grammar
from fstsimp.syntax import Token
from fstsimp.text import read_text

KIND = "simplifier"
VERSION = 1
# In the order in which they use each other's lists.
AUTHORED = (
    "common",
    "relative",
    "apposition",
    "participle",
    "clauses",
    "lists",
    "provisions",
    "voice",
    "order",
    "verbs",
    "frames",
    "nouns",
    "modifiers",
    "phrases",
    "untangling",
    "retired",
)


def authored_rules() -> list[tuple[str, str]]:
    """The name and text of each authored rule file."""
    return [(f"{name}.rules", read_text(bundled(f"{name}.rules"))) for name in AUTHORED]


@cache
def bundled_lexicon() -> Lexicon:
    """The English table, compiled."""
    return Lexicon.read([bundled("lexicon.tsv")])


@dataclass
class Settings:
    parser: str
    trees: str  # "projected" or "treebank"
    pairs: int
    length: float  # the training corpus's mean ratio
    guarded: bool
    weights: dict[str, dict[str, float]]
    start: str = "ROOT"
    own_files: int = 0  # how many of the last rule files are a user's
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
    rules: RuleSet
    lexicon: Lexicon = field(default_factory=Lexicon)

    def with_lexicons(self, paths: Iterable[str | PathLike[str]]) -> "Model":
        """This model with a user's tables. Their headwords lose the model's own entries."""
        own = [entry for path in paths for entry in read_table(path)]
        headwords = {entry.headword for entry in own}
        others = [entry for entry in self.lexicon if entry.headword not in headwords]
        return replace(self, lexicon=Lexicon(own + others))

    def with_rules(self, paths: Iterable[str | PathLike[str]]) -> "Model":
        """This model with a user's rule files as well."""
        rules = self.rules.extended(paths)
        own = self.settings.own_files + len(rules.files) - len(self.rules.files)
        return replace(self, settings=replace(self.settings, own_files=own), rules=rules)

    @cached_property
    def own_rules(self) -> frozenset[int]:
        """The ids of the rules that a user has added."""
        own = self.settings.own_files
        files = self.rules.by_file[-own:] if own else []
        return frozenset(id(rule) for rules in files for rule in rules)

    def is_authored(self, token: Token) -> bool:
        """Whether an authored rule or the lexicon replaces this word.

        Learned rules must not replace such a word, as they would bypass those conditions.
        """
        return any(
            word in self.lexicon
            or any(rule.kind in ("word", "loose") for rule in self.rules.triggered_by(word))
            for word in {token.form.lower(), token.lemma.lower()}
        )

    def save(self, path: str | PathLike[str]) -> None:
        self.archive().write(path)

    def archive(self) -> Archive:
        machines, blobs = self.rules.stored()
        blobs |= {"lm.words": self.word_lm.to_bytes(), "lm.tags": self.tag_lm.to_bytes()}
        if self.lexicon:
            machines["lexicon"] = self.lexicon.fst
        return Archive(KIND, asdict(self.settings), machines | self.grammar.machines(), blobs)

    @classmethod
    def load(cls, path: str | PathLike[str] | None = None) -> "Model":
        path = bundled("english.far") if path is None else path
        return cls.from_archive(Archive.read(path, KIND), path)

    @classmethod
    def from_archive(cls, archive: Archive, path: str | PathLike[str]) -> "Model":
        version = archive.settings.get("version")
        if isinstance(version, int) and version > VERSION:
            cause = f"the model has version {version}, newer than {VERSION}: upgrade fstsimp"
            raise InputError(cause, path)
        with unpacking(archive, path):
            settings = _stored_settings(archive)
            grammar = Grammar(archive.machines, settings.start)
            rules = RuleSet.from_stored(archive.machines, archive.blobs)
            words, tags = archive.blobs["lm.words"], archive.blobs["lm.tags"]
            lms = LanguageModel.from_bytes(words), LanguageModel.from_bytes(tags)
            lexicon = Lexicon(archive.machines.get("lexicon", ()))
        return cls(settings, grammar, *lms, rules, lexicon)


def _stored_settings(archive: Archive) -> Settings:
    require("version" in archive.settings, "it has no 'version'")
    for each in fields(Settings):
        if each.name in archive.settings or each.default is each.default_factory is MISSING:
            kind = int | float if each.type is float else get_origin(each.type) or each.type
            setting(archive, each.name, kind)
    require(archive.settings.keys() <= Settings.__annotations__.keys(), "a setting is unknown")
    settings = Settings(**archive.settings)
    require(0 <= settings.length <= 1e6, "its 'length' is out of range")
    for name in (*METHODS, "faithful", *settings.weights):
        require(is_weight_table(settings.weights[name]), f"its {name!r} weights are malformed")
    return settings
