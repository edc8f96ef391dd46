import pytest

from fstsimp.english.context import Context
from fstsimp.english.guard.cuts import Grade, find_cuts


@pytest.fixture
def grades(parse):
    def find(text):
        sentence = parse(text)
        cuts = find_cuts(Context(sentence))
        return {" ".join(sentence.tokens[i].form for i in cut.tokens): cut.grade for cut in cuts}

    return find


@pytest.mark.parametrize(
    ("text", "span", "grade"),
    [
        ("In fact, the mill closed.", "In fact ,", Grade.IDLE),
        ("They went to their respective homes.", "respective", Grade.IDLE),
        ("Cologne (German: Köln) lies on the Rhine.", "( German : Köln )", Grade.ASIDE),
        ("Leith (pronounced leeth) is a port.", "( pronounced leeth )", Grade.ASIDE),
        ("The mill stands 12 miles (19 km) from the sea.", "( 19 km )", Grade.ASIDE),
        ("Ivan Orlov (Russian: Орлов; born 1950) is a poet.", "Russian : Орлов ;", Grade.ASIDE),
        ("The mill (now a hotel) closed.", "( now a hotel )", Grade.DETAIL),
        ("Ann Berg (1901–1980) was a poet.", "( 1901–1980 )", Grade.DETAIL),
        ("The mill, which was old, burned down.", ", which was old ,", Grade.DETAIL),
        ("When they saw the mill, which was old, they left.", ", which was old", Grade.DETAIL),
        ("In 1950, the mill closed.", "In 1950 ,", Grade.DETAIL),
        ("The mill was very old.", "very", Grade.DETAIL),
        ("They sold the mill and moved to the coast.", "and moved to the coast", Grade.DETAIL),
    ],
)
def test_grades(grades, text, span, grade):
    spans = {"".join(found.split()): its for found, its in grades(text).items()}
    assert spans["".join(span.split())] == grade


@pytest.mark.parametrize(
    "text",
    [
        "The mill was not very old.",
        "They never opened the mill on Sundays.",
        "It became the oldest mill in Wales.",
        "Mills that burn coal must close.",
        "If it rains, the mill opens.",
        "They wrote and directed the film.",
        "We plot f(x) here.",
        "No additional tests are required.",
        "The fee is £40 (£20 for children under 16).",
        "Magnetic resonance imaging (MRI) shows bones.",
        "If you miss two payments we will write to you and we will cancel the plan.",
        "You may park here on Sundays.",
        "The lesions were more easily seen.",
        "Each tenant gets a twice yearly statement.",
        "According to the seller, the car is new.",
    ],
)
def test_what_the_claim_needs_is_never_listed(grades, text):
    assert grades(text) == {}


@pytest.mark.parametrize(
    ("text", "needed"),
    [
        ("The tenant must pay the rent each month and must keep the garden tidy.", "garden"),
        ("The syrup should be kept in a cold place and discarded after a month.", "discarded"),
        ("Take the tablets (the red ones) with water.", "red"),
        ("He took two tablets (500 mg each) with water.", "500"),
        ("The syrup is unsafe for infants (under 12 months) in winter.", "12"),
        ("The old mill was almost completely destroyed.", "completely"),
        ("The clerk entered an invalid delivery date.", "invalid"),
        ("Many babies born early have weak immune systems.", "early"),
        ("Many babies born early have weak immune systems.", "weak"),
        ("Most applications were accepted (some with conditions) in May.", "conditions"),
        ("So that is a really, really big change.", "really"),
        ("Sales rose 3% in Europe.", "Europe"),
    ],
)
def test_a_duty_a_limit_or_a_qualifier_is_needed(grades, text, needed):
    assert not [span for span in grades(text) if needed in span.split()]


@pytest.mark.parametrize(
    "text",
    [
        "Mont Blanc (French: meaning white mountain) is high.",
        "The union (French: Union Postale, UPU) met.",
        "The baby weighed 7 pounds (3.2 kg) at birth.",
        "The rate (α) is small.",
    ],
)
def test_brackets_that_say_more_are_no_true_aside(grades, text):
    assert Grade.ASIDE not in grades(text).values()


@pytest.mark.parametrize(
    ("text", "needed"),
    [
        ("The defect occurs in around 1 in about 20,000 male births.", "births"),
        ("Towns perform functions that in most states would be county functions.", "county"),
        ("The ring arises from a Diels-Alder reaction.", "Alder"),
        ("He asked the French people to buy French products.", "French"),
        ("The local anesthesia wore off.", "local"),
        ("The trait is useful for insects that breed in winter.", "breed"),
        ("She paid the fee or the cost, whichever is less.", "whichever"),
        ("In Kent, about 600 people lost their homes.", "Kent"),
        ("The trick is to hold the lid with one hand and to turn the jar.", "turn"),
        ("The eggs are laid in September.", "September"),
        ("The country became the largest market after China.", "China"),
        ("Disputes between Dutch and Danish miners ended.", "Dutch"),
        ("He received a combination of drugs and weekly exercises.", "exercises"),
    ],
)
def test_a_term_a_ratio_or_a_general_law_stays_whole(grades, text, needed):
    assert not [span for span in grades(text) if needed in span]


@pytest.mark.parametrize(
    ("text", "span"),
    [
        ("They moved to the city of Leeds.", "the city of"),
        ("The mill is located in Leeds.", "located"),
        ("They built a total of 40 mills.", "a total of"),
        ("She sold both the mill and the farm.", "both"),
        ("Ann Berg is a singer, actor and poet.", ", actor and poet"),
        ("They sold the tea, the milk, and the bread.", ", the milk ,"),
        ("The shop stocks fresh herbs such as mint.", "such as mint"),
        ("The French chemist won a prize.", "French"),
    ],
)
def test_side_details_that_lead_up_to_a_phrase_or_add_to_it(grades, text, span):
    assert grades(text)[span] == Grade.DETAIL


def test_a_bare_plural_of_place_keeps_what_tells_which(grades):
    assert "where food is cheap" not in grades("Waste is growing in countries where food is cheap.")
