"""The single words that may be side details. A word that is not listed here is needed."""

from fstsimp.text.words import words

# A thing described by one of these is still that thing: "a famous judge" is a judge, where "a
# former judge" is not, and "a nervous breakdown" is no ordinary breakdown.
ADJECTIVES = words(
    "famous famed well-known notable noted prominent renowned distinguished eminent celebrated "
    "acclaimed prestigious popular important substantial considerable extensive vast enormous "
    "immense massive brief lengthy successful influential remarkable beautiful elaborate "
    "intricate historic powerful dramatic unique controversial ambitious innovative spectacular "
    "impressive legendary iconic classic elegant magnificent splendid picturesque scenic "
    "attractive colorful colourful lavish ornate exclusive elite wealthy prosperous thriving busy "
    "quiet peaceful fierce brutal bitter tragic devastating catastrophic disastrous terrible "
    "dreadful rapid swift gradual steady careful thorough detailed comprehensive sophisticated "
    "sturdy robust rugged sleek slender modest humble talented skilled gifted brilliant "
    "outstanding excellent superb valuable useful crucial fundamental decisive profound obvious "
    "striking notorious infamous mysterious curious unusual exotic familiar typical "
    "characteristic diverse varied abundant widespread prolific eventual consequent resulting "
    "ongoing recent nearby adjacent neighboring neighbouring surrounding dedicated specialized "
    "specialised entire overall various particular actual distinct distinctive respective "
    "subsequent current tiny huge upcoming key deadly longtime worldwide unidentified undisclosed "
    "expensive tough shocking forthcoming cheap remote stunning festive dangerous veteran "
    "unprecedented nationwide statewide harsh wooden rocky tall bright modern-day present-day "
    "troubled angry amazing exciting lifelong tremendous sizable sizeable enthusiastic "
    "charismatic charming pleasant handsome delightful fascinating memorable noteworthy respected "
    "esteemed revered beloved accomplished lucrative luxurious imposing majestic sprawling "
    "bustling tranquil quaint horrific gruesome ferocious relentless sweeping intense "
    "aforementioned"
)
# These may name a kind, as in "local anesthesia", and go only where one thing is told of.
CLASSIFYING = words(
    "international national military political federal global annual online economic medical "
    "financial commercial regional ancient administrative religious scientific presidential "
    "industrial historical musical rural residential strategic internal retail corporate "
    "agricultural coastal cultural bilateral legislative parliamentary provincial urban "
    "diplomatic ethnic contemporary technical academic metropolitan naval outdoor indoor "
    "promotional suburban educational teenage municipal colonial volcanic imperial literary "
    "artistic tribal formal official professional traditional strong large small big wide new "
    "separate specific dense strict violent local armed rival special old modern giant simple "
    "complex sudden initial original tropical independent digital heavy"
)
# These say how, when or how much, or tie a sentence to the last. None of them doubts or limits.
ADVERBS = words(
    "very quite extremely highly currently presently actually really simply eventually "
    "subsequently ultimately finally specifically particularly especially basically officially "
    "formally successfully immediately directly completely entirely totally fully greatly "
    "considerably substantially strongly heavily deeply quickly rapidly slowly gradually suddenly "
    "carefully clearly obviously certainly definitely notably famously promptly collectively "
    "actively extensively severely dramatically truly absolutely incredibly personally exactly "
    "precisely widely popularly steadily swiftly readily constantly continuously continually "
    "repeatedly explicitly openly publicly thoroughly tightly firmly closely sharply utterly "
    "remarkably exceptionally consistently simultaneously recently newly seriously unanimously "
    "unexpectedly hugely overwhelmingly quietly brutally violently proudly also indeed thus "
    "therefore hence however nevertheless nonetheless moreover furthermore additionally "
    "consequently meanwhile accordingly already then soon thereafter likewise similarly later "
    "instead now again today yesterday tonight tomorrow afterwards afterward still even just "
    "inevitably importantly interestingly crucially ironically sadly fortunately unfortunately "
    "curiously surprisingly naturally overall anyway though worldwide "
    "markedly profoundly vastly drastically radically enormously immensely intensely "
    "fiercely bitterly warmly eagerly happily hastily abruptly instantly prominently notoriously "
    "effortlessly meticulously elaborately richly beautifully concurrently respectfully "
    "conclusively decisively comprehensively altogether"
)
