"""Which constants are fitted. The others are those of the preset "calibrated", or FIXED."""

from .fit import Prior

# The guesses are round numbers near the best of trials with more constants.
PRIORS = {
    "cell_size": Prior(9, 0.5),
    "cell_size_slope": Prior(0.08, 0.5),
    "updraft_fraction": Prior(0.7, 0.2),
    "cross_radiation": Prior(2.8, 0.7),
    "entrainment": Prior(6.5),
    "eddy_viscosity": Prior(4.5),
    "eddy_conduction": Prior(2),
    "small_eddy_length": Prior(2.3, 0.5),
    "small_eddy_pressure": Prior(1.5),
    "small_eddy_inertia": Prior(10),
    "strain_viscosity": Prior(0.04),
    "blanketing": Prior(0.18, 0.7),
    "blanketing_metal_power": Prior(0.3),
    "blanketing_teff_power": Prior(5.8, 0.4),
}

# Changes to the preset "calibrated", on which those trials found little to depend.
FIXED = {
    "mist_bands": 1,
    "small_eddy_cap": 0.35,
    "small_eddy_saturation": 2,
    "small_eddy_seeding": 0.2,
    "small_eddy_viscosity": 0.25,
    "blanketing_gravity_power": 0,
    "wave_viscosity": 0.5,
    # These two let the ends of deep convection zones be solved.
    "slip_viscosity": 0.3,
    "conduction_mach": 0.08,
}
