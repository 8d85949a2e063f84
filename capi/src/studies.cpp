// Studies over whole stars, and their findings.
#include <fmt/core.h>

#include "departure.hpp"
#include "pulsation/cycle/neighbour.hpp"
#include "studies/edges.hpp"
#include "studies/mode_selection.hpp"
#include "studies/star_row.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

RowLayout layout_of(int modes, int cycle) {
  if (modes < 0 || modes > most_modes) {
    throw InputError(fmt::format("modes must be 0 to {}, not {}", most_modes, modes));
  }
  return {modes, cycle != 0};
}

/// A star that cannot even be built is one more that has failed.
TabulatedStar tabulated(twocol_envelope& handle, RowLayout layout, const CycleRequest& request) {
  std::unique_ptr<Snapshot> star;
  try {
    star = relaxed(handle, false);
  } catch (const InputError& error) {
    return {nullptr, star_row(nullptr, layout, error.what())};
  }
  return tabulate(std::move(star), layout, request, handle.bands, handle.observer);
}

void commit_row(twocol_envelope& handle, RowLayout layout, const CycleRequest& request) {
  require_no_trial(handle);
  TabulatedStar star = tabulated(handle, layout, request);
  if (star.last) commit(handle, std::move(star.last));
  handle.findings = std::move(star.row);
}

twocol_finding view_of(const Findings::Cell& finding) {
  twocol_finding view{0, finding.name.c_str(), "", 0, TWOCOL_EMPTY};
  std::visit(
      [&]<class T>(const T& value) {
        if constexpr (std::same_as<T, std::string>) {
          view.type = TWOCOL_TEXT;
          view.text = value.c_str();
        } else if constexpr (std::is_arithmetic_v<T>) {
          view.type = std::same_as<T, bool>   ? TWOCOL_BOOLEAN
                      : std::same_as<T, long> ? TWOCOL_INTEGER
                                              : TWOCOL_REAL;
          view.value = static_cast<double>(value);
        }
      },
      finding.value);
  return view;
}

int count_of(const Findings& findings) {
  return static_cast<int>(findings.cells.size() + findings.warnings.size());
}

}  // namespace

int twocol_find_edges(twocol_envelope* envelope, double coolest, double hottest) {
  return guarded(envelope, [&] {
    const Parameters& star = envelope->parameters;
    envelope->findings =
        find_edges(star, microphysics_for(*envelope, star), coolest, hottest, envelope->observer);
  });
}

int twocol_select_mode(twocol_envelope* envelope) {
  return guarded(envelope, [&] {
    const CoupledEnvelope star = stationary_copy(*envelope);
    envelope->findings = select_mode(departure(*envelope, star));
  });
}

int twocol_tabulate(twocol_envelope* envelope, int modes, int cycle) {
  return guarded(envelope, [&] { commit_row(*envelope, layout_of(modes, cycle), {}); });
}

int twocol_tabulate_cycle(twocol_envelope* envelope, int modes, int cycle_mode,
                          const twocol_envelope* neighbour) {
  return guarded(envelope, [&] {
    commit_row(*envelope, layout_of(modes, 1), cycle_request(cycle_mode, neighbour));
  });
}

int twocol_sequence_place(twocol_envelope* envelope, double* place) {
  return guarded(envelope, [&] {
    require(place, "place");
    std::ranges::copy(sequence_place(envelope->parameters), place);
  });
}

int twocol_summarise(twocol_envelope* envelope, int modes, int cycle) {
  return guarded(envelope, [&] {
    envelope->findings = star_row(envelope->present(), layout_of(modes, cycle));
  });
}

int twocol_finding_count(twocol_envelope* envelope, int* count) {
  return guarded(envelope, [&] {
    require(count, "count");
    *count = count_of(envelope->findings);
  });
}

int twocol_describe_finding(twocol_envelope* envelope, int index, twocol_finding* finding) {
  return guarded(envelope, [&] {
    require_struct(finding, "finding");
    const Findings& all = envelope->findings;
    if (index < 0 || index >= count_of(all)) {
      throw InputError(
          fmt::format("there are {} findings, so none has index {}", count_of(all), index));
    }
    if (index < std::ssize(all.cells)) return fill(finding, view_of(all.cells[index]));
    const Warning& warning = all.warnings[index - all.cells.size()];
    fill(finding, {0, warning.name.c_str(), warning.text.c_str(), 0, TWOCOL_WARNING});
  });
}
