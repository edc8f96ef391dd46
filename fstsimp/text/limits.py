"""The sizes past which any file is refused. docs/files.md lists these and each format's own."""

MAX_LINE_BYTES = 100_000_000
# Real text and models shrink to a tenth or so. Only repetition shrinks to a hundredth.
MAX_EXPANSION = 100
FREE_EXPANSION = 250_000_000


def unpacking_limit(packed: int) -> int:
    """The most bytes that so many compressed bytes may unpack to."""
    return FREE_EXPANSION + MAX_EXPANSION * packed


def describe_unpacking_limit() -> str:
    return f"{FREE_EXPANSION / 1e6:g} MB plus {MAX_EXPANSION} times its packed size"
