"""Learn dependency rules from aligned pairs (Siddharthan and Angrosh 2014, section 3.2)."""

from collections.abc import Sequence

from fstsimp.dependency.harvest.differences import find_changes
from fstsimp.dependency.harvest.frames import LinkedPair
from fstsimp.dependency.harvest.generalising import generalise, plausible_changes
from fstsimp.dependency.harvest.usage import count_usage
from fstsimp.dependency.harvest.writing import write_rules
from fstsimp.dependency.rule import Rule

__all__ = ["harvest_rules"]

MAX_RULES = 3000  # they are read at each start


def harvest_rules(pairs: Sequence[LinkedPair], *, jobs: int = 1) -> list[Rule]:
    """Learn rules for word replacements and small paraphrases from aligned pairs.

    Args:
        pairs: For each pair, the parsed normal sentences, the parsed simple ones, and the links
            between their tokens. Tokens are counted over each whole side.
        jobs: The number of processes. The result does not depend on it.

    Returns:
        At most ``MAX_RULES`` rules, cheapest first.

    Raises:
        InputError: If `jobs` is below 1.
    """
    changes = plausible_changes(find_changes(pairs, jobs))
    usage = count_usage(pairs, changes, jobs)
    return write_rules(generalise(changes, usage, len(pairs)))[:MAX_RULES]
