"""The Viterbi alignment, as the shortest path through a weighted acceptor.

A state is a number of words read and the last real position. An arc reads one word, and its
label is that word's position plus 1, so label 1 is null. Machines go to and from OpenFst as
bytes, which is many times quicker than a Python call for each arc.
"""

import numpy as np
import pywrapfst

from fstsimp.automata.arrays import ARC_WORDS, HEADER_BYTES, STATE_WORDS, serialise
from fstsimp.wordalign.corpus import Corpus
from fstsimp.wordalign.hmm import JUMPS, forward_backward, kernel, transitions
from fstsimp.wordalign.training import LinkModel, emissions

MIN_POSTERIOR = 0.1


Trellis = tuple[np.ndarray, int]  # the states in OpenFst's binary layout, and their number


def acceptor(trellis: Trellis) -> pywrapfst.Fst:
    body, states = trellis
    return pywrapfst.Fst.read_from_string(serialise(states, body))


def best_path(trellis: Trellis, steps: int) -> np.ndarray:
    """The position of each of the ``steps`` words on the cheapest path, or 0 for null."""
    body = trellis[0]
    if len(body) > STATE_WORDS + steps * (STATE_WORDS + ARC_WORDS):  # or else only one path is left
        path = pywrapfst.shortestpath(acceptor(trellis)).topsort()
        body = np.frombuffer(path.write_to_string(), np.int32, offset=HEADER_BYTES)
    return body[STATE_WORDS :: STATE_WORDS + ARC_WORDS] - 1


@kernel
def build_trellis(emit: np.ndarray, move: np.ndarray, allowed: np.ndarray) -> Trellis:
    """The acceptor of all alignments that use only ``allowed`` cells of ``emit``."""
    steps, width = emit.shape
    state = np.full((steps + 1, width), -1)
    state[0, 0] = 0
    states, arcs = 1, 0
    for j in range(steps):
        for p in range(width):
            if state[j, p] >= 0:
                for i in range(width):
                    if allowed[j, i]:
                        state[j + 1, i if i else p] = 0
                        arcs += 1
        for p in range(width):
            if state[j + 1, p] == 0:
                state[j + 1, p] = states
                states += 1
    body = np.zeros(states * STATE_WORDS + arcs * ARC_WORDS, np.int32)
    weights = body.view(np.float32)
    place = 0
    for j in range(steps + 1):
        for p in range(width):
            if state[j, p] < 0:
                continue
            head, place = place, place + STATE_WORDS
            weights[head] = -np.log(move[p, width]) if j == steps else np.inf
            for i in range(width if j < steps else 0):
                if allowed[j, i]:
                    body[head + 1] += 1
                    body[place] = body[place + 1] = i + 1
                    weights[place + 2] = -np.log(move[p, i] * emit[j, i])
                    body[place + 3] = state[j + 1, i if i else p]
                    place += ARC_WORDS
    return body, states


@kernel
def prune(posterior: np.ndarray, opposite: np.ndarray) -> np.ndarray:
    """Allow the links that both directions find plausible, and null where it is or none is."""
    allowed = np.zeros(posterior.shape, np.bool_)
    for j in range(len(posterior)):
        linked = False
        for i in range(1, posterior.shape[1]):
            allowed[j, i] = posterior[j, i] * opposite[i - 1, j + 1] >= MIN_POSTERIOR**2
            linked |= allowed[j, i]
        allowed[j, 0] = posterior[j, 0] >= MIN_POSTERIOR or not linked
    return allowed


@kernel
def trellises(
    corpus: Corpus, model: LinkModel, start: int, stop: int
) -> list[tuple[Trellis, Trellis]]:
    """The pruned forward and reverse trellises of a block of pairs."""
    found = []
    unused = np.zeros(JUMPS)
    for n in range(start, stop):
        ahead, back = emissions(corpus, model, n)
        move_ahead = transitions(model.jumps[0], len(back), model.null)
        move_back = transitions(model.jumps[1], len(ahead), model.null)
        forward = forward_backward(ahead, move_ahead, unused)
        reverse = forward_backward(back, move_back, unused)
        first = build_trellis(ahead, move_ahead, prune(forward, reverse))
        found.append((first, build_trellis(back, move_back, prune(reverse, forward))))
    return found
