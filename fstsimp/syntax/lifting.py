"""Undo the crossing arcs of a parse, which no constituency tree can show."""


def projectivise(heads: list[int], words: list[int]) -> tuple[list[int], list[list[int]]]:
    """Lift dependents until every phrase is contiguous. ``heads`` is changed in place.

    Returns the words, heads first, and the dependents of each.
    """
    rank = {word: position for position, word in enumerate(words)}
    while True:
        children: list[list[int]] = [[] for _ in range(len(heads) + 1)]
        for index in words:
            children[heads[index]].append(index)
        order = list(children[-1])
        for index in order:
            order += children[index]
        if len(order) != len(words) or len(children[-1]) != 1:
            raise ValueError("the heads of the sentence do not form a tree")
        first, last, lifted = dict(rank), dict(rank), False
        for head in reversed(order):
            if not (below := children[head]):
                continue
            for child in below:
                if child > head and first[child] == last[head] + 1:
                    last[head] = last[child]
            for child in reversed(below):
                if child < head and last[child] == first[head] - 1:
                    first[head] = first[child]
            for child in below:
                if not first[head] <= rank[child] <= last[head] and heads[head] >= 0:
                    heads[child], lifted = heads[head], True
                    children[heads[head]] = sorted([*children[heads[head]], child])
        if not lifted:
            return order, children
