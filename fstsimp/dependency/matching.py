"""Find the places where a rule's conditions hold."""

from collections.abc import Iterable, Iterator, Sequence

from fstsimp.dependency.conditions import LINKS, TESTS
from fstsimp.dependency.parts import Atom, Term
from fstsimp.dependency.rule import Rule
from fstsimp.english.context import Context

Binding = dict[str, int]


def matches(rule: Rule, context: Context) -> Iterator[Binding]:
    """Each binding of the rule's variables to tokens that passes WHERE and UNLESS."""
    for binding in _solve(rule.pattern, 0, context, {}):
        if not any(_holds(atoms, context, binding) for atoms in rule.unless):
            yield binding


def _holds(atoms: Sequence[Atom], context: Context, binding: Binding) -> bool:
    return next(_solve(atoms, 0, context, binding), None) is not None


def _solve(atoms: Sequence[Atom], at: int, context: Context, binding: Binding) -> Iterator[Binding]:
    if at == len(atoms):
        yield binding
        return
    atom = atoms[at]
    for nodes in _candidates(atom, context, binding):
        extended = _bind(atom.terms, nodes, context, binding)
        if extended is not None:
            if atom.negated:
                return
            yield from _solve(atoms, at + 1, context, extended)
    if atom.negated:
        yield from _solve(atoms, at + 1, context, binding)


def _bind(
    terms: Sequence[Term], nodes: Sequence[int], context: Context, binding: Binding
) -> Binding | None:
    for term, node in zip(terms, nodes, strict=True):
        if (term.words or term.tags) and not term.accepts(
            context.tokens[node], context.lower[node]
        ):
            return None
        known = binding.get(term.name)
        if known is None and term.name != "_":
            binding = {**binding, term.name: node}
        elif known is not None and known != node:
            return None
    return binding


def _candidates(atom: Atom, context: Context, binding: Binding) -> Iterable[Sequence[int]]:
    """The tokens, one for each term, between which an atom holds."""
    name, first = atom.name, binding.get(atom.terms[0].name)
    if atom.definitions or name in TESTS or name == "longer":
        nodes = [binding[term.name] for term in atom.terms]
        return (nodes,) if _passes(atom, context, nodes) else ()
    if name == "word":
        return [(i,) for i in (_having(atom.terms[0], context) if first is None else (first,))]
    if name in LINKS:
        origin = binding[atom.terms[0].name]
        return [(origin, other) for other in LINKS[name](context, origin)]
    tokens = context.tokens
    if (dependent := binding.get(atom.terms[1].name)) is not None:
        below: Iterable[int] = (dependent,)
    elif first is not None:
        below = context.sentence.children[first]
    else:
        below = _having(atom.terms[1], context)
    named = atom.has_relation
    return [
        (token.head, i) for i in below if named((token := tokens[i]).relation) and token.head >= 0
    ]


def _having(term: Term, context: Context) -> Iterable[int]:
    if not term.words or term.not_words:
        return range(len(context.tokens))
    places = context.places
    return sorted({index for word in term.word_set & places.keys() for index in places[word]})


def _passes(atom: Atom, context: Context, nodes: Sequence[int]) -> bool:
    if atom.definitions:
        # Many rules ask the same of one clause, and a definition sees only its arguments.
        key = (id(atom.definitions), *nodes)
        if key not in context.answers:
            context.answers[key] = atom.definitions, _is_defined(atom, context, nodes)
        return context.answers[key][1]
    if atom.name == "longer":
        return sum(map(context.is_word, context.spans[nodes[0]])) > (atom.number or 0)
    return TESTS[atom.name][1](context, *nodes)


def _is_defined(atom: Atom, context: Context, nodes: Sequence[int]) -> bool:
    for definition in atom.definitions:
        inner = _bind(definition.parameters, nodes, context, {})
        if inner is not None and _holds(definition.body, context, inner):
            return True
    return False
