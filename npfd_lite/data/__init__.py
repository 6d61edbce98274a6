"""The shipped data sets (see CREDITS.md) and the reader for your own tables."""
