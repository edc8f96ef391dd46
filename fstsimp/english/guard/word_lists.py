"""The English words that the deletion guard names."""

from fstsimp.english.context import NEGATIONS
from fstsimp.text.words import words

NEGATIVE = NEGATIONS - {"without"}
COMPARING = words("than as so too enough more less most least")
# A phrase headed by one of these says on what terms, in whose view or in what story a thing holds.
HEDGING = words(
    "trend average basis term condition exception accord depend assume except exclude opinion "
    "principle theory comparison legend myth mythology"
)
VIEWS = words("say claim report allege tell put believe think suggest argue feel hope fear")
STORIES = words("film movie novel story book play game series episode fiction version view")
# An opening phrase with one of these gives the background, and sets no limit.
BACKGROUND = words("although though despite because due whereas like besides thanks")
SIGNPOSTS = words("example instance addition result turn particular contrast")
EXAMPLES = words("including such especially particularly notably like")
# These verbs say little, or something else, without the phrase that follows.
NEEDS_PHRASE = words(
    "be put place set lay base locate situate find live lie stand sit keep leave spend involve "
    "result focus rely depend take have make get use see hold include engage invest interest "
    "concentrate divide specialize specialise bear bring play give turn remain become do call "
    "know consider spread occur appear happen pass run go come send carry throw lead rank list"
)
DOUBTING = words(
    "false falsely wrongly mistakenly erroneous erroneously incorrect incorrectly inaccurate "
    "misleading fake bogus hoax satirical discredited debunked unconfirmed unverified unfounded "
    "unsubstantiated baseless rumour rumours rumor rumors myth"
)
FORBIDDING = words("prevent ban bar forbid prohibit outlaw prohibition illegal unlawful")
DATES = words("today yesterday tomorrow tonight afternoon weekend season am pm a.m. p.m.")
OCCASIONS = words(
    "age meeting conference ceremony interview speech statement hearing match final summit "
    "election festival tournament session"
)
# These nouns wait for the phrase that completes them.
LIGHT_NOUNS = words(
    "ability access approach attempt attention basis bit chance couple deal decision effort end "
    "example extent idea impact impression influence intention issue lack level lot manner matter "
    "moment need opportunity order percent possibility power problem purpose question rate respect "
    "potential right risk sense share side sign sort source status view size quality importance"
)
# These words need both of the things that they relate.
JOINING = words(
    "combination mixture mix blend ratio merger union marriage junction intersection combine "
    "connect link join merge separate compare unite divide consist compose comprise"
)
# A participle after the object of these verbs completes the verb: "declared the fire contained".
RESULTING = words("declare find keep leave get have consider report want see order pronounce")
PEOPLE = words("man woman person")
PAIRING = words("both either neither between whether respectively")
ADJUNCT_MARKS = words(
    "during after before despite amid following throughout because due according since thanks"
)
ADJUNCT_PHRASES = frozenset(
    [
        ("as", "result"),
        ("as", "part"),
        *(("in", noun) for noun in ("bid", "effort", "attempt", "wake")),
    ]
)
CLAUSE_MARKS = words("after before while whilst because although though since whereas despite")
NEEDS_MANNER = words("treat take put do get keep leave make see view regard look feel bring")
NEEDS_CIRCUMSTANCE = words(
    "be come go occur happen last date take spend begin start fall lie stand live remain stay "
    "base locate situate schedule set bear follow look seem feel name make do hold"
)
INTRANSITIVE = words(
    "die resign retire rise grow drop decline increase surge jump climb slip win lose crash "
    "collapse explode arrive return resume reopen open close expand improve recover marry "
    "divorce meet gather protest strike quit fail escape disappear continue end reunite rally "
    "plunge soar tumble erupt emerge graduate surrender retreat perform speak"
)
WHOLE_IN_THE_PASSIVE = words(
    "kill injure wound shoot stab arrest jail sentence convict fine rob attack rescue murder "
    "execute capture defeat elect appoint suspend fire sack release publish found establish form "
    "create build construct complete open close destroy demolish damage discover invent launch "
    "introduce announce cancel postpone sell steal recover approve reject sign record broadcast "
    "ban evacuate bury crown ordain honor honour charge indict hospitalize rebuild restore abolish "
    "dissolve detain acquit unveil inaugurate hurt assault abduct kidnap seize extradite "
    "deport dismiss promote rename renovate film celebrate"
)
# A place after these verbs and their objects is only the setting.
SETTING = words("make use have hold see find take give pay lead")
PLACING = words(
    "put place set lay base turn keep leave bring take throw send spend get give lead pay draw "
    "make use have hold see find"
)
_GOVERNORS = {
    "to": "give add attribute owe compare link relate devote dedicate subject expose refer lead "
    "limit restrict submit transfer hand sentence entitle commit reduce bring extend apply adapt "
    "contribute belong amount return sell offer leave attach connect tie move shift claim prefer",
    "with": "provide equip compare combine replace charge associate confuse share link fill "
    "supply present deal cope agree face confront credit connect do",
    "from": "prevent stop keep protect distinguish separate derive remove exclude ban bar "
    "prohibit benefit suffer stem range differ save free discourage expect",
    "on": "base focus depend rely impose spend concentrate blame insist count effect impact "
    "influence emphasis pressure",
    "for": "blame mistake exchange substitute account call ask wait look pay responsible "
    "responsibility need demand search room reason screen test",
    "in": "involve invest result engage include specialise specialize believe participate "
    "interest consist",
    "at": "aim direct look estimate value",
    "by": "follow accompany cause characterise characterize dominate surround own replace mark "
    "drive affect mean multiply divide",
    "against": "protect warn weigh",
    "about": "think talk care worry know",
}
_PREPOSITIONS: dict[str, frozenset[str]] = {}
for _preposition, _lemmas in _GOVERNORS.items():
    for _lemma in _lemmas.split():
        _PREPOSITIONS[_lemma] = _PREPOSITIONS.get(_lemma, frozenset()) | {_preposition}


def governed(lemma: str) -> frozenset[str]:
    """The prepositions that introduce a complement of this word."""
    return _PREPOSITIONS.get(lemma, frozenset())
