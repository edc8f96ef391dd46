"""fstsimp's own tagger and parser: a small BERT encoder with biaffine arcs, run by onnxruntime."""
