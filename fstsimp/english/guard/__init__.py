"""The deletion guard: what each span of a sentence is worth to its reader.

Every span is needed until one of these modules shows it to be less:

- ``idle`` lists the words that say nothing;
- ``asides`` knows the brackets that are about a word, such as its pronunciation;
- a side detail is a phrase that grammar can spare (``optional``), that plainly ends where the
  parser says (``edges``), and without which the sentence claims no more than it did (``scopes``);
- ``wrappers`` knows the words that only lead up to a phrase, such as "the city of".

The simplifier and the skeleton compressor both take their deletions from ``cuts.find_cuts``.
"""
