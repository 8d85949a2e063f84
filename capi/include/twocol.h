/* twocol: two-column convection for one-dimensional stellar codes. The C99 interface.
 *
 * Create an envelope, set parameters, optionally load a star or couple to a host, relax or advance
 * it, then fetch results by name or write them to a file. All values are in cgs. docs/coupling.md
 * shows how the calls work together.
 *
 * Functions that take an envelope return a twocol_status, and twocol_message() explains a failure.
 * A failed call changes nothing, with the one exception of twocol_relax(). The library never
 * prints or exits, and leaves the floating-point flags and traps as it found them. Use an envelope
 * on one thread at a time, except in twocol_look_up().
 *
 * Structs grow at the end. Zero them and set `size` to their sizeof, and a program keeps working
 * with later versions of the library.
 */
#ifndef TWOCOL_H
#define TWOCOL_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define TWOCOL_API __attribute__((visibility("default")))
#else
#define TWOCOL_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The nominal solar values of IAU 2015, with G of CODATA 2018. */
#define TWOCOL_SOLAR_MASS (1.3271244e26 / 6.67430e-8) /* g */
#define TWOCOL_SOLAR_RADIUS 6.957e10                  /* cm */
#define TWOCOL_SOLAR_LUMINOSITY 3.828e33              /* erg/s */

enum twocol_status {
  TWOCOL_OK = 0,
  TWOCOL_NOT_CONVERGED = 1,
  TWOCOL_BAD_INPUT = 2,    /* an impossible value, an unknown name, a malformed file */
  TWOCOL_FILE_ERROR = 3,   /* a file could not be opened, read or written */
  TWOCOL_OUT_OF_ORDER = 4, /* another call must come first, such as a relax or a commit */
  TWOCOL_OUT_OF_MEMORY = 5,
  TWOCOL_INTERNAL_ERROR = 6,
  TWOCOL_CALLBACK_ERROR = 7, /* the host's gas or opacity failed */
  TWOCOL_NO_CYCLE = 8        /* twocol_find_cycle() has found that the mode decays */
};

/* Such as "0.1.0". */
TWOCOL_API const char* twocol_version(void);

/* Optional: lets the equations be assembled on the threads of a Kokkos that has OpenMP. Results do
 * not change. Kokkos can be started only once in a process, so a host that uses it starts it first;
 * a call after that, or inside an OpenMP region, starts nothing. `threads` may be NULL, and
 * receives the number available. Returns TWOCOL_BAD_INPUT if KOKKOS_NUM_THREADS is malformed.
 * Kokkos itself may abort on other malformed KOKKOS_* variables, which no other function reads. */
TWOCOL_API int twocol_start_kokkos(int* threads);

/* ---- The handle ---- */

typedef struct twocol_envelope twocol_envelope;

/* Default parameters, which describe the Cepheid of Stoekl (2008), and no state yet. */
TWOCOL_API int twocol_create(twocol_envelope** envelope);

/* Accepts NULL. */
TWOCOL_API void twocol_destroy(twocol_envelope* envelope);

/* For bindings whose handles are copied unseen: a number that changes when the envelope is
 * destroyed, and may still be read afterwards. NULL for NULL. */
TWOCOL_API const int64_t* twocol_life_counter(const twocol_envelope* envelope);

/* Why the latest call failed; empty if it did not. Valid until the next call on the envelope. */
TWOCOL_API const char* twocol_message(const twocol_envelope* envelope);

/* ---- Parameters ----
 * A change takes effect at the next load, relax or advance, which also checks conditions between
 * parameters. An existing state is kept as the starting point. */

/* Integers are passed as whole numbers, and booleans as 0 or 1. */
TWOCOL_API int twocol_set(twocol_envelope* envelope, const char* name, double value);
TWOCOL_API int twocol_get(twocol_envelope* envelope, const char* name, double* value);

/* The value that the present results were made with, whatever has been set since. An advance or a
 * pulsation that is not coupled leaves a new "teff" to the next relax. */
TWOCOL_API int twocol_get_used(twocol_envelope* envelope, const char* name, double* value);

/* `index` counts from 0; NULL beyond the last. */
TWOCOL_API const char* twocol_preset_name(int index);

/* Sets all the parameters of the physics and of the base's place. "calibrated-0.3" suits real
 * stars, and "paper" names the defaults. A parameter that is set afterwards overrides it. */
TWOCOL_API int twocol_use_preset(twocol_envelope* envelope, const char* name);

/* Reads opacity tables from `count` files or folders. None returns to the built-in formula. */
TWOCOL_API int twocol_set_opacity_tables(twocol_envelope* envelope, const char* const* paths,
                                         int count);

/* The same for OPAL 2005 equation-of-state tables. None returns to the built-in gas. */
TWOCOL_API int twocol_set_gas_tables(twocol_envelope* envelope, const char* const* paths,
                                     int count);

enum twocol_type { TWOCOL_REAL = 0, TWOCOL_INTEGER = 1, TWOCOL_BOOLEAN = 2 };

/* The strings last as long as the library. */
typedef struct twocol_parameter_info {
  size_t size;
  const char* name;
  const char* meaning;
  const char* units;         /* "1" for a pure number */
  const char* command_units; /* on the command line and in run files */
  double command_in_cgs;     /* one of command_units, in `units` */
  double default_value;
  double minimum;
  double maximum;
  int excludes_ends; /* whether minimum and maximum are themselves refused */
  int type;          /* a twocol_type */
} twocol_parameter_info;

TWOCOL_API int twocol_parameter_count(void);

/* `index` counts from 0. Returns TWOCOL_OK or TWOCOL_BAD_INPUT. */
TWOCOL_API int twocol_describe_parameter(int index, twocol_parameter_info* info);

/* ---- Gas and opacity ---- */

/* A batch of cells. Derivatives by ln(density) are at fixed temperature, and the reverse. */
typedef struct twocol_matter {
  size_t size;
  size_t count;              /* of every array */
  const double* density;     /* g/cm^3 */
  const double* temperature; /* K */
  const double* x;           /* mass fraction of hydrogen */
  const double* z;           /* mass fraction of metals */

  double* pressure; /* dyn/cm^2 */
  double* dlnp_dlnrho;
  double* dlnp_dlnt;
  double* energy; /* erg/g; choose its zero so that it is positive */
  double* dlne_dlnrho;
  double* dlne_dlnt;
  double* entropy; /* erg/g/K; optional, and only reported */

  double* opacity; /* Rosseland mean, cm^2/g */
  double* dlnkappa_dlnrho;
  double* dlnkappa_dlnt;
  double* planck_opacity; /* optional; where it is left at 0 the Rosseland mean serves */
  double* dlnplanck_dlnrho;
  double* dlnplanck_dlnt;

  /* From twocol_evaluate_matter() only; a callback gets NULL. */
  double* heat_capacity; /* erg/g/K, at fixed pressure */
  double* nabla_ad;      /* dln(T)/dln(P) at fixed entropy */
  double* gamma1;        /* dln(P)/dln(density) at fixed entropy */
  double* mu;            /* the mean molecular weight that gives the gas's pressure */
} twocol_matter;

/* Fills the gas's arrays or the opacity's, which arrive zeroed, and returns 0. A positive return
 * means that a cell is out of range, and twocol tries a shorter step if it can. A negative one ends
 * the call. It is called on the thread that called the library. */
typedef int (*twocol_matter_callback)(const twocol_matter* cells, void* user_data);

/* Uses the host's gas law; NULL returns to twocol's own. `includes_radiation` says whether its
 * pressure, energy and entropy include black-body radiation, as MESA's do. */
TWOCOL_API int twocol_set_gas_callback(twocol_envelope* envelope, twocol_matter_callback callback,
                                       int includes_radiation, void* user_data);

/* Uses the host's opacity; NULL returns to the tables or the built-in formula. */
TWOCOL_API int twocol_set_opacity_callback(twocol_envelope* envelope,
                                           twocol_matter_callback callback, void* user_data);

/* Evaluates the gas and opacity that the envelope uses, for a host that has none. All but
 * mu include radiation. Null outputs are skipped; null x and z mean the parameters'. */
TWOCOL_API int twocol_evaluate_matter(twocol_envelope* envelope, const twocol_matter* cells);

/* ---- Another code's star ---- */

/* A whole star or its envelope, up to the photosphere at least. All arrays run inward, or all run
 * outward. They are copied.
 *
 * Density, temperature, x and z belong to the points if `cells` is 0. Otherwise the points are
 * faces and these four have `cells` entries: points - 1, between the faces, or `points`, each just
 * inside its face, as in MESA. */
typedef struct twocol_host {
  size_t size;
  size_t points;
  size_t cells;
  double total_mass;         /* g */
  double surface_luminosity; /* erg/s */
  double photosphere_radius; /* cm */
  const double* radius;      /* cm */
  const double* mass;        /* g, inside that radius */
  const double* density;     /* g/cm^3 */
  const double* temperature; /* K */

  /* Optional. */
  const double* velocity;   /* cm/s, at the points; NULL is at rest */
  const double* luminosity; /* erg/s, total, at the points; NULL is the surface's */
  const double* x;          /* mass fraction of hydrogen; NULL is the parameter */
  const double* z;          /* mass fraction of metals; NULL is the parameter */
} twocol_host;

/* Replaces the state by the host's envelope, whose mass and internal energy are conserved, and sets
 * mass, luminosity and teff, and x and z if they are given. It ends any coupling. */
TWOCOL_API int twocol_load_host(twocol_envelope* envelope, const twocol_host* host);

/* The same from a file, recognised by its content: a MESA profile or saved model, GYRE, FGONG, a
 * table with named columns, or a host's state in netCDF. */
TWOCOL_API int twocol_load_model(twocol_envelope* envelope, const char* path);

/* The same with *x and *z at all depths, in place of the file's. Either may be NULL. */
TWOCOL_API int twocol_load_model_with(twocol_envelope* envelope, const char* path, const double* x,
                                      const double* z);

/* ---- The whole star ----
 * A host's interior under the envelope: see docs/whole-star.md. While one is set,
 * twocol_find_modes() finds up to 100 modes of that star. A checkpoint does not hold it. */

/* From the centre outward, as far as the host has it; `photosphere_radius` may be its last radius.
 * NULL removes the interior. */
TWOCOL_API int twocol_set_interior(twocol_envelope* envelope, const twocol_host* host);

/* The same from a model's file. Those of GYRE and FGONG keep their own gas and buoyancy. */
TWOCOL_API int twocol_load_interior(twocol_envelope* envelope, const char* path);

/* Writes both as one model: FGONG if the path ends in .fgong, and else GYRE's format. Without an
 * interior it takes the loaded model or the profile. The state, which must be stationary, stays as
 * it is. The findings describe the seam. */
TWOCOL_API int twocol_write_whole_star(twocol_envelope* envelope, const char* path);

/* ---- Coupling ----
 * Each of the two setters replaces what either gave before, and NULL ends the coupling. They take
 * effect at the next relax, advance or trial. */

/* Envelope coupling: twocol owns everything above this point. */
typedef struct twocol_base {
  size_t size;
  double mass;       /* g, inside the point; less than the parameter "mass" */
  double radius;     /* cm; 0 lets an advance move the point by `velocity` instead */
  double velocity;   /* cm/s; 0 if the radius is given */
  double luminosity; /* erg/s */
} twocol_base;

/* An advance arrives at these values at its end, and cannot change the mass. */
TWOCOL_API int twocol_set_base(twocol_envelope* envelope, const twocol_base* base);

/* What the envelope answers at its base, and its surface. Derivatives are by the fields of
 * twocol_base. After a relax they are by radius, luminosity and mass. After an advance on a base
 * they are by luminosity, and by the one of radius and velocity that was given. Others are 0. */
typedef struct twocol_response {
  size_t size;
  double mass;        /* g */
  double radius;      /* cm */
  double velocity;    /* cm/s */
  double luminosity;  /* erg/s */
  double pressure;    /* dyn/cm^2, of gas and radiation */
  double temperature; /* K */
  double density;     /* g/cm^3 */
  double dlnp_dlnr;
  double dlnp_dlnl;
  double dlnp_dlnm;
  double dlnp_dv; /* s/cm */
  double dlnt_dlnr;
  double dlnt_dlnl;
  double dlnt_dlnm;
  double dlnt_dv;            /* s/cm */
  double photosphere_radius; /* cm */
  double surface_luminosity; /* erg/s */
  double teff;               /* K */

  /* The surface's derivatives, and those of the heat content, are known after a relax only. */
  double dlnteff_dlnr;
  double dlnteff_dlnl;
  double dlnteff_dlnm;
  double dlnrphot_dlnr; /* of photosphere_radius */
  double dlnrphot_dlnl;
  double dlnrphot_dlnm;
  double heat_content; /* erg: the envelope's internal, gravitational and kinetic energy */
  double dheat_dlnr;   /* erg */
  double dheat_dlnl;   /* erg */
  double dheat_dlnm;   /* erg */
} twocol_response;

TWOCOL_API int twocol_fetch_response(twocol_envelope* envelope, twocol_response* response);

/* Profile coupling: the host owns the mean structure, on a mesh that may change at any call. Give
 * it as it is at the start of the step. An advance draws twocol's mean entropy and velocity to the
 * host's, and so foresees the fluxes at the end of the step. A relax is the limit of long steps:
 * the stationary flow under the host's photosphere, with its luminosity and composition. */
TWOCOL_API int twocol_set_profile(twocol_envelope* envelope, const twocol_host* host);

/* ---- Computing ---- */

typedef struct twocol_progress {
  size_t size;
  const char* stage; /* a few words, valid during the callback */
  int points;
  int steps;
  int newton_iterations;
  double time;                 /* s */
  double time_step;            /* s; infinite while solving for the stationary state */
  double peak_convective_flux; /* in units of the base luminosity */
} twocol_progress;

/* Returns 0 to go on; anything else ends the computation as unconverged. It must not call the
 * library with the envelope that is being computed. */
typedef int (*twocol_progress_callback)(const twocol_progress* progress, void* user_data);

/* NULL removes the callback. */
TWOCOL_API int twocol_set_progress_callback(twocol_envelope* envelope,
                                            twocol_progress_callback callback, void* user_data);

/* Receives one line, without a newline, on each stage of a computation and on each setback. */
typedef void (*twocol_log_callback)(const char* line, void* user_data);

/* NULL removes the callback. */
TWOCOL_API int twocol_set_log_callback(twocol_envelope* envelope, twocol_log_callback callback,
                                       void* user_data);

/* Finds the stationary state, from the present state or else from a radiative model. After
 * TWOCOL_NOT_CONVERGED the envelope holds the last good state, if there was one, and the result
 * "converged" is 0. */
TWOCOL_API int twocol_relax(twocol_envelope* envelope);

/* Follows the present state for `duration` seconds, in as many steps as that needs. The result
 * "next_time_step" is the longest next duration that would need only one. */
TWOCOL_API int twocol_advance(twocol_envelope* envelope, double duration);

/* Trials. Each starts from the committed state and replaces the trial before it, and results then
 * describe it. On a base, a stationary trial takes the one before as its first guess if that is
 * nearer. Until it is committed or rolled back, relax, advance, loads, checkpoints and
 * changes of parameters, gas or opacity are TWOCOL_OUT_OF_ORDER. A trial that fails changes
 * nothing. */
TWOCOL_API int twocol_try_relax(twocol_envelope* envelope);
TWOCOL_API int twocol_try_advance(twocol_envelope* envelope, double duration);
TWOCOL_API int twocol_commit(twocol_envelope* envelope);

/* Drops the trial, if there is one, and any base or profile set since the last commit. */
TWOCOL_API int twocol_rollback(twocol_envelope* envelope);

/* ---- Pulsation ----
 * The base is rigid. One that twocol has chosen inside a convection zone is first moved below it,
 * which ends the choice. docs/file-formats.md lists the results that these calls add. */

/* Finds the `count` (1 to 10) slowest radial acoustic modes of a stationary envelope, as the
 * results "mode_period", "mode_growth" and others. They last until the state changes. */
TWOCOL_API int twocol_find_modes(twocol_envelope* envelope, int count);

/* Sets a stationary envelope moving in a mode, where 0 is the fundamental, with an outward `speed`
 * at its surface in cm/s. This starts a record, which lasts until a call other than
 * twocol_pulsate() changes the state. */
TWOCOL_API int twocol_kick(twocol_envelope* envelope, int mode, double speed);

/* The same for two modes at once. The first sets the length of a period. */
TWOCOL_API int twocol_kick_two(twocol_envelope* envelope, int mode, double speed, int second_mode,
                               double second_speed);

/* Follows a kicked envelope for this many more of that mode's linear periods. The results do not
 * depend on how the periods are divided among calls. */
TWOCOL_API int twocol_pulsate(twocol_envelope* envelope, int periods);

/* Solves for the limit cycle of a stationary envelope in a mode. Its record is one period, from the
 * greatest radius, and twocol_pulsate() continues it. `neighbour` may be NULL, or hold the cycle of
 * a similar star, as a first guess. */
TWOCOL_API int twocol_find_cycle(twocol_envelope* envelope, int mode,
                                 const twocol_envelope* neighbour);

/* The same, with the cycle's derivatives by the logarithms of the `parameters`, which are names
 * such as "mass luminosity teff". They are the results "orbit_period_by_ln_mass" and the like. */
TWOCOL_API int twocol_differentiate_cycle(twocol_envelope* envelope, int mode,
                                          const twocol_envelope* neighbour, const char* parameters);

/* A mode that decays while it is small may still have a limit cycle. This solves for the unstable
 * cycle between the two, which a kick must exceed. Returns TWOCOL_NO_CYCLE if there is none. */
TWOCOL_API int twocol_find_threshold(twocol_envelope* envelope, int mode);

/* Adds bands to the light curves, and gives a star that does not pulsate its magnitudes. `path` is
 * a table of bolometric corrections, or else lists built-in bands, as in "B,V,K" or "all". NULL or
 * "" removes them. */
TWOCOL_API int twocol_set_band_table(twocol_envelope* envelope, const char* path);

/* M_bol - M in a built-in band, for `count` photospheres with [M/H] = `metals`, seen through an
 * extinction `a_v`. `outside`, unless NULL, receives how many lie beyond the range of the fit. The
 * envelope only holds the message. */
TWOCOL_API int twocol_evaluate_band(twocol_envelope* envelope, const char* band, size_t count,
                                    const double* teff, const double* log_g, double metals,
                                    double a_v, double* corrections, size_t* outside);

/* ---- Results ----
 * They describe the latest load, relax, advance or trial. Arrays run outward from the base, and
 * cell k lies between faces k and k + 1. docs/results.md lists the names. */

/* What a result's values run over. In a table the face changes fastest. */
enum twocol_location {
  TWOCOL_AT_SCALAR = 0,
  TWOCOL_AT_FACE = 1,
  TWOCOL_AT_CELL = 2,
  TWOCOL_AT_MODE = 3,
  TWOCOL_AT_MODE_FACE = 4,
  TWOCOL_AT_SAMPLE = 5, /* times since the kick */
  TWOCOL_AT_CYCLE = 6,
  TWOCOL_AT_PHASE = 7, /* times within the last period */
  TWOCOL_AT_PHASE_FACE = 8,
  TWOCOL_AT_MULTIPLIER = 9
};

/* The strings last until the results change. */
typedef struct twocol_result_info {
  size_t size;
  const char* name;
  const char* long_name;
  const char* units;
  size_t length;
  int location; /* a twocol_location */
} twocol_result_info;

TWOCOL_API int twocol_result_count(twocol_envelope* envelope, int* count);

/* `index` counts from 0. */
TWOCOL_API int twocol_describe_result(twocol_envelope* envelope, int index,
                                      twocol_result_info* info);
TWOCOL_API int twocol_find_result(twocol_envelope* envelope, const char* name,
                                  twocol_result_info* info);

/* `length` must be that of the result: 1 for a scalar. */
TWOCOL_API int twocol_fetch(twocol_envelope* envelope, const char* name, double* values,
                            size_t length);

/* The same on the mesh of the latest profile or loaded host, in its order: `length` is its `points`
 * for a result on faces, and the length of its density for one in cells. Cells hold means that
 * conserve mass and energy. Below twocol's base nothing convects, and the mean structure is the
 * host's own; what the host did not give is 0 there, and so is all inside its innermost face. */
TWOCOL_API int twocol_fetch_on_host(twocol_envelope* envelope, const char* name, double* values,
                                    size_t length);

/* The `length` that it needs. */
TWOCOL_API int twocol_host_length(twocol_envelope* envelope, const char* name, size_t* length);

/* The convection at one face. Near the gradient `nabla`, the total luminosity rises by
 * (dlrad_dnabla + dlconv_dnabla) for each unit of gradient. Build a host's equations on the
 * luminosities: `nabla` holds only where the two codes' ionisation fronts coincide. */
typedef struct twocol_face {
  size_t size;
  int inside;                   /* 0 below twocol's base, where all else is 0 too */
  double total_luminosity;      /* erg/s */
  double radiative_luminosity;  /* erg/s */
  double convective_luminosity; /* erg/s: internal energy, kinetic energy and work */
  double kinetic_luminosity;    /* erg/s: that part of it */
  double turbulent_pressure;    /* dyn/cm^2 */
  double velocity_up;           /* cm/s */
  double velocity_down;         /* cm/s */
  double convective_velocity;   /* cm/s: root mean square about the mean flow */
  double mixing_coefficient;    /* cm^2/s */
  double nabla;                 /* dln(T)/dln(P), with the P of hydrostatic equilibrium */
  double dlrad_dnabla;          /* erg/s */
  double dlconv_dnabla;         /* erg/s */
} twocol_face;

/* At the face that encloses `mass` grams. Any number of threads may look up at once, as long as no
 * other call runs on the envelope. It sets no message. */
TWOCOL_API int twocol_look_up(const twocol_envelope* envelope, double mass, twocol_face* face);

/* One line on the "gas" or "opacity" used, the "origin" of the state, where its "base" lies, or
 * the "diagnosis" of an unconverged one. It lasts until the results change. */
TWOCOL_API int twocol_fetch_text(twocol_envelope* envelope, const char* name, const char** text);

/* A reason not to trust the results. docs/warnings.md lists the names, and what to do. The strings
 * last until the results change. */
typedef struct twocol_warning {
  size_t size;
  const char* name; /* such as "convection_at_closed_base" */
  const char* text; /* one line */
} twocol_warning;

/* 0 when the results can be trusted. A call that returned TWOCOL_OK may still leave warnings, and
 * a moving star keeps those of the stationary one that it came from. */
TWOCOL_API int twocol_warning_count(twocol_envelope* envelope, int* count);

/* `index` counts from 0. */
TWOCOL_API int twocol_describe_warning(twocol_envelope* envelope, int index,
                                       twocol_warning* warning);

/* ---- Studies ----
 * A study leaves findings, which last until the next study or table. They are the cells of one row
 * of a table, and then its warnings. Names end in the units, unless those are cgs. */

/* Scans the star of the present parameters from `coolest` to `hottest` K, for the edges of the
 * instability strip. The state stays as it is. The findings are "converged", which is 0 if a mode
 * that grows lacks an edge, and "blue_teff_0", "red_teff_0", "blue_period_days_0",
 * "red_period_days_0" and "greatest_growth_0", with the same for the first overtone, mode 1. */
TWOCOL_API int twocol_find_edges(twocol_envelope* envelope, double coolest, double hottest);

/* Tells in which mode a stationary envelope would end. The state stays as it is. The finding
 * "outcome" is "none", "fundamental", "overtone", "either", "double" or "undecided", and
 * docs/mode-selection.md lists the others. */
TWOCOL_API int twocol_select_mode(twocol_envelope* envelope);

/* Relaxes the star, finds 0 to 10 `modes`, and unless `cycle` is 0 the fundamental's limit cycle.
 * The findings are its row in a grid (docs/grid.md). A star that fails is no failure of the call:
 * its row holds the diagnosis. */
TWOCOL_API int twocol_tabulate(twocol_envelope* envelope, int modes, int cycle);

/* The same with the cycle of `cycle_mode`. `neighbour` is as for twocol_find_cycle(). */
TWOCOL_API int twocol_tabulate_cycle(twocol_envelope* envelope, int modes, int cycle_mode,
                                     const twocol_envelope* neighbour);

/* Gives four coordinates of the star of the present parameters. The nearer another star is in
 * them, the better a neighbour it is; beyond a distance of 1 it is of no use. */
TWOCOL_API int twocol_sequence_place(twocol_envelope* envelope, double* place);

/* The row for the present results, without computing. What they lack is empty. */
TWOCOL_API int twocol_summarise(twocol_envelope* envelope, int modes, int cycle);

/* What a finding may be, besides a twocol_type. */
enum twocol_finding_type { TWOCOL_TEXT = 3, TWOCOL_EMPTY = 4, TWOCOL_WARNING = 5 };

typedef struct twocol_finding {
  size_t size;
  const char* name;
  const char* text; /* of a text or a warning; otherwise empty */
  double value;     /* of a real, an integer or a boolean; otherwise 0 */
  int type;
} twocol_finding;

TWOCOL_API int twocol_finding_count(twocol_envelope* envelope, int* count);

/* `index` counts from 0. */
TWOCOL_API int twocol_describe_finding(twocol_envelope* envelope, int index,
                                       twocol_finding* finding);

/* ---- Tables of stars ----
 * The envelope holds one table, whose headings name parameters in the command's units, as
 * docs/grid.md says. The parameters that are set when it is given apply to all its stars. The
 * findings then warn of a mass, luminosity, teff, x or z that is left at its default. Rows and
 * columns count from 0, and the strings last until the next table. */

/* From a text file. `encoding` may be NULL, or name that of a file which is not Unicode. */
TWOCOL_API int twocol_read_stars(twocol_envelope* envelope, const char* path, const char* encoding,
                                 int* rows, int* columns);

/* From `columns` headings, and cells[row * columns + column]. */
TWOCOL_API int twocol_set_stars(twocol_envelope* envelope, const char* const* headings,
                                const char* const* cells, int rows, int columns);

typedef struct twocol_column {
  size_t size;
  const char* heading;   /* as typed */
  const char* parameter; /* the one that it sets, or "preset"; empty for the user's own */
  const char* label;     /* its heading beside results; that of an earlier result starts input_ */
} twocol_column;

TWOCOL_API int twocol_describe_column(twocol_envelope* envelope, int index, twocol_column* column);

typedef struct twocol_cell {
  size_t size;
  const char* text; /* as typed */
  double value;     /* in the command's units, if it gives a parameter one; otherwise 0 */
  int has_value;
  int line; /* of the row in its file, or else the row's number from 1 */
} twocol_cell;

TWOCOL_API int twocol_describe_cell(twocol_envelope* envelope, int row, int column,
                                    twocol_cell* cell);

/* Sets all parameters to those of this row's star. TWOCOL_BAD_INPUT if the row is impossible. */
TWOCOL_API int twocol_use_row(twocol_envelope* envelope, int row);

/* ---- Files and checkpoints ----
 * A restored envelope continues bit for bit. Callbacks are not stored: set the gas and opacity
 * before restoring. Tables are read again from their paths, unless others have been set. A
 * damaged checkpoint, or one made with another gas or opacity, is refused. */

/* Writes all results, parameters and a checkpoint as netCDF-4. A failure, or a kill, leaves an
 * existing file whole. The path of a table in use, or of the loaded model, is refused. */
TWOCOL_API int twocol_write(twocol_envelope* envelope, const char* path);

/* Writes the mean structure in GYRE's "MESA" format 1.01, as safely. */
TWOCOL_API int twocol_write_gyre(twocol_envelope* envelope, const char* path);

/* Restores the envelope from a file that twocol_write() wrote. */
TWOCOL_API int twocol_read(twocol_envelope* envelope, const char* path);

/* The checkpoint alone, as bytes for the host's own files. `length` must be the checkpoint's. */
TWOCOL_API int twocol_checkpoint_length(twocol_envelope* envelope, size_t* length);
TWOCOL_API int twocol_save(twocol_envelope* envelope, void* bytes, size_t length);
TWOCOL_API int twocol_restore(twocol_envelope* envelope, const void* bytes, size_t length);

/* ---- The equations, for drivers that solve them themselves ----
 * A step from the committed state solves residual(unknowns) = 0. Both arrays are
 * [zone][TWOCOL_BLOCK_SIZE], with one zone for each face, outward. `duration` is the length of the
 * one step, or infinity for the stationary equations. A base that has been set applies. */

#define TWOCOL_BLOCK_SIZE 13
#define TWOCOL_BLOCK_BANDS 5

/* Such as "ln_density_up" and "energy_down"; NULL beyond TWOCOL_BLOCK_SIZE. */
TWOCOL_API const char* twocol_unknown_name(int index);
TWOCOL_API const char* twocol_equation_name(int index);

/* Those of the present results. */
TWOCOL_API int twocol_fetch_unknowns(twocol_envelope* envelope, double* unknowns, size_t zones);

/* jacobian[zone][band][equation][unknown] is the derivative by the unknowns of zone + band - 2. It
 * may be NULL. */
TWOCOL_API int twocol_linearise(twocol_envelope* envelope, double duration, const double* unknowns,
                                size_t zones, double* residual, double* jacobian);

/* Makes the driver's solution the trial. TWOCOL_NOT_CONVERGED if it is not a solution. */
TWOCOL_API int twocol_try_unknowns(twocol_envelope* envelope, double duration,
                                   const double* unknowns, size_t zones);

#ifdef __cplusplus
}
#endif

#endif /* TWOCOL_H */
