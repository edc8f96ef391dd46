"""Reading a moses.ini, new or old: its features, their weights and the part that each plays."""

import re
from collections import Counter
from dataclasses import dataclass, field
from os.path import isfile

from fstsimp.errors import InputError, located
from fstsimp.text.reading import StrPath
from fstsimp.translate.formats.fields import number, quote, settings
from fstsimp.translate.formats.importing import named_file, parse_weight, same_name, span_limit

# For each part: the name that Moses's training gives it, and the kinds of feature that play it.
_TABLES = r"PhraseDictionary\w*?|RuleTable|ProbingPT|Mmsapt|TranslationModel"
_PARTS = {
    "table": ("TranslationModel0", _TABLES),
    "glue": ("TranslationModel1", _TABLES),
    "lm": ("LM0", "(?:KEN|SRI|IRST|RAND|DA|)LM"),
    "words": ("WordPenalty0", "WordPenalty"),
    "phrases": ("PhrasePenalty0", "PhrasePenalty"),
    "unknown": ("UnknownWordPenalty0", "UnknownWordPenalty"),
    "input": ("InputFeature0", "InputFeature"),
}
_OLD_WEIGHTS = {
    "[weight-t]": "TranslationModel0",
    "[weight-l]": "LM0",
    "[weight-w]": "WordPenalty0",
    "[weight-u]": "UnknownWordPenalty0",
    "[weight-i]": "InputFeature0",
}
_OLD_FILES = {"[ttable-file]": "TranslationModel", "[lmodel-file]": "LM"}
_UNDERSTOOD = ("name", "path", "num-features", "num-input-features", "real-word-count")


@dataclass
class Ini:
    """The settings. A weight leaves `weights` when it is used, so the rest can be named."""

    weights: dict[str, list[float]] = field(default_factory=dict)
    features: dict[str, dict[str, str]] = field(default_factory=dict)  # options, and the "kind"
    max_span: int = 20
    unread: list[str] = field(default_factory=list)

    def option(self, name: str, key: str) -> str:
        return self.features.get(name, {}).get(key, "")

    def find(self, part: str, file: StrPath | None = None) -> str:
        """The name of the feature that plays a part: the one with this file, or else the first."""
        usual, kinds = _PARTS[part]
        names = [
            name
            for name in self.weights
            if re.fullmatch(rf"(?:{kinds})[0-9]*", self.option(name, "kind") or name)
        ]
        if part == "glue":
            names = [name for name in names if len(self.weights[name]) == 1]

        def rank(name: str) -> tuple[bool, bool, bool]:
            path = self.option(name, "path")
            is_glue = "glue" in f"{name} {path}".lower()
            return not (file and same_name(file, path)), is_glue != (part == "glue"), name != usual

        return min(names, key=rank, default=usual)

    def take(self, part: str, default: float) -> float:
        """The one weight of a part."""
        values = self.weights.pop(name := self.find(part), [default])
        if len(values) != 1:
            raise InputError(f"{name} needs one weight, not {len(values)}")
        return values[0]

    def take_sparse(self, owner: str, most: int) -> dict[str, float]:
        """The largest weights of a feature's sparse scores, by their own names."""
        found = {
            name[len(owner) + 1 :]: values[0]
            for name, values in self.weights.items()
            if name.startswith(f"{owner}_") and len(values) == 1 and name not in self.features
        }
        names = [name for name in found if not name.isdigit()]  # those name our dense columns
        kept = sorted(names, key=lambda name: -abs(found[name]))[:most]
        return {name: self.weights.pop(f"{owner}_{name}")[0] for name in kept}


def read_ini(path: StrPath) -> Ini:
    """Read a whole moses.ini, or just the lines of its [weight] section."""
    ini, section, kinds, spans = Ini(), "[weight]", Counter[str](), []
    for line, text in settings(path):
        with located(path, line):
            if text.startswith("["):
                section = text.lower()
            elif section == "[weight]":
                _add_weights(ini, text)
            elif section == "[weight-file]":
                _add_weight_file(ini, path, text)
            elif section.startswith("[weight-"):
                name = _OLD_WEIGHTS.get(section, section)
                ini.weights.setdefault(name, []).extend(map(number, text.split()))
            elif section == "[feature]":
                _add_feature(ini, kinds, *text.split())
            elif section in _OLD_FILES:
                *_, size, file = ["", *text.split()]
                size = f"old-size={size if section == '[ttable-file]' else 1}"
                _add_feature(ini, kinds, _OLD_FILES[section], size, f"path={file}")
            elif section == "[max-chart-span]":
                spans.append(span_limit(text.split()[0]))
            else:
                ini.unread.append(section)
    ini.max_span = min(spans, default=ini.max_span)  # the other is the glue grammar's
    for kind in _OLD_FILES.values():
        _share_out(ini, kind)
    return ini


def _add_weights(ini: Ini, text: str) -> None:
    name, equals, values = text.rpartition("=")
    if equals and name:
        ini.weights[name.strip()] = list(map(number, values.split()))
    elif not text.endswith(" UNTUNEABLE"):  # as Moses lists a feature that keeps its default
        raise InputError(f"expected weights such as 'LM0= 0.5', not {quote(text)}")


def _add_weight_file(ini: Ini, path: StrPath, name: str) -> None:
    file = named_file(path, name)
    places = [place for place in (file, named_file(path, file.name or name)) if isfile(place)]
    if not places:
        ini.unread.append(f"[weight-file] {name} (no such file)")
        return
    for line, text in settings(places[0]):
        with located(places[0], line):
            feature, weight = parse_weight(text)
            ini.weights[feature] = [weight]


def _add_feature(ini: Ini, kinds: Counter[str], kind: str, *arguments: str) -> None:
    options = {key: value for key, _, value in (text.partition("=") for text in arguments)}
    name = options.get("name") or f"{kind}{kinds[kind]}"
    kinds[kind] += "name" not in options
    ini.features[name] = options | {"kind": kind}
    # Factor 0 is the word itself, which is all that the decoder knows.
    plain = [key for key, value in options.items() if key.endswith("factor") and value == "0"]
    ini.unread += [f"{name} {k}" for k in options if k not in (*_UNDERSTOOD, "old-size", *plain)]


def _share_out(ini: Ini, kind: str) -> None:
    """An old file lists the weights of all its tables, or of all its language models, as one."""
    sizes = {
        name: int(size)
        for name, options in ini.features.items()
        if options["kind"] == kind
        and re.fullmatch("[0-9]{1,4}", size := ini.option(name, "old-size"))
    }
    values = ini.weights.get(f"{kind}0", [])
    if sum(sizes.values()) == len(values):
        for name, count in sizes.items():
            ini.weights[name], values = values[:count], values[count:]
