"""The weights of `auto`'s cues, the same for all languages. `cues` says what each one measures."""

# For a user's own similarity. Fitting starts from these too.
PLAIN = {
    "link": {"similarity": 20.0, "size": -4.0, "typical": -3.0, "tiny pair": -4.0},
    "merge": {"bias": -5.5, "gain": 25.0},
    "split": {"repeated": -6.0},
}

# As `python -m benchmarks.align fit` prints them.
FITTED = {
    "link": {
        "bias": -1.01,
        "size": -2.54,
        "tiny pair": -0.61,
        "similarity": 15.04,
        "short copy": 8.0,
        "shared words": 0.39,
        "words only here": 0.46,
        "late in sentence": -2.43,
        "share of best original": 3.76,
        "share of best rewrite": 0.89,
        "neighbour's similarity": 2.39,
        "unrivalled": -4.8,
        "original's size": -0.8,
        "original's appeal": -3.63,
        "original used": -3.03,
        "typical": 0.03,
        "share of typical": -2.19,
        "below typical": -4.98,
        "best below typical": 6.13,
        "faint in a close pair": -2.52,
        "unrelated pair": -3.26,
        "words of neighbours": 1.93,
        "strange words": 5.36,
        "known in a close pair": -1.99,
        "faint in a light edit": -3.0,
    },
    "merge": {
        "bias": -4.28,
        "typical": 0.24,
        "growth": -1.01,
        "gain": 17.31,
        "size": 1.87,
        "in order": 1.66,
        "wanted by neighbours": 0.04,
    },
    "split": {
        "bias": -0.9,
        "growth": 0.38,
        "new paragraph": -1.29,
        "last was late": -2.07,
        "similarity": -0.71,
        "repeated": -6.27,
        "room": 1.16,
        "words of last": 2.02,
        "late in original": 2.91,
    },
    "step": {"bias": -1.21, "growth": 0.4, "new paragraph": 0.94, "last was late": 1.17},
    "skip": {"bias": -0.29},
}
