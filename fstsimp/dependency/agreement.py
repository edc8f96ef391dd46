"""The node operations that change a word's form."""

from fstsimp.dependency.draft import Draft, Unsuitable
from fstsimp.english.context import Context
from fstsimp.english.inflection import INFLECTED_TAGS, conjugate_be, inflect, pronoun_case
from fstsimp.english.nouns import is_plural


def set_form(draft: Draft, node: int, tag: str) -> None:
    token = draft.tokens[node]
    form = inflect(token.lemma.lower(), tag)
    if form is None:
        raise Unsuitable
    draft.respell(node, form, tag)


def agree_in_tense(draft: Draft, node: int, model: int) -> None:
    """Take the tense of a verb, or of the clause that a word heads."""
    if model < len(draft.old.tokens) and not draft.old.tokens[model].relation.startswith(
        ("aux", "cop")
    ):
        model = draft.old.tensed_verb(model)
    token = draft.old.tokens[model] if model < len(draft.old.tokens) else draft.tokens[model]
    if token.tag != "MD" and not token.tag.startswith("VB"):
        raise Unsuitable
    set_form(draft, node, "VBZ" if token.tag == "MD" else token.tag)


def agree_in_number(draft: Draft, node: int, model: int) -> None:
    """Make a tensed verb or a noun singular or plural, as a noun phrase is."""
    new = model >= len(draft.old.tokens)
    word = draft.tokens[model].form.lower()
    if new:
        plural = draft.tokens[model].tag in ("NNS", "NNPS") or word in ("they", "we", "these")
        plural = plural or any(draft.relations[i] == "conj" for i in draft.dependents(model))
    else:
        plural = is_plural(draft.old, model)
    token = draft.tokens[node]
    person = "plural" if plural or word == "you" else "first" if word in ("i", "me") else "third"
    if token.tag in ("NN", "NNS"):
        set_form(draft, node, "NNS" if plural else "NN")
    elif token.tag in ("VBD", "VBZ", "VBP") and token.lemma == "be":
        draft.respell(node, *conjugate_be(token.tag == "VBD", person))
    elif token.tag in ("VBZ", "VBP"):
        set_form(draft, node, "VBZ" if person == "third" else "VBP")


def set_case(draft: Draft, node: int, case: str) -> None:
    for each in [node, *(i for i in draft.dependents(node) if draft.relations[i] == "conj")]:
        if draft.tokens[each].tag == "PRP":
            draft.respell(each, pronoun_case(draft.tokens[each].form, case), "PRP")


def inflect_like(word: str, context: Context, index: int) -> str:
    """A lemma in the form of the word that it replaces."""
    token = context.tokens[index]
    if token.tag not in INFLECTED_TAGS:
        return word
    form = inflect(word, token.tag)
    if form is None or (token.tag in ("VBD", "VBN") and not _tense_is_sure(word, context, index)):
        raise Unsuitable
    if token.tag in ("NN", "VB", "VBP") and token.form.lower() != token.lemma.lower():
        raise Unsuitable
    return form


def _tense_is_sure(word: str, context: Context, index: int) -> bool:
    """Whether a verb's tag can be trusted. Taggers confuse a past with a like participle."""
    if inflect(word, "VBD") == inflect(word, "VBN"):
        return True
    token = context.tokens[index]
    shared = token.relation == "conj" and not context.dependents(index, "aux", "nsubj")
    clause = token.head if shared else index
    helped = bool(context.dependents(clause, "aux", "cop"))
    if token.tag == "VBD":
        return not helped and bool(context.dependents(clause, "nsubj"))
    return helped or (
        token.relation in ("acl", "advcl") and not context.dependents(index, "nsubj", "obj")
    )
