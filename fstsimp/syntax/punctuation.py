"""Attach punctuation as UD does: to the phrase that it sets off."""

from fstsimp.syntax.sentence import Token

BRACKETS = {"(": ")", "[": "]", "{": "}"}
_PAIRS = BRACKETS | {'"': '"', "“": "”", "‘": "’", "'": "'", "«": "»"}
_NEVER_SET_OFF = frozenset({"nsubj", "nsubj:pass", "aux", "aux:pass", "cop", "cc", "mark", "case"})


def matching_pairs(tokens: list[Token], marks: list[int]) -> list[tuple[int, int]]:
    """The brackets and quotes among ``marks`` that open and close each other. None cross."""
    pairs: list[tuple[int, int]] = []
    stack: list[int] = []
    for index in marks:
        form = tokens[index].form
        for level in range(len(stack) - 1, max(len(stack) - 4, -1), -1):
            if _PAIRS[tokens[stack[level]].form] == form:
                pairs.append((stack[level], index))
                del stack[level:]
                break
        else:
            if form in _PAIRS:
                stack.append(index)
    return pairs


def attach_punctuation(tokens: list[Token]) -> None:
    """Give each punctuation mark its head. No mark may have dependents."""
    marks = [index for index, token in enumerate(tokens) if token.relation == "punct"]
    words = [index for index, token in enumerate(tokens) if token.relation != "punct"]
    first, last = _edges(tokens, words)
    root = next(index for index in words if tokens[index].head < 0)
    done = set()
    for opening, closing in matching_pairs(tokens, marks):
        tops = [
            index
            for index in range(opening + 1, closing)
            if tokens[index].relation != "punct" and not opening < tokens[index].head < closing
        ]
        if tops:
            top = max(tops, key=lambda index: last[index] - first[index])
            tokens[opening].head = tokens[closing].head = top
            done |= {opening, closing}
    opened: dict[int, str] = {}
    for passed, index in enumerate(marks):
        mark, gap = tokens[index], index - passed
        if index in done:
            continue
        if gap in (0, len(words)):
            mark.head = root
            continue
        ending = _phrases(tokens, words[gap - 1], last)
        starting = _phrases(tokens, words[gap], first)[-1]
        closed = [phrase for phrase in ending if opened.get(phrase) == mark.form]
        if closed and tokens[starting].relation != "conj":
            mark.head = closed[-1]
        elif _sets_off(tokens, index, ending[-1], starting, last[starting]):
            mark.head = starting
            if tokens[starting].relation != "conj":
                opened[starting] = mark.form
        else:
            mark.head = ending[-1]


def _sets_off(tokens: list[Token], mark: int, before: int, after: int, after_end: int) -> bool:
    """Whether a mark belongs with the phrase after it, rather than with the one before."""
    if 0 <= tokens[after].head < mark:
        return True
    if tokens[before].relation not in _NEVER_SET_OFF:
        return False
    repeated = after_end + 1 < len(tokens) and tokens[after_end + 1].form == tokens[mark].form
    return repeated or tokens[before].relation[:5] != "nsubj"


def _edges(tokens: list[Token], words: list[int]) -> tuple[list[int], list[int]]:
    """The first and last word of each word's phrase."""
    first, last = [-1] * len(tokens), [-1] * len(tokens)
    for edge, order in ((first, words), (last, words[::-1])):
        for word in order:
            node = word
            while node >= 0 and edge[node] < 0:
                edge[node], node = word, tokens[node].head
    return first, last


def _phrases(tokens: list[Token], word: int, edge: list[int]) -> list[int]:
    """The heads of the phrases that have this word at their edge, smallest first."""
    found = [word]
    while (head := tokens[found[-1]].head) >= 0 and edge[head] == word:
        found.append(head)
    return found
