import math

import pytest

from fstsimp.errors import FstsimpWarning
from fstsimp.lm import LanguageModel

ARPA = "\\data\\\nngram 1=2\nngram 2=1\n\n\\1-grams:\n-99\t<s>\t0\n-0.3\ta\t0\n\n"
ARPA += "\\2-grams:\n-0.1\t<s> a\n\n\\end\\\n"


def test_a_model_with_no_end_of_sentence_loads_with_a_warning(tmp_path):
    (tmp_path / "lm.arpa").write_text(ARPA)
    with pytest.warns(FstsimpWarning, match="lm.arpa has no </s>"):
        model = LanguageModel.load(tmp_path / "lm.arpa")
    assert model.cost(["a", "a"]) == pytest.approx(0.4 * math.log(10))
