"""Build, store and match tables of hard words and their plain replacements."""
