"""The lattice: a weighted set of token sequences. Its algorithms are in the files beside it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from os import PathLike

import pynini
import pywrapfst

from fstsimp.automata import acceptor, files, posteriors, search
from fstsimp.automata.posteriors import ArcPosterior
from fstsimp.automata.user_rule import UserRule
from fstsimp.automata.vocabulary import Vocabulary
from fstsimp.errors import InputError

Join = Callable[[Sequence[str]], str]
Expand = Callable[[Vocabulary], pynini.Fst]


@dataclass(frozen=True, slots=True)
class Hypothesis:
    """One string of a lattice.

    Attributes:
        text: The tokens, joined by the lattice's ``join``.
        tokens: The words of the path.
        cost: The cost of the string's best path. Lower is better.
    """

    text: str
    tokens: tuple[str, ...]
    cost: float


class Lattice:
    """An immutable, acyclic word acceptor with costs that add along a path.

    Args:
        fst: A pynini or pywrapfst machine with a symbol table. Of a transducer, the output
            side is taken.
        join: Makes a hypothesis's text from its tokens. Every derived lattice inherits it.

    Raises:
        InputError: The machine has a cycle, or a label with no symbol.
    """

    __slots__ = ("_fst", "_join", "_words")

    def __init__(self, fst: pywrapfst.Fst, *, join: Join | None = None) -> None:
        if not isinstance(fst, pywrapfst.Fst):
            raise TypeError("Lattice takes a pynini.Fst; see Lattice.from_nbest and Lattice.load")
        self._fst = fst = acceptor.normalise(fst)
        self._join = join
        labels = {arc.olabel for state in fst.states() for arc in fst.arcs(state)}
        self._words = acceptor.words_of(labels, fst.output_symbols())

    @classmethod
    def from_nbest(
        cls, entries: Iterable[tuple[str | Sequence[str], float]], *, join: Join | None = None
    ) -> "Lattice":
        """Build the minimal lattice of some strings.

        Args:
            entries: Pairs of a space-separated string, or tokens, and a cost. A string given
                twice keeps its lowest cost.
            join: Makes text of tokens. By default they are joined by spaces.

        Returns:
            The lattice, with one path for each string.

        Raises:
            InputError: A cost is no number, or is too large.
        """
        return cls(acceptor.from_strings(entries), join=join)

    @classmethod
    def load(
        cls,
        path: str | PathLike[str],
        *,
        symbols: str | PathLike[str] | None = None,
        join: Join | None = None,
        key: str | None = None,
    ) -> "Lattice":
        """Read a lattice from a file.

        Args:
            path: An archive, any other FAR, an OpenFst binary or OpenFst text, gzipped or not.
            symbols: A file of "word number" lines, for a lattice that holds only numbers.
            join: Makes text of tokens. By default they are joined by spaces.
            key: Which of a FAR's machines to read. By default the first, with a warning if
                there are others.

        Returns:
            The lattice. A machine over bytes or characters is cut into words at its spaces.

        Raises:
            InputError: The file is missing or damaged, lacks the key, or holds a cycle.
        """
        try:
            return cls(files.read(path, symbols, key), join=join)
        except InputError as error:
            raise InputError(error.cause, error.path or path, error.line) from None

    def save(self, path: str | PathLike[str]) -> None:
        """Write the lattice atomically.

        Args:
            path: A name that ends in .far, .fst (OpenFst binary) or .txt (OpenFst text), with
                .gz after it if wanted.

        Raises:
            InputError: The suffix is another, or the file cannot be written.
        """
        files.write(self._fst, path)

    @property
    def fst(self) -> pynini.Fst:
        """A copy of the machine, with symbols, its states in topological order."""
        return self._fst.copy()

    @property
    def join(self) -> Join:
        """The function that makes text of tokens."""
        return self._join or " ".join

    @property
    def words(self) -> frozenset[str]:
        """Every token on some path."""
        return frozenset(self._words.values())

    def nbest(self, n: int = 1) -> list[Hypothesis]:
        """Find the cheapest distinct token sequences.

        Args:
            n: How many. Fewer come back if the lattice has fewer.

        Returns:
            The hypotheses, best first. Equal costs go by token order.

        Raises:
            InputError: ``n`` is negative.
        """
        join = self.join
        best = search.nbest(self._fst, self._words, n)
        return [Hypothesis(join(tokens), tokens, cost) for cost, tokens in best]

    def num_paths(self) -> int:
        """Count the paths.

        Returns:
            The exact number. After ``optimize``, that is the number of strings.
        """
        return acceptor.count_paths(self._fst)

    def prune(self, beam: float) -> "Lattice":
        """Drop the arcs that only costly paths use.

        Args:
            beam: How far above the best cost a path may be.

        Returns:
            The lattice of the arcs that lie on such a path.

        Raises:
            InputError: The beam is negative.
        """
        return Lattice(acceptor.prune(self._fst, beam), join=self._join)

    def optimize(self) -> "Lattice":
        """Determinise and minimise.

        Returns:
            The minimal lattice with one path for each string, at its lowest cost.
        """
        return Lattice(acceptor.optimise(self._fst), join=self._join)

    def union(self, *others: "Lattice") -> "Lattice":
        """Pool the paths of several lattices. Also ``a | b``.

        Args:
            *others: The other lattices.

        Returns:
            A lattice with every path of each.
        """
        return self._combine(others, pynini.Fst.union)

    def concatenate(self, *others: "Lattice") -> "Lattice":
        """Join lattices end to end. Also ``a + b``.

        Args:
            *others: The lattices that follow this one, in order.

        Returns:
            A lattice whose paths are one path from each.
        """
        return self._combine(others, pynini.Fst.concat)

    def posteriors(self, n: int = 10, *, scale: float = 1.0) -> list[tuple[Hypothesis, float]]:
        """Find the probabilities of the best strings.

        Args:
            n: How many strings.
            scale: A path weighs exp(-scale × cost).

        Returns:
            ``nbest(n)``, each with its share of the whole lattice's probability.

        Raises:
            InputError: ``n`` is negative, or the scale is out of range.
        """
        chain, labels = self._chain(scale), {word: label for label, word in self._words.items()}
        return [
            (best, posteriors.of_string(chain, [labels[token] for token in best.tokens]))
            for best in self.nbest(n)
        ]

    def word_posteriors(self, *, scale: float = 1.0) -> dict[str, float]:
        """Find how likely each word is to occur in the output.

        Args:
            scale: A path weighs exp(-scale × cost).

        Returns:
            The probability that each word occurs at least once, likeliest first.

        Raises:
            InputError: The scale is out of range.
        """
        return posteriors.of_words(self._chain(scale), self._words)

    def arc_posteriors(self, *, scale: float = 1.0) -> list[ArcPosterior]:
        """Find how likely each arc is to be taken.

        Args:
            scale: A path weighs exp(-scale × cost).

        Returns:
            The source, target, word and probability of each arc of ``fst``, in order.

        Raises:
            InputError: The scale is out of range.
        """
        return posteriors.of_arcs(self._chain(scale), self._words)

    def to_dot(self, max_arcs: int = 120) -> str:
        """Draw the lattice as Graphviz source, with the best path marked.

        Args:
            max_arcs: A larger lattice shows the best paths that fit in so many arcs.

        Returns:
            The source.

        Raises:
            InputError: ``max_arcs`` is less than 1.
        """
        from fstsimp.automata import drawing

        return drawing.to_dot(acceptor.graph(self._fst), self._words, self.num_paths(), max_arcs)

    def to_svg(self, max_arcs: int = 120) -> str:
        """Draw the lattice as ``to_dot`` does, and lay it out.

        Args:
            max_arcs: A larger lattice shows the best paths that fit in so many arcs.

        Returns:
            SVG text.

        Raises:
            FstsimpError: ``max_arcs`` is less than 1, or Graphviz fails.
        """
        from fstsimp.automata import drawing

        return drawing.render(self.to_dot(max_arcs))

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def _chain(self, scale: float) -> acceptor.Graph:
        return posteriors.forward_backward(acceptor.graph(self._fst), scale)

    def _combine(self, others: Sequence["Lattice"], extend: Callable[..., object]) -> "Lattice":
        vocabulary = Vocabulary()
        fst = acceptor.relabel(self._fst, self._words, vocabulary)
        for other in others:
            extend(fst, acceptor.relabel(other._fst, other._words, vocabulary))
        join = next((part._join for part in (self, *others) if part._join), None)
        return Lattice(acceptor.with_symbols(fst, vocabulary), join=join)

    def _through(self, apply: Callable[[pynini.Fst, Vocabulary], pynini.Fst]) -> "Lattice":
        """The lattice that ``apply`` makes of this one, given its bare machine and its words."""
        vocabulary = Vocabulary()
        fst = acceptor.relabel(self._fst, self._words, vocabulary).arcsort("olabel")
        return Lattice(apply(fst, vocabulary), join=self._join)

    def __matmul__(self, other: "Lattice | pywrapfst.Fst") -> "Lattice":
        """Compose, matching by word; costs add. A ``Machine`` does so in its ``__rmatmul__``."""
        if isinstance(other, pywrapfst.Fst):
            return self._through(UserRule(other).apply)
        if isinstance(other, Lattice):
            both = compose(self, lambda known: acceptor.relabel(other._fst, other._words, known))
            both._join = self._join or other._join
            return both
        return NotImplemented

    def __rmatmul__(self, other: pywrapfst.Fst) -> "Lattice":
        """An acceptor composes the same from either side."""
        if not isinstance(other, pywrapfst.Fst):
            return NotImplemented
        if (rule := UserRule(other)).rewrites:
            raise TypeError("to put a rewrite before a lattice, wrap it in transducers.rule")
        return self._through(rule.apply)

    def __or__(self, other: "Lattice") -> "Lattice":
        return self.union(other) if isinstance(other, Lattice) else NotImplemented

    def __add__(self, other: "Lattice") -> "Lattice":
        return self.concatenate(other) if isinstance(other, Lattice) else NotImplemented

    def __bool__(self) -> bool:
        return self._fst.num_states() > 0

    def __repr__(self) -> str:
        if not self:
            return "<Lattice: empty>"
        states, arcs = self._fst.num_states(), sum(map(self._fst.num_arcs, self._fst.states()))
        return f"<Lattice: {states:,} states, {arcs:,} arcs>"


def compose(lattice: Lattice, expand: Expand) -> Lattice:
    """Compose with a machine built for this lattice alone.

    Args:
        lattice: The left operand.
        expand: Given the lattice's words, adds any that it writes and returns a machine in
            those labels. This stands in for OpenFst's rho and sigma matchers, which pynini lacks.

    Returns:
        The output side of the composition.
    """

    def apply(fst: pynini.Fst, vocabulary: Vocabulary) -> pynini.Fst:
        result = pynini.compose(fst, expand(vocabulary).arcsort("ilabel"))
        return acceptor.with_symbols(result, vocabulary)

    return lattice._through(apply)
