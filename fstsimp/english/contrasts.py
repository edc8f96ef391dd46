"""Words that aligned texts often swap, although they mean different things."""

from functools import cache

# Each group holds opposites, or the members of a closed set. A bar parts its sides.
_GROUPS = """
zero | one | two | three | four | five | six | seven | eight | nine | ten | eleven | twelve |
  thirteen | fourteen | fifteen | sixteen | seventeen | eighteen | nineteen | twenty | thirty |
  forty | fifty | sixty | seventy | eighty | ninety | dozen | hundred | thousand | million |
  billion | trillion | half | quarter | double | triple | twice | several multiple various |
  many numerous multiple various | few | all | some | most;
first initial original | second | third | fourth | fifth | sixth | seventh | eighth | ninth |
  tenth | eleventh | twelfth | thirteenth | fourteenth | fifteenth | sixteenth | seventeenth |
  eighteenth | nineteenth | twentieth | thirtieth | fortieth | fiftieth | sixtieth | seventieth |
  eightieth | ninetieth | hundredth | thousandth | millionth | penultimate |
  last final | next subsequent following | previous preceding former prior | latter |
  current present;
north northern | south southern | east eastern | west western | northeast northeastern north-east
  north-eastern | northwest northwestern north-west north-western | southeast southeastern
  south-east south-eastern | southwest southwestern south-west south-western | central;
second | minute | hour | day daily | night | week weekly | month monthly | year yearly annual |
  decade | century;
spring | summer | autumn fall | winter;
morning | afternoon | evening | night;
inch | foot feet | yard | mile | metre meter | kilometre kilometer km | centimetre centimeter |
  acre | hectare;
gram | kilogram | ounce | pound | ton tonne | dollar | euro | cent;
red | orange | yellow | green | blue | purple | pink | brown | black | white | grey gray;
gold | silver | bronze;
father | mother | son | daughter | brother | sister | uncle | aunt | nephew | niece | cousin |
  husband | wife | grandfather | grandmother | grandson | granddaughter;
man men male | woman women female | boy | girl;
king | queen | prince | princess | emperor | empress;
actor | actress;
village | town | city | county | state | province | country;
big large huge great enormous vast massive major | small little tiny minor slight;
high tall upper | low lower short;
long lengthy | short brief;
wide broad | narrow;
deep | shallow;
thick | thin;
heavy | light;
dark dim | light bright;
hot warm | cold cool;
wet humid | dry arid;
fast quick rapid swift | slow gradual;
early earlier | late later;
old ancient elderly | new young modern;
good excellent better best superior | bad poor worse worst inferior;
rich wealthy | poor;
strong powerful | weak feeble;
hard difficult complex | easy simple soft;
true correct right | false wrong;
left | right;
safe | dangerous hazardous;
cheap | expensive costly;
full | empty;
clean | dirty;
loud | quiet;
happy glad | sad unhappy;
public | private;
common frequent often usual | rare seldom scarce;
always | sometimes occasionally | usually;
same identical | similar | different distinct;
more | less fewer;
most maximum | least minimum;
majority | minority;
positive | negative;
natural | artificial;
urban | rural;
domestic | foreign;
inner internal inside | outer external outside;
permanent | temporary;
alive living | dead;
guilty | innocent;
present | absent;
senior | junior;
amateur | professional;
vertical | horizontal;
near close | far distant remote;
top | bottom;
front | back rear;
above over | below under beneath;
before | after | during | since | until;
up | down;
with | against;
to | from;
increase rise grow raise expand gain | decrease fall drop decline reduce lower shrink diminish;
win won victory defeat beat | lose lost loss;
buy bought purchase acquire | sell sold;
begin began start commence open | end finish stop cease close conclude;
born birth | die died death;
give gave send sent | take took receive get got;
lend | borrow;
teach taught | learn;
ask question | answer;
arrive come came enter join | leave left depart go went exit;
import | export;
push | pull;
accept approve allow permit agree admit | reject refuse deny ban forbid prohibit prevent;
support defend | oppose attack;
love like | hate;
remember recall | forget;
succeed success pass | fail failure;
add include | remove subtract exclude omit;
build create construct | destroy demolish;
friend ally | enemy foe;
war | peace;
profit | loss;
cause | effect result;
predecessor ancestor | successor descendant;
employer | employee;
predator | prey;
marry | divorce;
hire | fire dismiss;
ascend | descend;
"""
_NEGATIVE_PREFIXES = (
    "un",
    "in",
    "im",
    "il",
    "ir",
    "dis",
    "non",
    "non-",
    "anti",
    "anti-",
    "mis",
    "de",
)
_ENDINGS = ("", "s", "es", "d", "ed", "ing", "r", "er", "st", "est", "ly")


@cache
def _sides() -> dict[str, set[tuple[int, int]]]:
    sides: dict[str, set[tuple[int, int]]] = {}
    for number, group in enumerate(_GROUPS.split(";")):
        for side, members in enumerate(group.split("|")):
            for word in members.split():
                for stem in {word, word.removesuffix("e"), word + word[-1], word[:-1] + "i"}:
                    for ending in _ENDINGS if stem == word else ("ed", "ing", "er", "est", "es"):
                        sides.setdefault(stem + ending, set()).add((number, side))
    return sides


def contrast(one: str, other: str) -> bool:
    """Whether two lower-case words are opposites, or different members of a closed set."""
    for a, b in ((one, other), (other, one)):
        if any(a == prefix + b for prefix in _NEGATIVE_PREFIXES):
            return True
        if a.endswith("less") and b.startswith(a[:-4]):
            return True
    ours, theirs = _sides().get(one, set()), _sides().get(other, set())
    return not ours & theirs and bool({g for g, _ in ours} & {g for g, _ in theirs})
