"""The number of a noun phrase, and whether it names a person."""

from fstsimp.english.context import Context
from fstsimp.english.inflection import is_in_dictionary
from fstsimp.english.names import is_personal_name
from fstsimp.text.words import words

_PLURAL_WORDS = words("we us they them these those both many several few others people police")
_SHARES = words("half most some all majority rest percent % third quarter")
_PEOPLE = words(
    "person people child children baby boy girl man woman men women lady gentleman guy kid adult "
    "teen son wife husband uncle aunt nephew niece cousin friend twin sibling widow bride spouse "
    "heir king queen prince princess duke earl lord count baron knight monarch pope sultan "
    "pharaoh tsar shah saint monk nun priest bishop archbishop cardinal rabbi imam prophet god "
    "judge chief chef cook coach captain colonel general admiral marshal sheriff deputy secretary "
    "executive official representative candidate delegate diplomat democrat ambassador attorney "
    "architect poet critic scholar expert pilot nurse surgeon vet athlete champion star model "
    "celebrity host guest boss head chair mayor hero victim suspect witness criminal thief spy "
    "rebel slave guard pupil fellow graduate colleague citizen native individual author maid "
    "detective mechanic clerk aide pair couple figure forward striker back quarterback "
    "professional personality entrepreneur magnate tycoon mom mum dad patient veteran outlaw "
    "pirate wizard father mother brother sister daughter leader member player writer singer "
    "teacher doctor actor farmer sailor soldier worker officer minister president director "
    "professor governor manager owner founder author painter composer lawyer student senator "
    "emperor footballer reporter witch ally enemy rival fan local mr mrs ms dr sir cop driver "
    "teenager amateur comic emeritus neighbour neighbor refugee resident tenant landlord parent "
    "stranger civilian troop crew staff folk youth elder ancestor descendant infant "
    "toddler grandson granddaughter grandchild grandfather grandmother consort regent chancellor "
    "commander lieutenant sergeant corporal major cadet recruit apprentice disciple apostle martyr "
    "missionary pastor cleric deacon abbot nobleman aristocrat peasant merchant blacksmith "
    "shepherd jockey skipper referee umpire goalie tutor dean principal academic intellectual "
    "astronaut medic paramedic midwife advocate magistrate juror convict inmate hostage migrant "
    "immigrant tourist client customer consumer borrower buyer fugitive villain heroine virtuoso "
    "accomplice addict adversary alcoholic analyst artisan assassin ballerina bandit beneficiary "
    "bodyguard boyfriend bridesmaid centurion chaplain commodore companion comrade constable "
    "consul cornerback cowboy diabetic emir enthusiast envoy expat eyewitness felon female fiance "
    "fiancee freelance fullback girlfriend goldsmith grandma grandpa guerrilla guru gymnast "
    "hermit housewife intern junkie lad laureate lifeguard male marquis mercenary nanny newborn "
    "nomad notary novice orphan patriarch patriot patron plaintiff playwright postgraduate "
    "prefect prodigy provost pundit republican rookie roommate schoolboy schoolgirl scribe sheikh "
    "shortstop sidekick sophomore steward superhero supermodel undergraduate vegan viceroy "
    "viscount warden warlord "
    "soprano tenor impresario protagonist spokeswoman teammate classmate associate counterpart"
)
_GENDERS = dict.fromkeys(words("mr sir man boy son father brother husband uncle businessman"), "he")
_GENDERS |= dict.fromkeys(
    words("mrs ms woman girl daughter mother sister wife aunt actress businesswoman"), "she"
)
_PERSON_ENDINGS = ("ist", "ian", "man", "men", "ess", "ee", "person")
_UNSURE_ENDINGS = ("er", "or", "ant", "ent", "ar", "eur", "ire", "ite", "enne", "ive")
_THINGS = words(
    "river tower center water paper newspaper computer number order letter matter chapter quarter "
    "winter summer weather cancer disaster theater border corner crater glacier power layer "
    "cluster color harbor sector motor factor error floor door mirror plant restaurant variant "
    "event government department movement settlement element instrument development monument "
    "document agreement tournament parliament experiment treatment continent component "
    "environment statement year war car bar empire fire site satellite website list process "
    "business success progress press address committee tree degree fee disorder ulcer fever "
    "tumor tumour liver bladder shoulder fiber filter polymer sensor receptor reactor vector "
    "container transfer offer charter trailer thriller cover meter diameter "
    "manner answer danger dinner flower copper silver timber rubber sugar calendar guitar "
    "altar radar dollar corridor manor behavior flavor grant content percent extent patent "
    "accident incident current nutrient ingredient solvent pigment implant transplant vent rent "
    "parasite appetite suite granite meteorite archive drive initiative objective alternative "
    "locomotive narrative wire illness sickness weakness fortress congress stress access "
    "organ cyst twist checklist specimen abdomen regimen coffee knee guarantee"
)
# Only a thing is founded or published.
_DONE_TO_THINGS = words(
    "found establish build construct publish produce direct write record develop "
    "design manufacture headquarter border inhabit incorporate compose open use own operate "
    "locate situate distribute broadcast air launch demolish film derive"
)


def is_plural(context: Context, index: int) -> bool:
    token = context.tokens[index]
    if token.relation.startswith("nsubj"):  # a verb knows better: "The Times is", "the team are"
        verb = context.tensed_verb(token.head)
        tag, word = context.tokens[verb].tag, context.lower[verb]
        if (tag in ("VBZ", "VBP") or word in ("was", "were")) and token.tag != "PRP":
            return tag == "VBP" or word == "were"
    joined = [i for c in context.dependents(index, "conj") for i in context.dependents(c, "cc")]
    if any(context.lower[i] in ("and", "&") for i in joined):
        return True
    if context.lower[index] in _SHARES:  # "half of the women are"
        wholes = [i for i in context.dependents(index, "nmod") if context.marker(i) == "of"]
        if wholes:
            return is_plural(context, wholes[0])
    if token.tag == "CD":
        return context.lower[index] not in ("one", "1") and not context.is_year(index)
    if token.tag == "NNPS" and context.lower[index] in ("states", "nations", "times"):
        return False
    listed = context.lower[index] in _PLURAL_WORDS and token.form != "US"
    return token.tag in ("NNS", "NNPS") or listed


def conjuncts(context: Context, index: int) -> list[int]:
    """The nouns joined to this one, less a second name for it, as in "magnesia, or chalk,"."""
    joined = context.dependents(index, "conj")
    if len(joined) != 1 or not context.tokens[index].relation.startswith("nsubj"):
        return joined
    span = context.phrase(joined[0])
    apart = context.lower[span.start] == "(" or (
        context.word(span.start - 1) == "," == context.word(span.stop)
    )
    words_of = [context.lower[i] for i in context.dependents(joined[0], "cc")]
    return [] if apart and words_of in ([], ["or"]) else joined


def may_be_a_name(context: Context, index: int) -> bool:
    """Taggers take a rare name that opens a sentence, such as "Fangio", for a plural noun."""
    token, word = context.tokens[index], context.lower[index]
    bare = token.tag == "NNS" and token.form[0].isupper() and len(context.phrase(index)) == 1
    return bare and not word.endswith(("s", "men", "children")) and word not in _PLURAL_WORDS


def animacy(context: Context, index: int) -> str:
    """Gives "person", "thing", or nothing where the sentence does not tell."""
    token = context.tokens[index]
    if token.tag == "PRP":
        return {"it": "thing", "they": "", "them": ""}.get(context.lower[index], "person")
    if token.upos == "NOUN" and not token.form[0].isupper():
        return _of_noun(token.lemma.lower())
    if is_personal_name(context, index) or _is_treated_as_a_person(context, index):
        return "person"
    described = [i for i in context.dependents(index, "appos") if context.tokens[i].upos == "NOUN"]
    if token.relation.startswith("nsubj") and context.dependents(token.head, "cop"):
        head = context.tokens[token.head]
        if head.upos == "NOUN" and not context.marker(token.head):
            described.insert(0, token.head)
    if described and _is_called_a_person(context, described[0]):
        return "person"
    if described and (kind := _of_noun(context.tokens[described[0]].lemma.lower())):
        # Any noun that is not listed counts as a thing, which is too little for 'said Ann, a ...'.
        quoted_speaker = token.relation == "nsubj" and context.word(index - 1) in ("said", "says")
        return "" if kind == "thing" and quoted_speaker else kind
    if _is_treated_as_a_thing(context, index):
        return "thing"
    if described:
        return ""
    if token.tag == "NN" and index == 0 and is_in_dictionary(context.lower[0], token.lemma):
        return _of_noun(token.lemma.lower())
    if token.form.endswith(("ish", "ese", "nch", "tch", "s")):  # "the French", "the Canadiens"
        return ""
    if context.dependents(index, "det") and not context.dependents(index, "appos", "flat"):
        return _of_noun(token.lemma.lower())
    return ""


def _relative_pronouns(context: Context, noun: int) -> list[str]:
    return [context.lower[context.spans[i].start] for i in context.dependents(noun, "acl:relcl")]


def _is_treated_as_a_person(context: Context, name: int) -> bool:
    if not context.dependents(name, "flat") or context.dependents(name, "det"):
        return False
    last = context.lower[context.dependents(name, "flat")[-1]]
    # A team or a firm is "who" too, but its name most often ends in a common word.
    if "who" in _relative_pronouns(context, name) and not is_in_dictionary(last, last):
        return True
    titles = [context.tokens[i].lemma.lower() for i in context.dependents(name, "nmod:desc")]
    return "person" in map(_of_noun, titles) or context.word(context.tokens[name].head) == "born"


def _is_treated_as_a_thing(context: Context, name: int) -> bool:
    token = context.tokens[name]
    if "which" in _relative_pronouns(context, name):
        return True
    passive = token.relation == "nsubj:pass"
    defined = token.relation == "nsubj" and context.dependents(token.head, "cop")
    verbs = [token.head] if passive else context.dependents(token.head, "acl") if defined else []
    done = [context.tokens[i] for i in verbs if context.tokens[i].tag == "VBN"]
    return any(verb.lemma in _DONE_TO_THINGS for verb in done)


def _is_called_a_person(context: Context, noun: int) -> bool:
    """Names of trades are too many to list, but "who", "born" or a second trade gives one away."""
    others = [context.tokens[i].lemma.lower() for i in context.dependents(noun, "conj")]
    born = "born" in context.lower
    return "person" in map(_of_noun, others) or born or "who" in _relative_pronouns(context, noun)


def pronoun_for(context: Context, index: int) -> str | None:
    """The subject pronoun for a phrase, where that is sure. A person's gender is never guessed."""
    members = [index, *conjuncts(context, index)]
    if context.tokens[index].tag == "PRP" and len(members) == 1:
        return context.lower[index]
    if any(context.tokens[i].upos not in ("NOUN", "PROPN") for i in members):
        return None
    if is_plural(context, index):
        return None if may_be_a_name(context, index) else "they"
    return "it" if animacy(context, index) == "thing" else _stated_gender(context, index)


def _stated_gender(context: Context, index: int) -> str | None:
    """Gives "he" or "she" where the sentence itself says which and names no other person first."""
    token = context.tokens[index]
    nouns = [index, *context.dependents(index, "flat", "compound", "nmod:desc")]
    if (
        token.relation == "nsubj"
        and context.dependents(token.head, "cop")
        and not context.marker(token.head)
    ):
        nouns.append(token.head)
    found = {_GENDERS[word] for i in nouns if (word := context.lower[i].rstrip(".")) in _GENDERS}
    if token.upos == "PROPN" and (
        context.dependents(index, "det") or animacy(context, index) == "thing"
    ):
        return None
    for other in range(context.spans[index].stop, len(context.tokens)):
        if context.lower[other] in ("his", "her") and context.tokens[other].tag == "PRP$":
            found.add("he" if context.lower[other] == "his" else "she")
        noun = context.tokens[other].upos
        if context.lower[other] in ("me", "us", "you"):
            break  # in "the staff told me that her leg hurt", the leg may be anyone's
        if noun == "PROPN" or (noun == "NOUN" and animacy(context, other) != "thing"):
            break
    return found.pop() if len(found) == 1 else None


def _of_noun(lemma: str) -> str:
    lemma = lemma.rpartition("-")[2]
    if lemma in _THINGS or lemma.endswith(("ment", "ness")):
        return "thing"
    if lemma in _PEOPLE or lemma.endswith(_PERSON_ENDINGS):
        return "person"
    vague = lemma in ("one", "part", "name", "type", "kind", "character", "member", "subject")
    return "" if vague or lemma.endswith(_UNSURE_ENDINGS) else "thing"
