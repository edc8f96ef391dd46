"""Mention a noun phrase again, in a short and definite form."""

from fstsimp.dependency.draft import Draft, Unsuitable
from fstsimp.english.context import NEGATIONS, Context
from fstsimp.english.inflection import pronoun_case
from fstsimp.english.names import family_name
from fstsimp.english.nouns import animacy, conjuncts, is_plural, may_be_a_name, pronoun_for
from fstsimp.english.roles import is_time
from fstsimp.text.words import words

MAX_WORDS = 8
_INDEFINITE = words("a an another some several many various numerous other one such")
_BOUND = words("each every any few most all either what which whose")
# Without these, the noun names something else.
_NEEDED_ADJECTIVES = words(
    "former prime high late fake false alleged supposed possible potential future grand red black "
    "white common human same new second first last hard soft free open real other"
)
_NEEDS_OF = words(
    "part number type kind sort form series group set pair couple variety range lot member piece "
    "amount total rest end side top edge use lack one collection version portion son daughter"
)
_ORIGINS = ("-based", "-born", "-owned", "-listed", "-backed", "-headquartered", "-run", "-led")
_LEFT_OUT = ("case", "cc", "mark", "cop", "aux", "nsubj", "advmod", "punct", "obl", "advcl")


def copy_phrase(draft: Draft, node: int) -> tuple[int, list[int]]:
    """A word-for-word copy of a phrase: its new head, and its words in order."""
    return _copy(draft, node, set(draft.old.sentence.subtree(node)))


def repeat_word(draft: Draft, node: int) -> tuple[int, list[int]]:
    """A copy of one word, without its dependents."""
    return _copy(draft, node, {node})


def point(draft: Draft, node: int) -> tuple[int, list[int]]:
    """ "Any written notice" becomes "this notice", which stands for all that was said of it."""
    old = draft.old
    if old.tokens[node].upos != "NOUN" or conjuncts(old, node) or old.is_negated(node):
        raise Unsuitable
    # "This type" and "this number" would not say of what.
    if old.tokens[node].lemma in _NEEDS_OF or may_be_a_name(old, node):
        raise Unsuitable
    named = [i for i in old.dependents(node, "compound") if i == node - 1]
    start = min((old.spans[i].start for i in named), default=node)
    kept = set(range(start if node - start < 3 else node, node + 1))
    return _determined(draft, node, kept, "these" if old.tokens[node].tag == "NNS" else "this")


def refer(draft: Draft, node: int) -> tuple[int, list[int]]:
    """ "A dog" becomes "the dog", and "Ann Lee, the cook," becomes "Ann Lee"."""
    old, token = draft.old, draft.tokens[node]
    _check_referable(old, node)
    if token.tag in ("PRP", "DT") and not conjuncts(old, node):
        return _copy(draft, node, {node})
    if conjuncts(old, node):
        kept, determiner = _whole_name(old, node), ""
    elif token.upos == "PROPN" or _is_title(old, node):
        kept, determiner = _definite_name(old, node)
    else:
        kept, determiner = _short_description(old, node)
    return _determined(draft, node, kept, determiner)


def _determined(draft: Draft, node: int, kept: set[int], determiner: str) -> tuple[int, list[int]]:
    head, phrase = _copy(draft, node, kept)
    if determiner:
        phrase.insert(0, draft.add(determiner, "DT", "DET"))
        draft.attach(phrase[0], head, "det")
    return head, phrase


def pronoun(draft: Draft, node: int) -> tuple[int, list[int]]:
    """A pronoun where one is sure, else a family name, and otherwise what ``refer`` gives."""
    old = draft.old
    _check_referable(old, node)
    word = "it" if old.lower[node] == "this" else pronoun_for(old, node)
    # In "it turned it into a museum", one of the two must be spelled out.
    objects = [old.lower[i] for i, token in enumerate(old.tokens) if token.relation == "obj"]
    taken = word is not None and pronoun_case(word, "object") in objects
    if taken or word is None or word == old.lower[node] or _has_rival(draft, node, word):
        return _short_name(draft, node)
    if word == "it" and _is_new_in_a_story(old, node):
        return refer(draft, node)
    new = draft.add(word, "PRP", "PRON")
    return new, [new]


def _short_name(draft: Draft, node: int) -> tuple[int, list[int]]:
    old = draft.old
    alone = animacy(old, node) == "person" and not conjuncts(old, node)
    name = family_name(old, node) if alone else []
    if not name:
        return refer(draft, node)
    after = name[-1] + 1
    if after < len(old.tokens) and (
        old.lower[after] in ('"', "“") or old.tokens[after].upos == "PROPN"
    ):
        raise Unsuitable  # the name goes on, as in 'Anna Maria "Ann" Berg'
    copies = [draft.copy(old.tokens[i], draft.origins[i].source) for i in name]
    for title in copies[:-1]:
        draft.attach(title, copies[-1])
    return copies[-1], copies


def _has_rival(draft: Draft, node: int, word: str) -> bool:
    """Whether the sentence before the pronoun has another phrase that it could stand for.

    A reader takes a pronoun for the last subject, so only a later subject rivals the main one.
    An aside that has left the subject's side is also rivalled by a later name.
    """
    old = draft.old
    leading = old.tokens[node].head == old.sentence.root and _is_subject(old, node)
    moved = not draft.antecedents.issuperset(range(old.sentence.root))
    for other in draft.antecedents:
        token = old.tokens[other]
        if other == node or not (token.upos in ("NOUN", "PROPN") or token.tag == "PRP"):
            continue
        salient = _is_subject(old, other) or (moved and _is_named_thing(old, other))
        if leading and not (other > old.sentence.root and salient):
            continue
        part = token.relation in ("compound", "flat", "nmod:desc") or token.head == node
        if not (part or is_time(old, other)) and _could_mean(old, other, word):
            return True
    return False


def _is_named_thing(old: Context, node: int) -> bool:
    """A name that is more than the place of an event, or a part of the subject's description."""
    described = old.dependents(old.sentence.root, "cop")
    return old.tokens[node].upos == "PROPN" and not described and old.marker(node) in ("", "for")


def _is_subject(old: Context, node: int) -> bool:
    return old.tokens[node].relation.startswith("nsubj")


def _could_mean(old: Context, node: int, word: str) -> bool:
    if is_plural(old, node) or word == "they":
        return is_plural(old, node) and word == "they"
    return animacy(old, node) != ("person" if word == "it" else "thing")


def _is_new_in_a_story(old: Context, node: int) -> bool:
    head = old.tokens[node].head
    told = head >= 0 and old.tokens[old.tensed_verb(head)].tag == "VBD"
    return told and any(old.lower[i] in ("a", "an") for i in old.dependents(node, "det"))


def _check_referable(old: Context, node: int) -> None:
    token = old.tokens[node]
    plain = token.upos in ("NOUN", "PROPN") or token.tag == "PRP"
    if " " in token.form or not (plain or old.lower[node] in ("this", "these")):
        raise Unsuitable
    if may_be_a_name(old, node):
        raise Unsuitable
    near = [node, *old.dependents(node, "det", "amod", "advmod", "cc")]
    near += [i for other in conjuncts(old, node) for i in old.dependents(other, "cc")]
    if any(old.lower[i] in _BOUND | NEGATIONS | {"or", "only"} for i in near):
        raise Unsuitable


def _is_title(old: Context, node: int) -> bool:
    token, first = old.tokens[node], not any(map(old.is_word, range(node)))
    # A first word has a capital anyway, but in "Banting, a surgeon," it stands as a name does.
    apposed = old.word(node + 1) == "," and bool(old.dependents(node, "appos"))
    return token.form[0].isupper() and (not first or apposed and token.tag == "NN")


def _whole_name(old: Context, node: int) -> set[int]:
    kept = {node}
    for child in old.sentence.children[node]:
        relation, below = old.tokens[child].relation.partition(":")[0], old.sentence.subtree(child)
        start = old.phrase(child).start
        aside = child > node and old.word(start - 1) in (",", "(", "—", "–", "--", "-")
        if (
            relation in _LEFT_OUT
            or (aside and child not in conjuncts(old, node))
            or relation == "acl"
        ):
            continue
        plain = old.tokens[child].form.islower() and not _is_needed(old, child)
        if (relation == "amod" and plain) or (child < node and _tells_origin(old, child)):
            continue
        if (
            relation == "nmod"
            and child > node
            and old.marker(child) not in ("of", "for", "upon", "de", "")
        ):
            continue
        kept.update(i for i in below if not any(i in pair for pair in old.brackets))
    if old.dependents(node, "flat") and not conjuncts(old, node):
        # "The young pianist Ann Lee" is "Ann Lee" the second time.
        titles = [
            i
            for i in kept
            if i < node and old.tokens[i].form.islower() and old.tokens[i].upos == "NOUN"
        ]
        if old.tokens[node].upos == "PROPN" and animacy(old, node) != "thing":
            # The article of "the famous Ann Lee" goes with the adjective.
            titles += [i for i in old.dependents(node, "amod") if _is_epithet(old, i, kept)]
        return {i for i in kept if i > max(titles, default=-1)}
    return kept


def _is_epithet(old: Context, adjective: int, kept: set[int]) -> bool:
    spare = adjective not in kept or old.lower[adjective] == "late"
    return spare and adjective + 1 == old.tokens[adjective].head


def _tells_origin(old: Context, modifier: int) -> bool:
    """ "Leeds-based" and "Irish-born" are no part of a name, though they have a capital."""
    return old.lower[modifier].endswith(_ORIGINS)


def _definite_name(old: Context, node: int) -> tuple[set[int], str]:
    """ "A Boeing 747" is "the Boeing 747" the second time. The article of a title stays."""
    kept = _whole_name(old, node)
    articles = {i for i in old.dependents(node, "det") if old.tokens[i].form in ("a", "an")}
    # The parser may hang the article of "the Apollo 9" on a later word.
    if old.word(min(kept) - 1) == "the":
        return kept, "the"
    if not articles or _is_being_defined(old, node):
        return kept, ""
    return kept - articles, "the"


def _is_needed(old: Context, adjective: int) -> bool:
    word = old.lower[adjective]
    classifying = word.endswith(("al", "ic", "ar", "ary", "est")) or word[0].isdigit()
    classifying = classifying and not word.endswith("-old")
    named = old.tokens[adjective].form[0].isupper() and adjective > 0
    named = named and not _tells_origin(old, adjective)
    return classifying or named or word in _NEEDED_ADJECTIVES


def _is_being_defined(old: Context, node: int) -> bool:
    """In "a foal is a young horse", the foal is any foal, and stays indefinite."""
    token = old.tokens[node]
    if token.relation != "nsubj" or old.tokens[token.head].upos != "NOUN":
        return False
    return old.lower[old.tensed_verb(token.head)] == "is" and not old.marker(token.head)


def _short_description(old: Context, node: int) -> tuple[set[int], str]:
    """The words to keep, and any determiner to add."""
    owners = old.dependents(node, "det", "nmod:poss")
    definite = [i for i in owners if old.lower[i] not in _INDEFINITE]
    if _is_being_defined(old, node):
        definite = owners
    lemma = old.tokens[node].lemma
    rivals = sum(token.lemma == lemma for token in old.tokens) > 1
    adjectives = [
        i for i in old.dependents(node, "amod") if i < node and old.lower[i] not in _INDEFINITE
    ]
    if not rivals:
        adjectives = [i for i in adjectives if _is_needed(old, i)]
    complements = [i for i in old.dependents(node, "nmod") if i > node and old.marker(i) == "of"]
    if lemma not in _NEEDS_OF and not rivals:
        complements = [i for i in complements if definite and len(old.spans[i]) <= 4]
    names = [i for i in old.dependents(node, "appos", "nummod") if old.spans[i].start == node + 1]
    parts = [
        *definite,
        *adjectives,
        *old.dependents(node, "compound", "flat", "nmod:desc"),
        *complements[:1],
        *names,
    ]
    kept = {node, *(i for part in parts for i in old.sentence.subtree(part))}
    kept.update(
        range(min(old.dependents(node, "compound"), default=node), node)
    )  # "Voyager 2 probe"
    kept -= {i for pair in old.brackets if node not in pair for i in pair}
    eponymous = any(old.tokens[i].upos == "PROPN" for i in old.dependents(node, "compound"))
    general = _is_subject(old, node) and (
        old.spans[node].stop == node + 1 or old.word(node + 1) in ",("
    )
    if definite or ((eponymous or general) and not owners and old.tokens[node].tag == "NN"):
        return kept, ""
    counted = owners or old.dependents(node, "nummod")
    if counted and not rivals:
        return kept, "the"
    return kept, "these" if old.tokens[node].tag == "NNS" else "this"


def _copy(draft: Draft, node: int, kept: set[int]) -> tuple[int, list[int]]:
    old = draft.old
    chosen = sorted(i for i in kept if old.is_word(i))
    if len(chosen) > MAX_WORDS or node not in chosen:
        raise Unsuitable
    span = old.with_marks(range(chosen[0], chosen[-1] + 1))
    asides = {i for pair in old.brackets if node not in pair for i in pair}
    whole = all(i in kept or i in asides or not old.is_word(i) for i in span)
    if whole:
        chosen = [i for i in span if i not in asides]
    elif any(i in old.quoted for i in chosen) or "," in old.lower[chosen[0] : chosen[-1]]:
        raise Unsuitable
    if "," in [old.lower[i] for i in chosen] and not conjuncts(old, node):
        raise Unsuitable
    copies = {i: draft.copy(old.tokens[i], draft.origins[i].source) for i in chosen}
    for index, copy in copies.items():
        if index != node:
            draft.attach(copy, copies.get(old.tokens[index].head, copies[node]))
    return copies[node], list(copies.values())
