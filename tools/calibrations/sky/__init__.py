"""Fits the closures' constants to observed pulsations and to simulations: see __main__.py."""
