import pytest

from fstsimp.translate.neural.running_text import running_text


@pytest.mark.parametrize(
    "language, tokens, text",
    [
        ("en", "it isn 't Ann 's ( old ) hat , is it ?", "It isn't Ann's (old) hat, is it?"),
        ("en", "the dogs ' bowls cost $ 5 and / or 3 %", "The dogs' bowls cost $5 and/or 3%"),
        ("en", "\" why ? \" , he asks . a ' yes ' came", "\"Why?\", he asks. A 'yes' came"),
        ("en", "iPhone sales fell", "iPhone sales fell"),
        ("de", "3 kleine Hunde kosten 5 € mehr !", "3 kleine Hunde kosten 5 € mehr!"),
        ("de", "über das ' Tor ' .", "Über das 'Tor'."),
        ("fr", "l' eau qu' il boit : est-elle bonne ?", "L'eau qu'il boit : est-elle bonne ?"),
        (None, "", ""),
    ],
)
def test_tokens_become_running_text(language, tokens, text):
    words = tokens.split()
    assert running_text(words, language) == text
    assert all(text.startswith(running_text(words[:i], language)) for i in range(len(words)))
