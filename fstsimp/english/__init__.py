"""Facts about English words that more than one method needs. Internal."""

__all__: list[str] = []
