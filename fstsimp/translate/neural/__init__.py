"""Neural scoring: the interface and its two uses in `scoring`, and a back end in `marian`."""
