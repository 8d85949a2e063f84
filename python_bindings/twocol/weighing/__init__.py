"""A real star's mass, distance and reddening, from its observations.

records, passbands    the observations, and the built-in bands that stand for theirs
ephemeris, smoothing  their phases, outliers and true errors, found without any model
priors, first_guess   what is known of the star, and where the search starts
request, problem      from the user's wishes to the unknowns
cycles, model_error   limit cycles with their derivatives, and how wrong they may be
signal, comparison    what a star would show, and the best one near a cycle
search                from cycle to cycle
posterior, verdict    how sure the result is
dataset, result, likelihood   what the user gets
star, many, command   one star, a table of them, and `twocol fit`
"""
