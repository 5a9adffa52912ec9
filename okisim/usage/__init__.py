"""What a home uses: periods, day types, bands and typical profiles."""
