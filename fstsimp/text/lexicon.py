"""The word lists that sentence splitting consults. All are in lower case."""

from fstsimp.text.words import words

# Abbreviations that lead into another word, so that they never end a sentence.
LEADING = words("""
    mr mrs ms messrs mme mlle prof rev hon pres gov sen supt capt lt sgt cpl pvt cmdr adm brig
    e.g i.e cf vs viz approx esp incl sra srta dra profa exmo exma
""")

# Abbreviations that end a sentence only before one of the OPENERS.
ABBREVIATIONS = words("""
    dr st mt ft jr sr esq inc ltd co corp bros dept univ assn ave blvd rd etc al ph.d fr ste
    jan feb apr jun jul aug sep sept oct nov dec mon tue tues thu thur thurs fri
    calif fla conn mich minn penn tenn wis ariz colo okla ky ga va md govt intl natl
    lb lbs oz sq hr hrs yr yrs pl sp spp ssp subsp var syn ed eds trans ibid abbr pron lit
""")

# Abbreviations only with a capital, since some are ordinary words without one.
CAPITALISED = words("gen col maj rep mar sat wed mass ill wash miss")

# Abbreviations only before a number.
BEFORE_NUMBERS = words("""
    no nos nr fig figs eq eqs vol vols pp ch chap sec sect art para op ca est ref tab tel ext
    min max pop fl pt ver
""")

# Words that have a capital only at the start of a sentence or in a title.
OPENERS = words("""
    the a an this that these those it its he she they we you i his her their our my your there
    here in on at for from with by as after before during since when while if although though
    because but and or so yet however then thus therefore also meanwhile today now later
    some many most all each both other such what who why how where which not no to of one
    do does did is are was were please despite according once
""")

# Words that cannot be the last of a title or a list item.
DANGLING = words("""
    the a an of in on at to for from with by as and or but nor than that which who whose into
    between is are was were be been has have had its their his her our your my called named
""")
