"""Learn dependency rules from aligned pairs (Siddharthan and Angrosh 2014, section 3.2)."""

from collections.abc import Sequence

from fstsimp.dependency.harvest.differences import find_changes
from fstsimp.dependency.harvest.frames import LinkedPair
from fstsimp.dependency.harvest.generalising import (
    SynonymTest,
    approved_edits,
    generalise,
    plausible_changes,
)
from fstsimp.dependency.harvest.linking import linking_rules
from fstsimp.dependency.harvest.usage import count_usage
from fstsimp.dependency.harvest.writing import write_rules
from fstsimp.dependency.rule import Rule

__all__ = ["harvest_rules"]

MAX_RULES = 3000  # they are read at each start


def harvest_rules(
    pairs: Sequence[LinkedPair], *, jobs: int = 1, is_synonym: SynonymTest | None = None
) -> list[Rule]:
    """Learn rules for word replacements and small paraphrases from aligned pairs.

    Args:
        pairs: For each pair, the parsed normal sentences, the parsed simple ones, and the links
            between their tokens. Tokens are counted over each whole side.
        jobs: The number of processes. The result does not depend on it.
        is_synonym: A filter. It gets an old word, the new words and their universal tag, such as
            ``("attend", "go to", "VERB")``. A replacement that fails is dropped, and one that
            passes needs only one sighting. Without it, the pairs are the only evidence.

    Returns:
        At most ``MAX_RULES`` rules, cheapest first.

    Raises:
        InputError: If `jobs` is below 1.
    """
    changes = find_changes(pairs, jobs)
    approved = approved_edits(changes, is_synonym) if is_synonym else None
    changes = plausible_changes(changes, approved)
    findings = generalise(changes, count_usage(pairs, changes, jobs), len(pairs), approved)
    rules = write_rules(findings) + linking_rules(pairs, jobs)
    return sorted(rules, key=lambda rule: rule.cost)[:MAX_RULES]
