"""Neural translation models: `scoring` has the interface and its uses, `seq2seq` the back end.

`steering` works the other way round, and confines a model's own search to a lattice.
"""
