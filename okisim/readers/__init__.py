"""Files to usage, in one pipeline: sources, tables, layout, columns, series, merge. See docs/usage-files.md."""
