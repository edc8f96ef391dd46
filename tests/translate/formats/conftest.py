import pytest
from hypothesis import strategies as st


@pytest.fixture(scope="module")
def write(tmp_path_factory):
    """Write a file into one folder, which a module's tests and their examples share."""
    folder = tmp_path_factory.mktemp("formats")

    def write(name, text):
        (folder / name).write_text(text, encoding="utf-8")
        return folder / name

    return write


@pytest.fixture(scope="session")
def damaged():
    """A strategy for a good text with a few stretches cut out, moved or replaced."""
    odd = "||| [X] [X,1] [X,3] [X][X] [1] = : - ( ) { ' \\ , # 0 9-9 -1 nan 1e999 ² \n \0 *EPS*"

    @st.composite
    def damaged(draw, text):
        pieces = st.sampled_from(["", " ", "9" * 5000, *odd.split(" "), *text.split()])
        for _ in range(draw(st.integers(1, 3))):
            at = draw(st.integers(0, len(text)))
            text = text[:at] + draw(pieces) + text[at + draw(st.integers(0, 8)) :]
        return text

    return damaged
