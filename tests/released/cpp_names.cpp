// The C++17 interface of releases 0.1.0 to 0.3.0. This list is frozen: if it fails, a host has
// been broken.
#include <cstddef>
#include <cstdio>
#include <tuple>
#include <type_traits>

#include "twocol.hpp"
#include "twocol_types.hpp"

namespace released {

using namespace twocol;
using std::size_t;
using Text = const std::string&;
using Doubles = std::vector<double>;
using Values = const Doubles&;
using Paths = const std::vector<std::string>&;
using Bytes = std::vector<std::byte>;
using Maybe = std::optional<double>;

/// Compiles only if there is a function, or a member, of exactly this type.
template <class Type>
constexpr auto function(Type* address) {
  return address;
}
template <class Type, class Class>
constexpr auto member(Type Class::*address) {
  return address;
}

// Not const, so that the compiler keeps the addresses and the linker resolves them.
std::tuple functions{
    function<std::string()>(version),
    function<int()>(start_kokkos),
    function<int()>(parameter_count),
    function<twocol_parameter_info(int)>(describe_parameter),
    function<std::vector<twocol_parameter_info>()>(parameters),
    function<std::string(int)>(unknown_name),
    function<std::string(int)>(equation_name),
    member<int() const>(&Error::status),
    member<double(size_t, int, int, int) const>(&Linearisation::derivative),
};

std::tuple setting_up{
    member<twocol_envelope*() const>(&Envelope::handle),
    member<std::string() const>(&Envelope::message),
    member<void(Text, double)>(&Envelope::set),
    member<double(Text) const>(&Envelope::get),
    member<void(Paths)>(&Envelope::set_opacity_tables),
    member<void(Paths)>(&Envelope::set_gas_tables),
    member<void(MatterCallback, bool)>(&Envelope::set_gas_callback),
    member<void(MatterCallback)>(&Envelope::set_opacity_callback),
    member<Matter(Values, Values, Values, Values) const>(&Envelope::evaluate_matter),
    member<void(const Host&)>(&Envelope::load_host),
    member<void(Text)>(&Envelope::load_model),
    member<void(Text, Maybe, Maybe)>(&Envelope::load_model_with),
    member<void(const Base&)>(&Envelope::set_base),
    member<void(const Host&)>(&Envelope::set_profile),
    member<void()>(&Envelope::end_coupling),
    member<void(ProgressCallback)>(&Envelope::set_progress_callback),
    member<void(LogCallback)>(&Envelope::set_log_callback),
};

std::tuple computing{
    member<void()>(&Envelope::relax),
    member<void(double)>(&Envelope::advance),
    member<void()>(&Envelope::try_relax),
    member<void(double)>(&Envelope::try_advance),
    member<void()>(&Envelope::commit),
    member<void()>(&Envelope::rollback),
    member<void(int)>(&Envelope::find_modes),
    member<void(int, double)>(&Envelope::kick),
    member<void(int)>(&Envelope::pulsate),
    member<Doubles() const>(&Envelope::fetch_unknowns),
    member<Linearisation(double, Values) const>(&Envelope::linearise),
    member<Doubles(double, Values) const>(&Envelope::residual),
    member<void(double, Values)>(&Envelope::try_unknowns),
};

std::tuple results_and_files{
    member<twocol_response() const>(&Envelope::fetch_response),
    member<bool() const>(&Envelope::has_state),
    member<int() const>(&Envelope::result_count),
    member<twocol_result_info(int) const>(&Envelope::describe_result),
    member<std::vector<twocol_result_info>() const>(&Envelope::results),
    member<twocol_result_info(Text) const>(&Envelope::find_result),
    member<Doubles(Text) const>(&Envelope::fetch),
    member<double(Text) const>(&Envelope::fetch_scalar),
    member<Doubles(Text, size_t) const>(&Envelope::fetch_on_host),
    member<twocol_face(double) const>(&Envelope::look_up),
    member<std::string(Text) const>(&Envelope::fetch_text),
    member<void(Text) const>(&Envelope::write),
    member<void(Text) const>(&Envelope::write_gyre),
    member<void(Text)>(&Envelope::read),
    member<size_t() const>(&Envelope::checkpoint_length),
    member<Bytes() const>(&Envelope::save),
    member<void(const Bytes&)>(&Envelope::restore),
};

std::tuple added_by_0_2{
    member<void(Text)>(&Envelope::use_preset),
    member<void(int, const Envelope*)>(&Envelope::find_cycle),
    member<void(Text)>(&Envelope::set_band_table),
    member<const int64_t*() const>(&Envelope::life_counter),
    member<std::vector<Warning>() const>(&Envelope::warnings),
};

std::tuple added_by_0_3{
    member<double(Text) const>(&Envelope::get_used),
    member<void(const Host&)>(&Envelope::set_interior),
    member<void()>(&Envelope::remove_interior),
    member<void(Text)>(&Envelope::load_interior),
    member<Findings(Text)>(&Envelope::write_whole_star),
    member<void(int, double, int, double)>(&Envelope::kick_two),
    member<void(int, Text, const Envelope*)>(&Envelope::differentiate_cycle),
    member<void(int)>(&Envelope::find_threshold),
    member<std::pair<double, bool>(Text, double, double, double, double) const>(
        &Envelope::evaluate_band),
    member<std::size_t(Text) const>(&Envelope::host_length),
    member<Findings(double, double)>(&Envelope::find_edges),
    member<Findings(int, bool)>(&Envelope::tabulate),
    member<Findings(int, int, const Envelope*)>(&Envelope::tabulate_cycle),
    member<Findings()>(&Envelope::select_mode),
    member<std::array<double, 4>() const>(&Envelope::sequence_place),
    member<Findings(int, bool) const>(&Envelope::summarise),
    member<Findings() const>(&Envelope::findings),
    member<TableSize(Text, Text)>(&Envelope::read_stars),
    member<void(const std::vector<std::string>&, const std::vector<std::vector<std::string>>&)>(
        &Envelope::set_stars),
    member<twocol_column(int) const>(&Envelope::describe_column),
    member<twocol_cell(int, int) const>(&Envelope::describe_cell),
    member<void(int)>(&Envelope::use_row),
    function<std::vector<std::string>()>(presets),
    member<const Finding&(Text) const>(&Findings::at),
};

template <class A, class B>
constexpr bool same = std::is_same_v<A, B>;

static_assert(same<decltype(Envelope().evaluate_matter({}, {})), Matter>);  // x and z are optional
static_assert(same<decltype(Envelope().find_cycle(0)), void>);
static_assert(same<twocol::v1::Envelope, Envelope>);
static_assert(std::is_nothrow_move_constructible_v<Envelope>);
static_assert(std::is_nothrow_move_assignable_v<Envelope>);
static_assert(std::is_convertible_v<Error*, std::runtime_error*>);
static_assert(std::is_constructible_v<Error, int, Text>);
static_assert(same<ProgressCallback, std::function<bool(const twocol_progress&)>>);
static_assert(same<LogCallback, std::function<void(Text)>>);
static_assert(same<MatterCallback, std::function<bool(const twocol_matter&)>>);

// Hosts fill these structs by position too, so new members go at the end.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define DECLARE(Struct, Type, field) Type field;
#define COMPARE(Struct, Type, field)                   \
  static_assert(same<decltype(Struct::field), Type> && \
                offsetof(Struct, field) == offsetof(Old##Struct, field));
#define STRUCT(Struct, FIELDS) \
  struct Old##Struct {         \
    FIELDS(DECLARE, Struct)    \
  };                           \
  FIELDS(COMPARE, Struct)      \
  static_assert(std::is_aggregate_v<Struct>)
// NOLINTEND(bugprone-macro-parentheses)

#define HOST(F, S)                 \
  F(S, double, total_mass)         \
  F(S, double, surface_luminosity) \
  F(S, double, photosphere_radius) \
  F(S, Doubles, radius)            \
  F(S, Doubles, mass)              \
  F(S, Doubles, density)           \
  F(S, Doubles, temperature)       \
  F(S, Doubles, velocity)          \
  F(S, Doubles, luminosity)        \
  F(S, Doubles, x)                 \
  F(S, Doubles, z)                 \
  F(S, bool, in_cells)
STRUCT(Host, HOST);

#define BASE(F, S)       \
  F(S, double, mass)     \
  F(S, double, radius)   \
  F(S, double, velocity) \
  F(S, double, luminosity)
STRUCT(Base, BASE);

#define MATTER(F, S)              \
  F(S, Doubles, pressure)         \
  F(S, Doubles, dlnp_dlnrho)      \
  F(S, Doubles, dlnp_dlnt)        \
  F(S, Doubles, energy)           \
  F(S, Doubles, dlne_dlnrho)      \
  F(S, Doubles, dlne_dlnt)        \
  F(S, Doubles, entropy)          \
  F(S, Doubles, opacity)          \
  F(S, Doubles, dlnkappa_dlnrho)  \
  F(S, Doubles, dlnkappa_dlnt)    \
  F(S, Doubles, planck_opacity)   \
  F(S, Doubles, dlnplanck_dlnrho) \
  F(S, Doubles, dlnplanck_dlnt)   \
  F(S, Doubles, heat_capacity) F(S, Doubles, nabla_ad) F(S, Doubles, gamma1) F(S, Doubles, mu)
STRUCT(Matter, MATTER);

#define WARNING(F, S) F(S, std::string, name) F(S, std::string, text)
STRUCT(Warning, WARNING);

#define LINEARISATION(F, S) \
  F(S, Doubles, residual)   \
  F(S, Doubles, jacobian)
STRUCT(Linearisation, LINEARISATION);

}  // namespace released

/// Drivers index the unknowns and equations by position.
int main() {
  std::string names;
  try {
    for (int k = 0; k < 13; ++k) {
      names += twocol::unknown_name(k) + ':' + twocol::equation_name(k) + ' ';
    }
  } catch (const twocol::Error& error) {
    names = error.what();
  }
  const char* const then =
      "ln_density_up:grid "
      "ln_density_down:integrated_mass "
      "ln_temperature_up:mean_continuity "
      "ln_temperature_down:contrast_continuity "
      "ln_radiation_energy_up:mean_motion "
      "ln_radiation_energy_down:contrast_motion "
      "velocity_up:horizontal_motion "
      "velocity_down:energy_up "
      "radiative_luminosity_up:energy_down "
      "radiative_luminosity_down:radiation_energy_up "
      "velocity_horizontal:radiation_energy_down "
      "radius:radiation_flux_up "
      "mass_above:radiation_flux_down ";
  if (names == then) return 0;
  std::fprintf(stderr, "now:  %s\nthen: %s\n", names.c_str(), then);
  return 1;
}
