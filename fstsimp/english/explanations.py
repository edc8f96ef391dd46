"""Whether a text explains a term anywhere, by the wording around its uses."""

import re

_NEAR = 80  # characters
_ABBREVIATION = r"(?:\s*\([A-Z][\w-]{1,8}\))?"
_NAMED = re.compile(
    r"(?:\b(?:called|termed|named|(?:known|referred to) as|terms?)\s+(?:an?\s+|the\s+)?[\"“‘']?)\Z",
    re.IGNORECASE,
)
_OPENS = re.compile(r"(?:\A|[.!?:;\n])[\s\"“‘'*-]*(?:(?:an?|the)\s+)?\Z", re.IGNORECASE)
# These explain a term that opens its sentence. After "the risk of pneumonia" they would not.
_AFTER_SUBJECT = re.compile(
    rf"[\"”’']?{_ABBREVIATION}"
    r"(?:\s+is\s+(?:an?|the|when|where|what|one|\w+ing|\w+(?:tion|ery|ment|age))\b"
    r"|\s+are\s+(?!not\b|often\b|usually\b|also\b|\w+ed\b)"
    r"|\s+(?:occurs?|happens?)\s+when\b|\s*[:—–]|\s+-\s|,\s+or\s)"
)
_AFTER_ANY = re.compile(
    rf"[\"”’']?{_ABBREVIATION}"
    r"(?:\s*\((?!see\b|e\.g|for example|such as|[a-z] ?[=<>)])[a-z]"
    r"|\s+(?:means|refers? to|(?:is|are) defined as)\b"
    r"|(?:,|\s*[—–]|\s+--?)\s*(?:which (?:is|are|means)|that is|meaning|i\.e|an?|also \w+)\b"
    r"|,\s+or\s[^,.;]{1,40},)"
)


def is_explained(term: str, prose: str) -> bool:
    """Whether the prose defines a term, glosses it, or gives it as the name of something.

    Args:
        term: Its singular, in any case.
        prose: Any amount of text.
    """
    stem = re.sub(r"(?<=\w{3})(y|is)\Z", "", term)
    ending = "(?:y|ies|is|es)" if stem != term else "(?:e?s)?"
    spelling = r"\s+".join(map(re.escape, stem.split()))
    for use in re.finditer(rf"{spelling}{ending}(?!\w)", prose, re.IGNORECASE):
        before, end = prose[max(0, use.start() - _NEAR) : use.start()], use.end()
        if before[-1:].isalnum():
            continue
        bracketed = before.endswith("(") and prose.startswith(")", end)
        defined = _OPENS.search(before) and _AFTER_SUBJECT.match(prose, end)
        if bracketed or defined or _NAMED.search(before) or _AFTER_ANY.match(prose, end):
            return True
    return False
