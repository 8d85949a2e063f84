// Fetching, listing and writing the results of the present state.
#include "analysis/results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "boundary.hpp"
#include "io/netcdf_file.hpp"
#include "numerics/error.hpp"
#include "numerics/spelling.hpp"
#include "solver/envelope.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

const Results& results_of(twocol_envelope& handle) {
  Snapshot& state = state_of(handle);
  if (!state.results) {
    Results results = analyse(*state.envelope);
    const auto add = [&](const char* name, const char* units, const char* long_name, double value) {
      results.push_back({name, units, long_name, Location::scalar, {value}});
    };
    const Outcome& outcome = state.outcome;
    add("converged", "1", "1 if the latest relax or advance converged", outcome.converged ? 1 : 0);
    add("stationary", "1", "1 if the state is stationary", state.envelope->stationary() ? 1 : 0);
    add("steps", "1", "time steps of the latest relax or advance", outcome.steps);
    add("newton_iterations", "1", "Newton iterations of the latest relax or advance",
        outcome.newton_iterations);
    add("next_time_step", "s", "time step suggested for the next advance", outcome.next_time_step);
    state.results = std::move(results);
  }
  return *state.results;
}

template <class Entries>
const auto& named(const Entries& entries, const char* name, const char* kind) {
  require(name, "name");
  for (const auto& entry : entries) {
    if (std::string_view(name) == entry.name) return entry;
  }
  throw InputError(fmt::format("unknown {} '{}'{}", kind, name, did_you_mean(name, entries)));
}

struct Text {
  const char* name;
  const char* value;
};

std::array<Text, 4> texts_of(const Snapshot& state) {
  return {{{"diagnosis", state.outcome.diagnosis.c_str()},
           {"origin", state.origin.c_str()},
           {"gas", state.gas.c_str()},
           {"opacity", state.opacity.c_str()}}};
}

void describe(const Quantity& quantity, twocol_result_info* info) {
  require_struct(info, "info");
  const int location = quantity.location == Location::face   ? TWOCOL_FACE
                       : quantity.location == Location::cell ? TWOCOL_CELL
                                                             : TWOCOL_SCALAR;
  fill(info, {.size = 0,
              .name = quantity.name.c_str(),
              .long_name = quantity.long_name.c_str(),
              .units = quantity.units.c_str(),
              .length = quantity.values.size(),
              .location = location});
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
  return guarded(envelope, [&] { describe(named(results_of(*envelope), name, "result"), info); });
}

int twocol_fetch(twocol_envelope* envelope, const char* name, double* values, size_t length) {
  return guarded(envelope, [&] {
    const Quantity& quantity = named(results_of(*envelope), name, "result");
    if (length != quantity.values.size()) {
      throw InputError(
          fmt::format("{} has length {}, not {}", name, quantity.values.size(), length));
    }
    require(values, "values");
    std::copy(quantity.values.begin(), quantity.values.end(), values);
  });
}

int twocol_fetch_text(twocol_envelope* envelope, const char* name, const char** text) {
  return guarded(envelope, [&] {
    require(text, "text");
    *text = named(texts_of(state_of(*envelope)), name, "text").value;
  });
}

int twocol_write(twocol_envelope* envelope, const char* path) {
  return guarded(envelope, [&] {
    require(path, "path");
    const Results& results = results_of(*envelope);
    const Snapshot& state = *envelope->state;
    const auto flag = [&](const char* name) {
      return named(results, name, "result").values.front() > 0 ? 1 : 0;
    };
    std::vector<Attribute> about{{"twocol_version", TWOCOL_VERSION},
                                 {"converged", flag("converged")},
                                 {"left_gas_range", flag("cells_outside_gas_range")},
                                 {"left_opacity_range", flag("cells_outside_opacity_range")}};
    for (const Text& text : texts_of(state)) about.push_back({text.name, text.value});
    write_netcdf(path, results, state.envelope->parameters(), about);
  });
}
