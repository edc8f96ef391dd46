"""What the model sees of a phrase that could be cut, or of a clause that could be the root."""

from fstsimp.english.context import Context
from fstsimp.english.roles import is_in_subject, is_time


def cut_features(context: Context, index: int) -> list[str]:
    token, span = context.tokens[index], context.spans[index]
    head = context.tokens[token.head]
    relation, marker = token.relation, context.marker(index)
    lemma, above = token.lemma.lower(), head.lemma.lower()
    side = "L" if index < token.head else "R"
    before, after = _shape(context, span.start - 1), _shape(context, span.stop)
    depth, size = min(len(context.ancestors(index)), 5), _bucket(len(span))
    siblings = context.sentence.children[token.head]
    previous = next((context.tokens[i].relation for i in siblings[::-1] if i < index), "")
    following = next((context.tokens[i].relation for i in siblings if i > index), "")
    facts = {
        "": "",
        "side": side,
        "tags": f"{token.tag} {head.tag}",
        "word": lemma,
        "head": above,
        "above": f"{head.relation} {side}",
        "marker": f"{marker} {side}",
        "marker head": f"{marker} {above}",
        "marker word": f"{marker} {lemma}",
        "marker tags": f"{marker} {token.upos} {head.upos}",
        "marker previous": f"{marker} {previous}",
        "first": context.lower[span.start],
        "last before": context.word(span.start - 1),
        "edges": f"{before} {after}",
        "before": before,
        "depth": depth,
        "size": f"{size} {side}",
        "start": _bucket(span.start),
        "rest": _bucket(len(context.tokens) - span.stop),
        "distance": _bucket(abs(index - token.head)),
        "siblings": f"{previous} {following}",
        "time": f"{is_time(context, index)} {marker}",
        "subject": is_in_subject(context, index),
        "object": bool(context.dependents(token.head, "obj", "ccomp", "xcomp")),
        "determiner": " ".join(context.lower[i] for i in context.dependents(token.head, "det")),
        "quoted": index in context.quoted,
    }
    return [
        *(f"{relation}|{name}={value}" for name, value in facts.items()),
        *(f"{relation}|has={name}" for name in _child_relations(context, index)),
        f"start={min(span.start // 3, 12)} {side}",
        f"length={_bucket(len(context.tokens))}",
        f"word={lemma}",
        f"edges={before} {after}",
        f"marker={marker}",
        f"head={above} {side}",
        *_place_in_clause(context, index, side),
    ]


def _place_in_clause(context: Context, index: int, side: str) -> list[str]:
    """How far a phrase lies from the verb of its statement, in the tree and in words."""
    above, start = context.ancestors(index), context.spans[index].start
    statements = (
        i for i in above if context.tokens[i].relation == "ccomp" and context.is_clause(i)
    )
    verb = next(statements, above[-1])
    path = " ".join(context.tokens[i].relation for i in above[: above.index(verb)][:3])
    past = _bucket(max(0, start - verb)) if index > verb else "L"
    relation = context.tokens[index].relation
    return [
        f"path={path} {side}",
        f"{relation}|path={path}",
        f"past={past}",
        f"{relation}|past={past}",
        f"marker past={context.marker(index)} {past}",
        f"clause={_bucket(max(0, start - context.spans[verb].start))} {side}",
    ]


def root_features(context: Context, clause: int) -> list[str]:
    """Of a reported clause; what is "cut" is all that reports it."""
    verb = context.tokens[clause].head
    facts = {
        "": "",
        "verb": context.lower[verb],
        "side": clause < verb,
        "marker": context.marker(clause),
        "size": _bucket(len(context.spans[clause])),
        "rest": _bucket(len(context.spans[verb]) - len(context.spans[clause])),
        "quoted": clause in context.quoted,
    }
    for name, node in ("speaker", verb), ("subject", clause):
        for subject in context.dependents(node, "nsubj")[:1]:
            facts[name] = context.tokens[subject].lemma.lower()
            facts[f"{name} tag"] = f"{context.tokens[subject].tag} {clause < verb}"
    return [f"report|{name}={value}" for name, value in facts.items()]


def _child_relations(context: Context, index: int) -> list[str]:
    return sorted({context.tokens[i].relation for i in context.sentence.children[index]})


def _shape(context: Context, index: int) -> str:
    if not context.word(index):
        return "edge"
    return context.tokens[index].upos if context.is_word(index) else context.lower[index]


def _bucket(count: int) -> int:
    return count if count < 4 else min(2 + int((count - 1) ** 0.5 * 1.3), 11)
