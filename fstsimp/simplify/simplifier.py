"""The ``Simplifier``: text in, simpler text out."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice, tee
from os import PathLike
from typing import Any

import pynini

from fstsimp.automata import Archive, Lattice
from fstsimp.dependency import RuleSet
from fstsimp.documents import Document, read_document
from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.lexicon import Lexicon
from fstsimp.lm import LanguageModel
from fstsimp.parallel import chunks, fan_out
from fstsimp.progress import track
from fstsimp.simplify.consistency import Memory
from fstsimp.simplify.decoder import set_up
from fstsimp.simplify.derivations import Rewriting
from fstsimp.simplify.marks import as_document, into_source, protected_terms, writable_results
from fstsimp.simplify.model import Model
from fstsimp.simplify.options import Options, changed
from fstsimp.simplify.passage import Passage
from fstsimp.simplify.proposals import Proposal
from fstsimp.simplify.reading import Parsed, parse_texts
from fstsimp.simplify.result import Result, best_combinations, join_results
from fstsimp.simplify.rewriters import Offers, offers
from fstsimp.simplify.search import Search, Setup
from fstsimp.simplify.sources import EditSource, ParsedSentence, as_source, gather
from fstsimp.stsg import Grammar
from fstsimp.syntax import load_parser

_BATCH = 32
_Offered = tuple[str | Document, Offers]


class Simplifier:
    """Make one with ``load`` or ``fstsimp.simplify.train``.

    Every method takes the options of ``load`` as well, for that call alone.
    """

    def __init__(
        self,
        model: Model,
        options: Options | None = None,
        parser: str | None = None,
        sources: Iterable[EditSource] = (),
    ) -> None:
        self._model, self._options = model, options or Options()
        self._parser = load_parser(parser or model.settings.parser)
        self._sources = list(map(as_source, sources))

    @classmethod
    def load(
        cls,
        path: str | PathLike[str] | None = None,
        *,
        parser: str | None = None,
        lm: str | PathLike[str] | None = None,
        rules: Iterable[str | PathLike[str]] | str | PathLike[str] = (),
        lexicons: Iterable[str | PathLike[str]] | str | PathLike[str] = (),
        sources: Iterable[EditSource] = (),
        **options: Any,
    ) -> "Simplifier":
        """Load a model.

        Args:
            path: The model's FAR file. By default, the bundled English model.
            parser: A parser to use in the place of the model's own.
            lm: A lower-case ARPA or KenLM file to use in the place of the model's own.
            rules: Rule files to add.
            lexicons: Tables of hard words to add. They overrule the model's own entries.
            sources: Edit sources to add. ``save`` does not store them.
            **options: Defaults for every call, such as ``method``, ``mode``, ``length``, ``keep``,
                ``glossary``, ``propose``, ``context`` and ``define``.
                docs/simplifying.md lists them.

        Returns:
            The simplifier.

        Raises:
            InputError: A file or a model cannot be read, or an option or a source is not valid.
            MissingExtraError: ``context`` is given without the ``neural`` extra.
            TypeError: An option is unknown.
        """
        chosen = changed(Options(), options)
        model = Model.load(path)
        if lm is not None:
            model = replace(model, word_lm=LanguageModel.load(lm))
        if rules:
            model = model.with_rules(_paths(rules))
        if lexicons:
            model = model.with_lexicons(_paths(lexicons))
        set_up(model, chosen)  # so that a masked model fails now, and is loaded before any fork
        self = cls(model, chosen, parser, sources)
        if self._parser.tree_kind != model.settings.trees:
            kinds = f"{model.settings.trees} trees, but the parser's are {self._parser.tree_kind}"
            message = f"the model was trained on {kinds}, so fewer rules will match"
            warnings.warn(message, FstsimpWarning, stacklevel=2)
        return self

    def save(self, path: str | PathLike[str]) -> None:
        """Write the model, with any rule files and lexicons that were added.

        Args:
            path: The FAR file to write.

        Raises:
            InputError: The file cannot be written.
        """
        self._model.save(path)

    @property
    def grammar(self) -> Grammar:
        """The tree grammar."""
        return self._model.grammar

    @property
    def rules(self) -> RuleSet:
        """The dependency rules: authored, harvested, and the user's."""
        return self._model.rules

    @property
    def lexicon(self) -> Lexicon:
        """The hard words and their replacements."""
        return self._model.lexicon

    def simplify(self, text: str | Document, **options: Any) -> str:
        """Simplify prose.

        Args:
            text: Any number of sentences, with or without markup.
            **options: Options for this call.

        Returns:
            The simpler text. All that no edit touches comes back as it was.

        Raises:
            InputError: An option is not valid.
        """
        return self.explain(text, **options).text

    def explain(self, text: str | Document, *, output: str | None = None, **options: Any) -> Result:
        """Simplify prose and list the edits, or find the edits that give a certain output.

        Args:
            text: Any number of sentences.
            output: The output to explain, in the place of the best one. Its spacing is ignored,
                and ``text`` is then read as plain prose, as ``lattice`` reads it.
            **options: Options for this call.

        Returns:
            The text, its cost, and each edit with its rule.

        Raises:
            InputError: An option is not valid, or no allowed edits give ``output``. The message
                then says where the output leaves the lattice.
        """
        if output is None:
            return self.nbest(text, 1, **options)[0]
        return self._passage(text if isinstance(text, str) else text.text, options).explain(output)

    def nbest(self, text: str | Document, n: int, **options: Any) -> list[Result]:
        """List the best simplifications.

        Args:
            text: Any number of sentences.
            n: How many are wanted.
            **options: Options for this call.

        Returns:
            Up to n results with different texts, cheapest first.

        Raises:
            InputError: ``n`` is below 1, or an option is not valid.
        """
        return next(self._stream([text], n, 1, options))

    def stream(
        self, texts: Iterable[str | Document], n: int = 1, *, jobs: int = 1, **options: Any
    ) -> Iterator[list[Result]]:
        """Simplify many texts in batches, which is much faster than one by one.

        Args:
            texts: The texts, which are read as they are needed.
            n: How many results are wanted for each.
            jobs: How many processes to use.
            **options: Options for this call. Here a list of strings as ``propose`` is one
                system's, with a rewrite for each text. With ``one_document=True`` the texts are
                the pieces of one document, in which a term is defined only once.

        Returns:
            What ``nbest`` gives for each text, lazily and in order.

        Raises:
            InputError: ``n`` is below 1, or an option is not valid.
        """
        given = options.get("propose")
        if isinstance(given, list) and given and all(isinstance(each, str) for each in given):
            options["propose"] = [given]
        return self._stream(texts, n, jobs, options)

    def lattice(self, sentence: str, *, size: int = 2000, **options: Any) -> Lattice:
        """Build the lattice of every candidate.

        Args:
            sentence: Plain prose. Markup is not looked for.
            size: Accepted and unused, as the lattice is whole.
            **options: Options for this call.

        Returns:
            The candidates at their final costs. The best is what ``simplify`` gives, and each is
            spelled as ``simplify`` would spell it.

        Raises:
            InputError: An option is not valid.
        """
        return self._passage(sentence, options).lattice()

    def transducer(self, sentence: str, **options: Any) -> pynini.Fst:
        """Build the machine that maps a sentence to its candidates.

        Args:
            sentence: Plain prose. Markup is not looked for.
            **options: Options for this call.

        Returns:
            An acyclic tropical transducer with symbol tables. Every path reads the source's
            tokens and writes a candidate's, so its output side is ``lattice(sentence)``.

        Raises:
            InputError: An option is not valid.
        """
        return self._passage(sentence, options).transducer()

    def _stream(
        self, texts: Iterable[str | Document], n: int, jobs: int, changes: dict[str, Any]
    ) -> Iterator[list[Result]]:
        if n < 1:
            raise InputError(f"the number of results must be at least 1, not {n}")
        options = changed(self._options, changes)
        # Rewrites are found here, so that a user's function need not travel to another process.
        offered = offers(texts, options.propose, partial(as_document, options=options))
        options = replace(options, propose=())
        if options.one_document and Memory.is_needed(options):
            results = self._as_one_document(offered, n, jobs, options)
        else:
            results = self._separately(offered, n, jobs, options)
        return track(results, "Reading in context", unit="passages") if options.context else results

    def _separately(
        self, texts: Iterable[_Offered], n: int, jobs: int, options: Options
    ) -> Iterator[list[Result]]:
        work = partial(self._results, n=n, options=options)
        size = max(1, _BATCH // (1 + n // 100))
        return chain.from_iterable(fan_out(work, _batches(texts, size), jobs))

    def _as_one_document(
        self, texts: Iterable[_Offered], n: int, jobs: int, options: Options
    ) -> Iterator[list[Result]]:
        """Each piece is simplified alone, and again if it disagrees with the rest.

        So the results do not depend on how the pieces are shared out.
        """
        prose = ""
        if options.defines:  # the document may explain a term further on
            texts = [(as_document(text, options), offered) for text, offered in texts]
            prose = "\n\n".join(as_document(text, options).text for text, _ in texts)
        memory, (ours, theirs) = Memory(options, prose), tee(texts)
        for results, text in zip(self._separately(theirs, n, jobs, options), ours, strict=True):
            if not all(map(memory.agrees, results)):
                [results] = self._results([text], n, options, memory)
            memory.note(results[0])
            yield results

    def _passage(self, text: str, changes: dict[str, Any]) -> Passage:
        options = changed(self._options, changes)
        [parsed] = parse_texts([text], self._parser)
        [(_, offered)] = offers(
            [text], options.propose, partial(read_document, input_format="plain")
        )
        sentences = [_sentence(each, options, (), offered) for each in parsed]
        memory, searches = Memory(options, text), []
        for searcher in self._searchers(sentences, options):
            searches.append(search := searcher(memory))
            if memory.is_needed(options):
                memory.note(search.result(search.best(1)[0]))
        return Passage(text, searches)

    def _searchers(
        self, sentences: list[ParsedSentence], options: Options
    ) -> Iterator[Callable[[Memory], Search]]:
        """What makes each sentence's search, once the sentences before it are settled."""
        sources = self._sources
        if any(sentence.rewrites for sentence in sentences):
            from fstsimp.simplify.rewrites import Rewrites

            sources = [Rewrites(self._parser), *sources]
        setup = set_up(self._model, options, sources)
        for each, offer in zip(sentences, gather(setup.sources, sentences), strict=True):
            yield partial(_search, setup, each, *offer)

    def _results(
        self, texts: Sequence[_Offered], n: int, options: Options, shared: Memory | None = None
    ) -> list[list[Result]]:
        proses = [as_document(text, options) for text, _ in texts]
        parses = list(zip(proses, parse_texts([p.text for p in proses], self._parser), strict=True))
        sentences = [
            _sentence(each, options, protected_terms(prose, each), offered)
            for (prose, parsed), (_, offered) in zip(parses, texts, strict=True)
            for each in parsed
        ]
        pending, found = self._searchers(sentences, options), []
        for prose, parsed in parses:
            memory, lists = shared or Memory(options, prose.text), []
            for searcher in islice(pending, len(parsed)):
                lists.append(writable_results(searcher(memory), prose, n))
                memory.note(lists[-1][0])
            starts = [each.start for each in parsed]
            choices = (zip(starts, c, strict=True) for c in best_combinations(lists, n))
            found.append([into_source(prose, join_results(prose.text, c)) for c in choices])
        return found

    def __reduce__(self) -> tuple[Any, ...]:
        """For a cluster's workers, which may not see the model's file."""
        options = replace(self._options, propose=())
        return _restore, (self._model.archive(), options, self._parser.name, self._sources)


def _sentence(
    parsed: Parsed, options: Options, protected: Iterable[str], offered: Offers
) -> ParsedSentence:
    keep = [*options.keep, *protected]
    return ParsedSentence(parsed, options.mode, keep, offered.get(parsed.start, ()))


def _search(
    setup: Setup,
    sentence: ParsedSentence,
    rewritings: list[Rewriting],
    proposals: list[Proposal],
    memory: Memory,
) -> Search:
    return Search(setup, sentence, rewritings, memory.allowed(proposals))


def _paths(
    given: Iterable[str | PathLike[str]] | str | PathLike[str],
) -> Iterable[str | PathLike[str]]:
    return [given] if isinstance(given, str | PathLike) else given


def _batches(texts: Iterable[_Offered], size: int) -> Iterator[list[_Offered]]:
    """The first text goes alone, so that its result does not wait for the others."""
    texts = iter(texts)
    return chain(chunks(islice(texts, 1), 1), chunks(texts, size))


def _restore(
    model: Archive, options: Options, parser: str, sources: list[EditSource]
) -> Simplifier:
    return Simplifier(Model.from_archive(model, "the model"), options, parser, sources)
