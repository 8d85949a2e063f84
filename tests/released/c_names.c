/* The C interface of releases 0.1.0 to 0.3.0. This list is frozen: if it fails, a host has been
 * broken. */
#include <stddef.h>
#include <stdio.h>

#include "twocol.h"

/* A type cannot stand in parentheses. NOLINTBEGIN(bugprone-macro-parentheses) */

#define HAS_TYPE(value, type) _Generic(value, type : 1, default : 0)
#define CONSTANT(name, value) _Static_assert((name) == (value), #name " has changed")

/* The pointer makes the linker look for the function. */
#define FUNCTION(result, name, parameters)                                     \
  _Static_assert(HAS_TYPE(&name, result(*) parameters), #name " has changed"); \
  result(*const linked_##name) parameters = name

/* A struct may grow at its end, but each field keeps its type and its place. */
#define DECLARE(name, type, field) type field;
#define COMPARE(name, type, field)                                                \
  _Static_assert(HAS_TYPE(&((name*)0)->field, type*) &&                           \
                     offsetof(name, field) == offsetof(struct old_##name, field), \
                 #name "." #field " has changed");
#define GROWN_STRUCT(name, FIELDS) \
  struct old_##name {              \
    FIELDS(DECLARE, name)          \
  };                               \
  FIELDS(COMPARE, name)            \
  _Static_assert(sizeof(name) >= sizeof(struct old_##name), #name " has shrunk")
#define STRUCT(name, FIELDS)  \
  GROWN_STRUCT(name, FIELDS); \
  _Static_assert(sizeof(struct name) == sizeof(name), #name " has lost its tag")

/* NOLINTEND(bugprone-macro-parentheses) */

const enum twocol_status a_status = TWOCOL_OK;
CONSTANT(TWOCOL_OK, 0);
CONSTANT(TWOCOL_NOT_CONVERGED, 1);
CONSTANT(TWOCOL_BAD_INPUT, 2);
CONSTANT(TWOCOL_FILE_ERROR, 3);
CONSTANT(TWOCOL_OUT_OF_ORDER, 4);
CONSTANT(TWOCOL_OUT_OF_MEMORY, 5);
CONSTANT(TWOCOL_INTERNAL_ERROR, 6);
CONSTANT(TWOCOL_CALLBACK_ERROR, 7);

const enum twocol_type a_type = TWOCOL_REAL;
CONSTANT(TWOCOL_REAL, 0);
CONSTANT(TWOCOL_INTEGER, 1);
CONSTANT(TWOCOL_BOOLEAN, 2);

const enum twocol_location a_location = TWOCOL_AT_SCALAR;
CONSTANT(TWOCOL_AT_SCALAR, 0);
CONSTANT(TWOCOL_AT_FACE, 1);
CONSTANT(TWOCOL_AT_CELL, 2);
CONSTANT(TWOCOL_AT_MODE, 3);
CONSTANT(TWOCOL_AT_MODE_FACE, 4);
CONSTANT(TWOCOL_AT_SAMPLE, 5);
CONSTANT(TWOCOL_AT_CYCLE, 6);
CONSTANT(TWOCOL_AT_PHASE, 7);
CONSTANT(TWOCOL_AT_PHASE_FACE, 8);

CONSTANT(TWOCOL_BLOCK_SIZE, 13);
CONSTANT(TWOCOL_BLOCK_BANDS, 5);

#define PARAMETER_INFO(F, S)       \
  F(S, size_t, size)               \
  F(S, const char*, name)          \
  F(S, const char*, meaning)       \
  F(S, const char*, units)         \
  F(S, const char*, command_units) \
  F(S, double, command_in_cgs)     \
  F(S, double, default_value)      \
  F(S, double, minimum)            \
  F(S, double, maximum)            \
  F(S, int, excludes_ends)         \
  F(S, int, type)
STRUCT(twocol_parameter_info, PARAMETER_INFO);

#define MATTER(F, S)               \
  F(S, size_t, size)               \
  F(S, size_t, count)              \
  F(S, const double*, density)     \
  F(S, const double*, temperature) \
  F(S, const double*, x)           \
  F(S, const double*, z)           \
  F(S, double*, pressure)          \
  F(S, double*, dlnp_dlnrho)       \
  F(S, double*, dlnp_dlnt)         \
  F(S, double*, energy)            \
  F(S, double*, dlne_dlnrho)       \
  F(S, double*, dlne_dlnt)         \
  F(S, double*, entropy)           \
  F(S, double*, opacity)           \
  F(S, double*, dlnkappa_dlnrho)   \
  F(S, double*, dlnkappa_dlnt)     \
  F(S, double*, planck_opacity)    \
  F(S, double*, dlnplanck_dlnrho)  \
  F(S, double*, dlnplanck_dlnt)
STRUCT(twocol_matter, MATTER);

#define HOST(F, S)                 \
  F(S, size_t, size)               \
  F(S, size_t, points)             \
  F(S, size_t, cells)              \
  F(S, double, total_mass)         \
  F(S, double, surface_luminosity) \
  F(S, double, photosphere_radius) \
  F(S, const double*, radius)      \
  F(S, const double*, mass)        \
  F(S, const double*, density)     \
  F(S, const double*, temperature) \
  F(S, const double*, velocity)    \
  F(S, const double*, luminosity)  \
  F(S, const double*, x)           \
  F(S, const double*, z)
STRUCT(twocol_host, HOST);

#define BASE(F, S)       \
  F(S, size_t, size)     \
  F(S, double, mass)     \
  F(S, double, radius)   \
  F(S, double, velocity) \
  F(S, double, luminosity)
STRUCT(twocol_base, BASE);

#define RESPONSE(F, S)             \
  F(S, size_t, size)               \
  F(S, double, mass)               \
  F(S, double, radius)             \
  F(S, double, velocity)           \
  F(S, double, luminosity)         \
  F(S, double, pressure)           \
  F(S, double, temperature)        \
  F(S, double, density)            \
  F(S, double, dlnp_dlnr)          \
  F(S, double, dlnp_dlnl)          \
  F(S, double, dlnp_dlnm)          \
  F(S, double, dlnp_dv)            \
  F(S, double, dlnt_dlnr)          \
  F(S, double, dlnt_dlnl)          \
  F(S, double, dlnt_dlnm)          \
  F(S, double, dlnt_dv)            \
  F(S, double, photosphere_radius) \
  F(S, double, surface_luminosity) \
  F(S, double, teff)
STRUCT(twocol_response, RESPONSE);

#define PROGRESS(F, S)         \
  F(S, size_t, size)           \
  F(S, const char*, stage)     \
  F(S, int, points)            \
  F(S, int, steps)             \
  F(S, int, newton_iterations) \
  F(S, double, time)           \
  F(S, double, time_step)      \
  F(S, double, peak_convective_flux)
STRUCT(twocol_progress, PROGRESS);

#define RESULT_INFO(F, S)      \
  F(S, size_t, size)           \
  F(S, const char*, name)      \
  F(S, const char*, long_name) \
  F(S, const char*, units)     \
  F(S, size_t, length)         \
  F(S, int, location)
STRUCT(twocol_result_info, RESULT_INFO);

#define FACE(F, S)                    \
  F(S, size_t, size)                  \
  F(S, int, inside)                   \
  F(S, double, total_luminosity)      \
  F(S, double, radiative_luminosity)  \
  F(S, double, convective_luminosity) \
  F(S, double, kinetic_luminosity)    \
  F(S, double, turbulent_pressure)    \
  F(S, double, velocity_up)           \
  F(S, double, velocity_down)         \
  F(S, double, convective_velocity)   \
  F(S, double, mixing_coefficient)    \
  F(S, double, nabla)                 \
  F(S, double, dlrad_dnabla)          \
  F(S, double, dlconv_dnabla)
STRUCT(twocol_face, FACE);

CONSTANT(HAS_TYPE((twocol_envelope*)0, struct twocol_envelope*), 1);
CONSTANT(HAS_TYPE((twocol_matter_callback)0, int (*)(const twocol_matter*, void*)), 1);
CONSTANT(HAS_TYPE((twocol_progress_callback)0, int (*)(const twocol_progress*, void*)), 1);
CONSTANT(HAS_TYPE((twocol_log_callback)0, void (*)(const char*, void*)), 1);

FUNCTION(const char*, twocol_version, (void));
FUNCTION(int, twocol_start_kokkos, (int*));
FUNCTION(int, twocol_create, (twocol_envelope**));
FUNCTION(void, twocol_destroy, (twocol_envelope*));
FUNCTION(const char*, twocol_message, (const twocol_envelope*));
FUNCTION(int, twocol_set, (twocol_envelope*, const char*, double));
FUNCTION(int, twocol_get, (twocol_envelope*, const char*, double*));
FUNCTION(int, twocol_set_opacity_tables, (twocol_envelope*, const char* const*, int));
FUNCTION(int, twocol_set_gas_tables, (twocol_envelope*, const char* const*, int));
FUNCTION(int, twocol_parameter_count, (void));
FUNCTION(int, twocol_describe_parameter, (int, twocol_parameter_info*));
FUNCTION(int, twocol_set_gas_callback, (twocol_envelope*, twocol_matter_callback, int, void*));
FUNCTION(int, twocol_set_opacity_callback, (twocol_envelope*, twocol_matter_callback, void*));
FUNCTION(int, twocol_evaluate_matter, (twocol_envelope*, const twocol_matter*));
FUNCTION(int, twocol_load_host, (twocol_envelope*, const twocol_host*));
FUNCTION(int, twocol_load_model, (twocol_envelope*, const char*));
FUNCTION(int, twocol_load_model_with,
         (twocol_envelope*, const char*, const double*, const double*));
FUNCTION(int, twocol_set_base, (twocol_envelope*, const twocol_base*));
FUNCTION(int, twocol_fetch_response, (twocol_envelope*, twocol_response*));
FUNCTION(int, twocol_set_profile, (twocol_envelope*, const twocol_host*));
FUNCTION(int, twocol_set_progress_callback, (twocol_envelope*, twocol_progress_callback, void*));
FUNCTION(int, twocol_set_log_callback, (twocol_envelope*, twocol_log_callback, void*));
FUNCTION(int, twocol_relax, (twocol_envelope*));
FUNCTION(int, twocol_advance, (twocol_envelope*, double));
FUNCTION(int, twocol_try_relax, (twocol_envelope*));
FUNCTION(int, twocol_try_advance, (twocol_envelope*, double));
FUNCTION(int, twocol_commit, (twocol_envelope*));
FUNCTION(int, twocol_rollback, (twocol_envelope*));
FUNCTION(int, twocol_find_modes, (twocol_envelope*, int));
FUNCTION(int, twocol_kick, (twocol_envelope*, int, double));
FUNCTION(int, twocol_pulsate, (twocol_envelope*, int));
FUNCTION(int, twocol_result_count, (twocol_envelope*, int*));
FUNCTION(int, twocol_describe_result, (twocol_envelope*, int, twocol_result_info*));
FUNCTION(int, twocol_find_result, (twocol_envelope*, const char*, twocol_result_info*));
FUNCTION(int, twocol_fetch, (twocol_envelope*, const char*, double*, size_t));
FUNCTION(int, twocol_fetch_on_host, (twocol_envelope*, const char*, double*, size_t));
FUNCTION(int, twocol_look_up, (const twocol_envelope*, double, twocol_face*));
FUNCTION(int, twocol_fetch_text, (twocol_envelope*, const char*, const char**));
FUNCTION(int, twocol_write, (twocol_envelope*, const char*));
FUNCTION(int, twocol_write_gyre, (twocol_envelope*, const char*));
FUNCTION(int, twocol_read, (twocol_envelope*, const char*));
FUNCTION(int, twocol_checkpoint_length, (twocol_envelope*, size_t*));
FUNCTION(int, twocol_save, (twocol_envelope*, void*, size_t));
FUNCTION(int, twocol_restore, (twocol_envelope*, const void*, size_t));
FUNCTION(const char*, twocol_unknown_name, (int));
FUNCTION(const char*, twocol_equation_name, (int));
FUNCTION(int, twocol_fetch_unknowns, (twocol_envelope*, double*, size_t));
FUNCTION(int, twocol_linearise,
         (twocol_envelope*, double, const double*, size_t, double*, double*));
FUNCTION(int, twocol_try_unknowns, (twocol_envelope*, double, const double*, size_t));

/* Added by 0.2.0. The structs above keep their older sizes, for use_the_old_structs(). */
CONSTANT(TWOCOL_NO_CYCLE, 8);
CONSTANT(TWOCOL_AT_MULTIPLIER, 9);
FUNCTION(const int64_t*, twocol_life_counter, (const twocol_envelope*));
FUNCTION(int, twocol_use_preset, (twocol_envelope*, const char*));
FUNCTION(int, twocol_find_cycle, (twocol_envelope*, int, const twocol_envelope*));
FUNCTION(int, twocol_set_band_table, (twocol_envelope*, const char*));
FUNCTION(int, twocol_warning_count, (twocol_envelope*, int*));
FUNCTION(int, twocol_describe_warning, (twocol_envelope*, int, twocol_warning*));

/* Added by 0.3.0. */
CONSTANT(TWOCOL_TEXT, 3);
CONSTANT(TWOCOL_EMPTY, 4);
CONSTANT(TWOCOL_WARNING, 5);
#define FINDING(F, S) \
  F(S, size_t, size)  \
  F(S, const char*, name) F(S, const char*, text) F(S, double, value) F(S, int, type)
STRUCT(twocol_finding, FINDING);
#define COLUMN(F, S) \
  F(S, size_t, size) \
  F(S, const char*, heading) F(S, const char*, parameter) F(S, const char*, label)
STRUCT(twocol_column, COLUMN);
#define CELL(F, S)   \
  F(S, size_t, size) \
  F(S, const char*, text) F(S, double, value) F(S, int, has_value) F(S, int, line)
STRUCT(twocol_cell, CELL);
FUNCTION(int, twocol_get_used, (twocol_envelope*, const char*, double*));
FUNCTION(const char*, twocol_preset_name, (int));
FUNCTION(int, twocol_set_interior, (twocol_envelope*, const twocol_host*));
FUNCTION(int, twocol_load_interior, (twocol_envelope*, const char*));
FUNCTION(int, twocol_write_whole_star, (twocol_envelope*, const char*));
FUNCTION(int, twocol_kick_two, (twocol_envelope*, int, double, int, double));
FUNCTION(int, twocol_differentiate_cycle,
         (twocol_envelope*, int, const twocol_envelope*, const char*));
FUNCTION(int, twocol_find_threshold, (twocol_envelope*, int));
FUNCTION(int, twocol_evaluate_band,
         (twocol_envelope*, const char*, size_t, const double*, const double*, double, double,
          double*, size_t*));
FUNCTION(int, twocol_host_length, (twocol_envelope*, const char*, size_t*));
FUNCTION(int, twocol_find_edges, (twocol_envelope*, double, double));
FUNCTION(int, twocol_select_mode, (twocol_envelope*));
FUNCTION(int, twocol_tabulate, (twocol_envelope*, int, int));
FUNCTION(int, twocol_tabulate_cycle, (twocol_envelope*, int, int, const twocol_envelope*));
FUNCTION(int, twocol_sequence_place, (twocol_envelope*, double*));
FUNCTION(int, twocol_summarise, (twocol_envelope*, int, int));
FUNCTION(int, twocol_finding_count, (twocol_envelope*, int*));
FUNCTION(int, twocol_describe_finding, (twocol_envelope*, int, twocol_finding*));
FUNCTION(int, twocol_read_stars, (twocol_envelope*, const char*, const char*, int*, int*));
FUNCTION(int, twocol_set_stars,
         (twocol_envelope*, const char* const*, const char* const*, int, int));
FUNCTION(int, twocol_describe_column, (twocol_envelope*, int, twocol_column*));
FUNCTION(int, twocol_describe_cell, (twocol_envelope*, int, int, twocol_cell*));
FUNCTION(int, twocol_use_row, (twocol_envelope*, int));

#define WARNING(F, S) F(S, size_t, size) F(S, const char*, name) F(S, const char*, text)
STRUCT(twocol_warning, WARNING);

typedef twocol_matter matter_0_2;
#define MATTER_0_2(F, S) \
  MATTER(F, S)           \
  F(S, double*, heat_capacity) F(S, double*, nabla_ad) F(S, double*, gamma1) F(S, double*, mu)
GROWN_STRUCT(matter_0_2, MATTER_0_2);

typedef twocol_response response_0_2;
#define RESPONSE_0_2(F, S)    \
  RESPONSE(F, S)              \
  F(S, double, dlnteff_dlnr)  \
  F(S, double, dlnteff_dlnl)  \
  F(S, double, dlnteff_dlnm)  \
  F(S, double, dlnrphot_dlnr) \
  F(S, double, dlnrphot_dlnl) \
  F(S, double, dlnrphot_dlnm) \
  F(S, double, heat_content)  \
  F(S, double, dheat_dlnr)    \
  F(S, double, dheat_dlnl)    \
  F(S, double, dheat_dlnm)
GROWN_STRUCT(response_0_2, RESPONSE_0_2);

static int failures = 0;

static void expect(int holds, const char* what) {
  if (holds) return;
  fprintf(stderr, "failed: %s\n", what);
  ++failures;
}
#define EXPECT(condition) expect(condition, #condition)

/* A host that was compiled against the release passes structs of the sizes that they had then. */
static void use_the_old_structs(void) {
  struct old_twocol_parameter_info parameter = {.size = sizeof parameter};
  struct old_twocol_result_info result = {.size = sizeof result};
  struct old_twocol_response response = {.size = sizeof response};
  struct old_twocol_face face = {.size = sizeof face};
  struct old_twocol_base base = {.size = sizeof base};
  twocol_envelope* star = NULL;

  EXPECT(twocol_describe_parameter(0, (void*)&parameter) == TWOCOL_OK && parameter.name != NULL);
  EXPECT(twocol_create(&star) == TWOCOL_OK && twocol_set(star, "points", 60) == TWOCOL_OK);
  EXPECT(twocol_relax(star) == TWOCOL_OK);
  EXPECT(twocol_find_result(star, "radius", (void*)&result) == TWOCOL_OK && result.length == 60);
  EXPECT(twocol_fetch_response(star, (void*)&response) == TWOCOL_OK);
  EXPECT(response.teff > 5399 && response.teff < 5401);
  EXPECT(twocol_look_up(star, 4.7 * TWOCOL_SOLAR_MASS, (void*)&face) == TWOCOL_OK && face.inside);
  base.mass = response.mass;
  base.radius = response.radius;
  base.luminosity = response.luminosity;
  EXPECT(twocol_set_base(star, (void*)&base) == TWOCOL_OK);
  twocol_destroy(star);
}

int main(void) {
  EXPECT(TWOCOL_SOLAR_MASS == 1.3271244e26 / 6.67430e-8);
  EXPECT(TWOCOL_SOLAR_RADIUS == 6.957e10);
  EXPECT(TWOCOL_SOLAR_LUMINOSITY == 3.828e33);
  use_the_old_structs();
  return failures;
}
