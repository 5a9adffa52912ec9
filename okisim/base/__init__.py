"""What every layer shares: language, typed input, months, rounding, folders and files."""
