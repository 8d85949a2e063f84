// twocol for C++17 and later: a header-only wrapper of twocol.h, which documents each call.
#pragma once

#include <exception>
#include <functional>
#include <memory>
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

inline std::string version() { return twocol_version(); }

/// Returns the number of threads available.
inline int start_kokkos() {
  int threads = 1;
  const int status = twocol_start_kokkos(&threads);
  if (status != TWOCOL_OK) {
    throw Error(status,
                "cannot start Kokkos: check KOKKOS_NUM_THREADS and other KOKKOS_* variables");
  }
  return threads;
}

inline std::vector<twocol_parameter_info> parameters() {
  std::vector<twocol_parameter_info> all(twocol_parameter_count());
  int index = 0;
  for (twocol_parameter_info& info : all) {
    info.size = sizeof info;
    twocol_describe_parameter(index++, &info);
  }
  return all;
}

/// A star as the host holds it; see twocol_host.
struct Host {
  double total_mass = 0;
  double surface_luminosity = 0;
  double photosphere_radius = 0;
  std::vector<double> radius;
  std::vector<double> mass;
  std::vector<double> density;
  std::vector<double> temperature;
};

/// Owns a twocol_envelope. Every failure is thrown as an Error.
class Envelope {
 public:
  /// Returns false to stop. What it throws ends the computation and reaches the caller.
  using ProgressCallback = std::function<bool(const twocol_progress&)>;

  Envelope() {
    twocol_envelope* created = nullptr;
    const int status = twocol_create(&created);
    if (status != TWOCOL_OK) throw Error(status, "cannot create an envelope");
    handle_.reset(created);
  }

  [[nodiscard]] twocol_envelope* handle() const { return handle_.get(); }

  void set(const std::string& name, double value) {
    check(twocol_set(handle(), name.c_str(), value));
  }

  [[nodiscard]] double get(const std::string& name) const {
    double value = 0;
    check(twocol_get(handle(), name.c_str(), &value));
    return value;
  }

  void set_opacity_tables(const std::vector<std::string>& paths) {
    std::vector<const char*> pointers;
    pointers.reserve(paths.size());
    for (const std::string& path : paths) pointers.push_back(path.c_str());
    check(twocol_set_opacity_tables(handle(), pointers.data(), static_cast<int>(paths.size())));
  }

  void load_host(const Host& host) {
    twocol_host view{};
    view.size = sizeof view;
    view.points = host.radius.size();
    if (host.mass.size() != view.points || host.density.size() != view.points ||
        host.temperature.size() != view.points) {
      throw Error(TWOCOL_BAD_INPUT, "radius, mass, density and temperature differ in size");
    }
    view.total_mass = host.total_mass;
    view.surface_luminosity = host.surface_luminosity;
    view.photosphere_radius = host.photosphere_radius;
    view.radius = host.radius.data();
    view.mass = host.mass.data();
    view.density = host.density.data();
    view.temperature = host.temperature.data();
    check(twocol_load_host(handle(), &view));
  }

  void load_model(const std::string& path) { check(twocol_load_model(handle(), path.c_str())); }

  void set_progress_callback(ProgressCallback callback) {
    observer_->callback = std::move(callback);
    check(twocol_set_progress_callback(handle(), observer_->callback ? &Observer::notify : nullptr,
                                       observer_.get()));
  }

  void relax() { check(twocol_relax(handle())); }
  void advance(double duration) { check(twocol_advance(handle(), duration)); }

  /// Whether there is anything to fetch, write or advance.
  [[nodiscard]] bool has_state() const {
    int count = 0;
    return twocol_result_count(handle(), &count) == TWOCOL_OK;
  }

  [[nodiscard]] std::vector<twocol_result_info> results() const {
    int count = 0;
    check(twocol_result_count(handle(), &count));
    std::vector<twocol_result_info> all(count);
    int index = 0;
    for (twocol_result_info& info : all) {
      info.size = sizeof info;
      check(twocol_describe_result(handle(), index++, &info));
    }
    return all;
  }

  [[nodiscard]] twocol_result_info find_result(const std::string& name) const {
    twocol_result_info info{};
    info.size = sizeof info;
    check(twocol_find_result(handle(), name.c_str(), &info));
    return info;
  }

  [[nodiscard]] std::vector<double> fetch(const std::string& name) const {
    std::vector<double> values(find_result(name).length);
    check(twocol_fetch(handle(), name.c_str(), values.data(), values.size()));
    return values;
  }

  [[nodiscard]] double fetch_scalar(const std::string& name) const {
    double value = 0;
    check(twocol_fetch(handle(), name.c_str(), &value, 1));
    return value;
  }

  [[nodiscard]] std::string fetch_text(const std::string& name) const {
    const char* text = nullptr;
    check(twocol_fetch_text(handle(), name.c_str(), &text));
    return text;
  }

  void write(const std::string& path) const { check(twocol_write(handle(), path.c_str())); }

 private:
  struct Observer {
    ProgressCallback callback;
    std::exception_ptr thrown;

    static int notify(const twocol_progress* progress, void* user_data) noexcept {
      auto& self = *static_cast<Observer*>(user_data);
      try {
        return self.callback(*progress) ? 0 : 1;
      } catch (...) {
        self.thrown = std::current_exception();
        return 1;
      }
    }
  };

  void check(int status) const {
    if (observer_ && observer_->thrown) {
      std::rethrow_exception(std::exchange(observer_->thrown, nullptr));
    }
    if (status != TWOCOL_OK) throw Error(status, twocol_message(handle()));
  }

  std::unique_ptr<twocol_envelope, decltype(&twocol_destroy)> handle_{nullptr, &twocol_destroy};
  std::unique_ptr<Observer> observer_ = std::make_unique<Observer>();  // stays put on a move
};

}  // namespace v1
}  // namespace twocol
