// The values that pass through twocol.hpp. Those of twocol.h that hold no arrays serve as they are.
#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <list>
#include <mutex>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "twocol.h"

// The inline namespace keeps these names apart from the library's own when linking.
namespace twocol {
inline namespace v1 {

class Error : public std::runtime_error {
 public:
  Error(int status, const std::string& message) : std::runtime_error(message), status_(status) {}
  /// A twocol_status.
  [[nodiscard]] int status() const { return status_; }

 private:
  int status_;
};

/// A star as the host holds it; see twocol_host.
struct Host {
  double total_mass = 0;
  double surface_luminosity = 0;
  double photosphere_radius = 0;
  std::vector<double> radius;
  std::vector<double> mass;
  std::vector<double> density;
  std::vector<double> temperature;

  // These may be empty.
  std::vector<double> velocity;
  std::vector<double> luminosity;
  std::vector<double> x;
  std::vector<double> z;

  /// Whether density, temperature, x and z belong to cells, and not to the points.
  bool in_cells = false;
};

/// The point above which twocol owns the star; see twocol_base.
struct Base {
  double mass = 0;
  double radius = 0;
  double velocity = 0;
  double luminosity = 0;
};

/// Gas and opacity in a batch of cells; see twocol_matter.
struct Matter {
  std::vector<double> pressure, dlnp_dlnrho, dlnp_dlnt;
  std::vector<double> energy, dlne_dlnrho, dlne_dlnt;
  std::vector<double> entropy;
  std::vector<double> opacity, dlnkappa_dlnrho, dlnkappa_dlnt;
  std::vector<double> planck_opacity, dlnplanck_dlnrho, dlnplanck_dlnt;
  std::vector<double> heat_capacity = {}, nabla_ad = {}, gamma1 = {}, mu = {};
};

/// A reason not to trust the results; see twocol_warning.
struct Warning {
  std::string name;
  std::string text;
};

/// One cell of what a study has found; see twocol_finding.
struct Finding {
  std::string name;
  std::string text;
  double value = 0;
  int type = TWOCOL_EMPTY;
};

struct Findings {
  std::vector<Finding> cells;
  std::vector<Warning> warnings;

  [[nodiscard]] const Finding& at(const std::string& name) const {
    for (const Finding& cell : cells) {
      if (cell.name == name) return cell;
    }
    throw Error(TWOCOL_BAD_INPUT, "there is no finding '" + name + "'");
  }
};

/// Of a table of stars.
struct TableSize {
  int rows = 0;
  int columns = 0;
};

/// The equations of a step at some unknowns; see twocol_linearise().
struct Linearisation {
  std::vector<double> residual;
  std::vector<double> jacobian;

  /// The derivative of an equation of `zone` by an unknown of `zone + offset`, from -2 to 2.
  [[nodiscard]] double derivative(std::size_t zone, int offset, int equation, int unknown) const {
    const std::size_t block = zone * TWOCOL_BLOCK_BANDS + (offset + TWOCOL_BLOCK_BANDS / 2);
    return jacobian[(block * TWOCOL_BLOCK_SIZE + equation) * TWOCOL_BLOCK_SIZE + unknown];
  }
};

// What a callback throws ends the computation and reaches the caller.

/// Returns false to stop.
using ProgressCallback = std::function<bool(const twocol_progress&)>;
using LogCallback = std::function<void(const std::string& line)>;
/// Returns false if a cell is out of range.
using MatterCallback = std::function<bool(const twocol_matter&)>;

namespace detail {

template <class Struct>
Struct sized() {
  Struct zeroed{};
  zeroed.size = sizeof zeroed;
  return zeroed;
}

inline const double* required(const char* name, const std::vector<double>& values,
                              std::size_t length) {
  if (values.size() != length) {
    throw Error(TWOCOL_BAD_INPUT, std::string("the arrays differ in size: ") + name + " has " +
                                      std::to_string(values.size()) + " entries, not " +
                                      std::to_string(length));
  }
  return values.data();
}

inline const double* if_given(const char* name, const std::vector<double>& values,
                              std::size_t length) {
  return values.empty() ? nullptr : required(name, values, length);
}

inline std::vector<const char*> pointers_to(const std::vector<std::string>& texts) {
  std::vector<const char*> pointers;
  pointers.reserve(texts.size());
  for (const std::string& text : texts) pointers.push_back(text.c_str());
  return pointers;
}

inline std::vector<const char*> pointers_to(const std::vector<std::vector<std::string>>& rows,
                                            std::size_t columns) {
  std::vector<const char*> pointers;
  for (const std::vector<std::string>& row : rows) {
    if (row.size() != columns) throw Error(TWOCOL_BAD_INPUT, "each row needs one cell a heading");
    for (const std::string& cell : row) pointers.push_back(cell.c_str());
  }
  return pointers;
}

inline twocol_host view_of(const Host& host) {
  auto view = sized<twocol_host>();
  view.points = host.radius.size();
  view.cells = host.in_cells ? host.density.size() : 0;
  const std::size_t entries = view.cells > 0 ? view.cells : view.points;
  view.total_mass = host.total_mass;
  view.surface_luminosity = host.surface_luminosity;
  view.photosphere_radius = host.photosphere_radius;
  view.radius = host.radius.data();
  view.mass = required("mass", host.mass, view.points);
  view.density = required("density", host.density, entries);
  view.temperature = required("temperature", host.temperature, entries);
  view.velocity = if_given("velocity", host.velocity, view.points);
  view.luminosity = if_given("luminosity", host.luminosity, view.points);
  view.x = if_given("x", host.x, entries);
  view.z = if_given("z", host.z, entries);
  return view;
}

inline std::size_t zones_in(const std::vector<double>& unknowns) {
  if (unknowns.size() % TWOCOL_BLOCK_SIZE != 0) {
    throw Error(TWOCOL_BAD_INPUT, std::to_string(unknowns.size()) +
                                      " unknowns are not a whole number of zones of " +
                                      std::to_string(TWOCOL_BLOCK_SIZE));
  }
  return unknowns.size() / TWOCOL_BLOCK_SIZE;
}

/// Carries the host's exceptions round the C interface.
class Callbacks {
 public:
  struct MatterLaw {
    MatterCallback evaluate;
    Callbacks* owner;
  };

  ProgressCallback progress;
  LogCallback log;
  std::list<MatterLaw> laws;  // past ones too, since a state keeps the laws it was computed with

  static int on_progress(const twocol_progress* now, void* user_data) noexcept {
    auto& self = *static_cast<Callbacks*>(user_data);
    return self.shield(1, [&] { return !self.progress || self.progress(*now) ? 0 : 1; });
  }

  static void on_log(const char* line, void* user_data) noexcept {
    auto& self = *static_cast<Callbacks*>(user_data);
    self.shield(0, [&] {
      self.log(line);
      return 0;
    });
  }

  static int on_matter(const twocol_matter* cells, void* user_data) noexcept {
    auto& law = *static_cast<MatterLaw*>(user_data);
    return law.owner->shield(-1, [&] { return law.evaluate(*cells) ? 0 : 1; });
  }

  void rethrow() {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
  }

 private:
  /// After an exception every callback answers `failure`, until it has been rethrown.
  template <class Call>
  int shield(int failure, const Call& call) noexcept {
    std::unique_lock<std::mutex> lock(mutex_);
    if (thrown_) return failure;
    lock.unlock();
    try {
      return call();
    } catch (...) {
      lock.lock();
      thrown_ = std::current_exception();
      return failure;
    }
  }

  std::mutex mutex_;  // the first look-up, on any thread, may evaluate the host's matter
  std::exception_ptr thrown_;
};

}  // namespace detail
}  // namespace v1
}  // namespace twocol
