"""Two-column convection for one-dimensional stellar codes. twocol.plots draws its files."""
