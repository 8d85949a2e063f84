"""Evolutionary tracks: `reader` reads them, and `crossings` finds where they pulsate."""
