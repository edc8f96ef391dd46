"""One self-contained HTML page, which holds its data as JSON for its own script to draw."""

import json
from base64 import b64encode
from hashlib import sha256
from importlib.resources import files
from string import Template

_MARKUP = {ord(letter): f"\\u{ord(letter):04x}" for letter in "<>&"}


def filled_page(package: str, data: object) -> str:
    """A package's assets/page.*. Its policy lets a browser fetch nothing and run only ours."""
    template, style, script = (
        files(package).joinpath(f"assets/page.{kind}").read_text(encoding="utf-8")
        for kind in ("html", "css", "js")
    )
    return Template(template).substitute(
        policy=f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}",
        style=style,
        script=script,
        data=json.dumps(data, ensure_ascii=False, separators=(",", ":")).translate(_MARKUP),
    )


def _digest(source: str) -> str:
    return f"'sha256-{b64encode(sha256(source.encode()).digest()).decode()}'"
