/* twocol: two-column convection for one-dimensional stellar codes. The C99 interface.
 *
 * Create an envelope, set parameters, optionally load a star, relax or advance it, then fetch
 * results by name or write them to a file. All values are in cgs.
 *
 * Functions that take an envelope return a twocol_status, and twocol_message() explains a failure.
 * A failed call changes nothing, with the one exception of twocol_relax(). The library never
 * prints or exits, and leaves the floating-point flags and traps as it found them. Use an envelope
 * on one thread at a time.
 *
 * Structs grow at the end. Zero them and set `size` to their sizeof, and a program keeps working
 * with later versions of the library.
 */
#ifndef TWOCOL_H
#define TWOCOL_H

#include <stddef.h>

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
  TWOCOL_BAD_INPUT = 2,  /* an impossible value, an unknown name, a malformed file */
  TWOCOL_FILE_ERROR = 3, /* a file could not be opened, read or written */
  TWOCOL_NO_STATE = 4,   /* the call needs a star to be loaded or relaxed first */
  TWOCOL_OUT_OF_MEMORY = 5,
  TWOCOL_INTERNAL_ERROR = 6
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

/* Why the latest call failed; empty if it did not. Valid until the next call on the envelope. */
TWOCOL_API const char* twocol_message(const twocol_envelope* envelope);

/* ---- Parameters ----
 * A change takes effect at the next load, relax or advance, which also checks conditions between
 * parameters. An existing state is kept as the starting point. */

/* Integers are passed as whole numbers, and booleans as 0 or 1. */
TWOCOL_API int twocol_set(twocol_envelope* envelope, const char* name, double value);
TWOCOL_API int twocol_get(twocol_envelope* envelope, const char* name, double* value);

/* Reads opacity tables from `count` files or folders. None returns to the built-in formula. */
TWOCOL_API int twocol_set_opacity_tables(twocol_envelope* envelope, const char* const* paths,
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

/* ---- Starting from another code's star ----
 * Loading replaces the state, and sets mass, luminosity and teff. Set the composition first. */

/* A whole star or its envelope, up to the photosphere at least. The arrays hold values at the same
 * points, running inward or outward. They are copied. */
typedef struct twocol_host {
  size_t size;
  size_t points;
  double total_mass;         /* g */
  double surface_luminosity; /* erg/s */
  double photosphere_radius; /* cm */
  const double* radius;      /* cm */
  const double* mass;        /* g, inside that radius */
  const double* density;     /* g/cm^3 */
  const double* temperature; /* K */
} twocol_host;

TWOCOL_API int twocol_load_host(twocol_envelope* envelope, const twocol_host* host);

/* Reads a stellar model in GYRE's "MESA" format. */
TWOCOL_API int twocol_load_model(twocol_envelope* envelope, const char* path);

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

/* Finds the stationary state, from the present state or else from a radiative model. After
 * TWOCOL_NOT_CONVERGED the envelope holds the last good state, if there was one, and the result
 * "converged" is 0. */
TWOCOL_API int twocol_relax(twocol_envelope* envelope);

/* Follows the present state for `duration` seconds, in as many steps as that needs. */
TWOCOL_API int twocol_advance(twocol_envelope* envelope, double duration);

/* ---- Results ----
 * They describe the latest load, relax or advance. Arrays run outward from the base, and cell k
 * lies between faces k and k + 1. */

enum twocol_location { TWOCOL_SCALAR = 0, TWOCOL_FACE = 1, TWOCOL_CELL = 2 };

/* The strings last until the next load, relax or advance. */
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

/* One line on the "gas" or "opacity" used, the "origin" of the state, or the "diagnosis" of an
 * unconverged one. It lasts until the next load, relax or advance. */
TWOCOL_API int twocol_fetch_text(twocol_envelope* envelope, const char* name, const char** text);

/* Writes all results and parameters as netCDF-4. A failure leaves an existing file whole. */
TWOCOL_API int twocol_write(twocol_envelope* envelope, const char* path);

#ifdef __cplusplus
}
#endif

#endif /* TWOCOL_H */
