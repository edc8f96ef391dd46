from fstsimp.syntax import spacy_parser


def test_the_parser_forgets_words_and_parses_as_before(monkeypatch):
    parser, text = spacy_parser.SpacyParser(), "The keeper bought a lamp."
    before = parser.parse([text, "Zorp met Blix and Quux."])[0]
    monkeypatch.setattr(spacy_parser, "_MOST_WORDS", 2)
    assert parser.parse([text]) == [before]
    assert "Zorp" not in parser._nlp.vocab.strings
