"""Translation guided by skeletons."""
