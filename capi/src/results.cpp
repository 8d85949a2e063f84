// Fetching, listing and writing the results of the present state.
#include "analysis/results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <tuple>

#include "boundary.hpp"
#include "checkpoint.hpp"
#include "io/netcdf/netcdf_file.hpp"
#include "numerics/error.hpp"
#include "numerics/spelling.hpp"
#include "solver/envelope.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

const Results& results_of(const twocol_envelope& handle) { return state_of(handle).results(); }

void copy_out(const char* name, const std::vector<double>& result, double* values, size_t length) {
  if (length != result.size()) {
    throw InputError(fmt::format("{} has length {}, not {}", name, result.size(), length));
  }
  require(values, "values");
  std::copy(result.begin(), result.end(), values);
}

template <class Entries>
const auto& named(const Entries& entries, const char* name, const char* kind) {
  require(name, "name");
  for (const auto& entry : entries) {
    if (std::string_view(name) == entry.name) return entry;
  }
  throw InputError(fmt::format("unknown {} '{}'{}", kind, name, did_you_mean(name, entries)));
}

/// Results that hold this one, if any does. The dear ones are worked out only if need be.
const Results& results_with(const twocol_envelope& handle, const char* name) {
  require(name, "name");
  const Results& cheap = state_of(handle).structure();
  return has_result(cheap, name) ? cheap : results_of(handle);
}

const Quantity& result_of(const twocol_envelope& handle, const char* name) {
  return named(results_with(handle, name), name, "result");
}

std::vector<double> on_host_mesh(const twocol_envelope& handle, const char* name) {
  require(name, "name");
  const HostLink& link = state_of(handle).coupled.link;
  if (!link.host) {
    throw OrderError("there is no host's mesh: load a host, or set a profile and compute first");
  }
  return on_host(results_with(handle, name), link, name);
}

struct Text {
  const char* name;
  const char* value;
};

std::array<Text, 5> texts_of(const Snapshot& state) {
  return {{{"diagnosis", state.outcome.diagnosis.c_str()},
           {"origin", state.origin.c_str()},
           {"gas", state.gas.c_str()},
           {"opacity", state.opacity.c_str()},
           {"base", place_of_base(state.structure())}}};
}

void describe(const Quantity& quantity, twocol_result_info* info) {
  require_struct(info, "info");
  static_assert(static_cast<int>(Location::phase_face) == TWOCOL_AT_PHASE_FACE);
  static_assert(static_cast<int>(Location::multiplier) == TWOCOL_AT_MULTIPLIER);
  fill(info, {.size = 0,
              .name = quantity.name.c_str(),
              .long_name = quantity.long_name.c_str(),
              .units = quantity.units.c_str(),
              .length = quantity.values.size(),
              .location = static_cast<int>(quantity.location)});
}

}  // namespace

int twocol_result_count(twocol_envelope* envelope, int* count) {
  return guarded(envelope, [&] {
    require(count, "count");
    *count = static_cast<int>(results_of(*envelope).size());
  });
}

int twocol_describe_result(twocol_envelope* envelope, int index, twocol_result_info* info) {
  return guarded(envelope, [&] {
    const Results& results = results_of(*envelope);
    if (index < 0 || index >= std::ssize(results)) {
      throw InputError(fmt::format("results run from 0 to {}, not {}", results.size() - 1, index));
    }
    describe(results[index], info);
  });
}

int twocol_find_result(twocol_envelope* envelope, const char* name, twocol_result_info* info) {
  return guarded(envelope, [&] { describe(result_of(*envelope, name), info); });
}

int twocol_fetch(twocol_envelope* envelope, const char* name, double* values, size_t length) {
  return guarded(envelope,
                 [&] { copy_out(name, result_of(*envelope, name).values, values, length); });
}

int twocol_host_length(twocol_envelope* envelope, const char* name, size_t* length) {
  return guarded(envelope, [&] {
    require(length, "length");
    *length = on_host_mesh(*envelope, name).size();
  });
}

int twocol_fetch_on_host(twocol_envelope* envelope, const char* name, double* values,
                         size_t length) {
  return guarded(envelope, [&] { copy_out(name, on_host_mesh(*envelope, name), values, length); });
}

int twocol_look_up(const twocol_envelope* envelope, double mass, twocol_face* face) {
  const QuietArithmetic quiet;
  if (envelope == nullptr || face == nullptr || !size_is_valid(*face) || !std::isfinite(mass) ||
      mass < 0) {
    return TWOCOL_BAD_INPUT;
  }
  if (envelope->present() == nullptr) return TWOCOL_OUT_OF_ORDER;
  twocol_envelope unused;  // takes the message
  return guarded(&unused, [&] {
    const auto row = envelope->present()->faces().at(mass);
    fill(face, std::apply(
                   [&](auto... value) {
                     return twocol_face{0, row ? 1 : 0, value...};
                   },
                   row.value_or(FaceTable::Row{})));
  });
}

int twocol_fetch_text(twocol_envelope* envelope, const char* name, const char** text) {
  return guarded(envelope, [&] {
    require(text, "text");
    *text = named(texts_of(state_of(*envelope)), name, "text").value;
  });
}

int twocol_warning_count(twocol_envelope* envelope, int* count) {
  return guarded(envelope, [&] {
    require(count, "count");
    *count = static_cast<int>(state_of(*envelope).warnings().size());
  });
}

int twocol_describe_warning(twocol_envelope* envelope, int index, twocol_warning* warning) {
  return guarded(envelope, [&] {
    require_struct(warning, "warning");
    const std::vector<Warning>& all = state_of(*envelope).warnings();
    if (index < 0 || index >= std::ssize(all)) {
      throw InputError(
          fmt::format("there are {} warnings, so none has index {}", all.size(), index));
    }
    fill(warning, {.size = 0, .name = all[index].name.c_str(), .text = all[index].text.c_str()});
  });
}

int twocol_write(twocol_envelope* envelope, const char* path) {
  return guarded(envelope, [&] {
    require(path, "path");
    const Results& results = results_of(*envelope);
    require_no_trial(*envelope);
    const Snapshot& state = state_of(*envelope);
    refuse_inputs(*envelope, path);
    const auto flag = [&](const char* name) {
      return named(results, name, "result").values.front() > 0 ? 1 : 0;
    };
    std::vector<Attribute> about{{"twocol_version", TWOCOL_VERSION},
                                 {"converged", flag("converged")},
                                 {"left_gas_range", flag("cells_outside_gas_range")},
                                 {"left_opacity_range", flag("cells_outside_opacity_range")}};
    for (const Text& text : texts_of(state)) about.push_back({text.name, text.value});
    std::string warnings;
    for (const Warning& warning : state.warnings()) {
      warnings += fmt::format("{}{}: {}", warnings.empty() ? "" : "\n", warning.name, warning.text);
    }
    about.push_back({"warnings", warnings});
    write_netcdf(path, results, state.envelope.parameters(), about, checkpoint_of(*envelope));
  });
}
