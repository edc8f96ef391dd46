"""Gappy composition (Hasler et al. 2017, section 4.2): translations that hold a skeleton.

- ``compose(full, skeletons)`` keeps the strings of one lattice that hold a string of another.
- ``acceptor(skeletons)`` is the machine of Figure 3, to draw, store or apply with ``@``.

Where no string holds a skeleton, the result is the empty lattice.
"""

from fstsimp.translate.gappy.composition import GappyAcceptor, acceptor, compose

__all__ = ["GappyAcceptor", "acceptor", "compose"]
