"""A real star's mass, distance and reddening, from its observations.

    records, passbands    the observations, and the built-in bands that stand for theirs
    ephemeris, smoothing  their phases, outliers and true errors, found without any model
    priors, first_guess   what is known of the star, and where the search starts
    cycles, model_error   limit cycles with their derivatives, and how wrong they may be
    comparison, signal    the unknowns' residuals, and what the star would show
    search                from cycle to cycle
    result, likelihood    what the user gets
    star, many, command   one star, a table of them, and `twocol fit`
"""
