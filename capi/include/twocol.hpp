// twocol for C++17 and later: a header-only wrapper of twocol.h, which documents each call.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "twocol.h"
#include "twocol_types.hpp"

namespace twocol {
inline namespace v1 {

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

inline int parameter_count() { return twocol_parameter_count(); }

inline twocol_parameter_info describe_parameter(int index) {
  auto info = detail::sized<twocol_parameter_info>();
  const int status = twocol_describe_parameter(index, &info);
  if (status != TWOCOL_OK) throw Error(status, "there is no parameter " + std::to_string(index));
  return info;
}

inline std::vector<twocol_parameter_info> parameters() {
  std::vector<twocol_parameter_info> all(parameter_count());
  int index = 0;
  for (twocol_parameter_info& info : all) info = describe_parameter(index++);
  return all;
}

inline std::vector<std::string> presets() {
  std::vector<std::string> names;
  for (int index = 0; twocol_preset_name(index) != nullptr; ++index) {
    names.emplace_back(twocol_preset_name(index));
  }
  return names;
}

inline std::string unknown_name(int index) {
  if (const char* name = twocol_unknown_name(index)) return name;
  throw Error(TWOCOL_BAD_INPUT, "there is no unknown " + std::to_string(index));
}

inline std::string equation_name(int index) {
  if (const char* name = twocol_equation_name(index)) return name;
  throw Error(TWOCOL_BAD_INPUT, "there is no equation " + std::to_string(index));
}

/// Owns a twocol_envelope. Every failure is thrown as an Error. Use it on one thread at a time,
/// const or not, except in look_up().
class Envelope {
 public:
  Envelope() {
    twocol_envelope* created = nullptr;
    const int status = twocol_create(&created);
    if (status != TWOCOL_OK) throw Error(status, "cannot create an envelope");
    handle_.reset(created);
  }

  [[nodiscard]] twocol_envelope* handle() const { return handle_.get(); }
  [[nodiscard]] std::string message() const { return twocol_message(handle()); }

  // ---- Parameters ----

  void set(const std::string& name, double value) {
    check(twocol_set(handle(), name.c_str(), value));
  }

  [[nodiscard]] double get(const std::string& name) const {
    double value = 0;
    check(twocol_get(handle(), name.c_str(), &value));
    return value;
  }

  [[nodiscard]] double get_used(const std::string& name) const {
    double value = 0;
    check(twocol_get_used(handle(), name.c_str(), &value));
    return value;
  }

  void use_preset(const std::string& name) { check(twocol_use_preset(handle(), name.c_str())); }

  void set_opacity_tables(const std::vector<std::string>& paths) {
    set_tables(twocol_set_opacity_tables, paths);
  }
  void set_gas_tables(const std::vector<std::string>& paths) {
    set_tables(twocol_set_gas_tables, paths);
  }

  // ---- Gas and opacity ----
  // An empty callback returns to twocol's own law. Others are kept for the life of the envelope.

  void set_gas_callback(MatterCallback callback, bool includes_radiation) {
    set_law(std::move(callback), [&](twocol_matter_callback relay, void* law) {
      return twocol_set_gas_callback(handle(), relay, includes_radiation ? 1 : 0, law);
    });
  }

  void set_opacity_callback(MatterCallback callback) {
    set_law(std::move(callback), [&](twocol_matter_callback relay, void* law) {
      return twocol_set_opacity_callback(handle(), relay, law);
    });
  }

  [[nodiscard]] Matter evaluate_matter(const std::vector<double>& density,
                                       const std::vector<double>& temperature,
                                       const std::vector<double>& x = {},
                                       const std::vector<double>& z = {}) const {
    auto cells = detail::sized<twocol_matter>();
    cells.count = density.size();
    cells.density = density.data();
    cells.temperature = detail::required("temperature", temperature, cells.count);
    cells.x = detail::if_given("x", x, cells.count);
    cells.z = detail::if_given("z", z, cells.count);
    const auto room_in = [&](std::vector<double>& values) {
      values.resize(cells.count);
      return values.data();
    };
    Matter matter;
    cells.pressure = room_in(matter.pressure);
    cells.dlnp_dlnrho = room_in(matter.dlnp_dlnrho);
    cells.dlnp_dlnt = room_in(matter.dlnp_dlnt);
    cells.energy = room_in(matter.energy);
    cells.dlne_dlnrho = room_in(matter.dlne_dlnrho);
    cells.dlne_dlnt = room_in(matter.dlne_dlnt);
    cells.entropy = room_in(matter.entropy);
    cells.opacity = room_in(matter.opacity);
    cells.dlnkappa_dlnrho = room_in(matter.dlnkappa_dlnrho);
    cells.dlnkappa_dlnt = room_in(matter.dlnkappa_dlnt);
    cells.planck_opacity = room_in(matter.planck_opacity);
    cells.dlnplanck_dlnrho = room_in(matter.dlnplanck_dlnrho);
    cells.dlnplanck_dlnt = room_in(matter.dlnplanck_dlnt);
    cells.heat_capacity = room_in(matter.heat_capacity);
    cells.nabla_ad = room_in(matter.nabla_ad);
    cells.gamma1 = room_in(matter.gamma1);
    cells.mu = room_in(matter.mu);
    if (cells.count > 0) check(twocol_evaluate_matter(handle(), &cells));
    return matter;
  }

  // ---- Another code's star, and coupling ----

  void load_host(const Host& host) {
    const twocol_host view = detail::view_of(host);
    check(twocol_load_host(handle(), &view));
  }

  void load_model(const std::string& path) { check(twocol_load_model(handle(), path.c_str())); }
  void load_model_with(const std::string& path, std::optional<double> x, std::optional<double> z) {
    check(twocol_load_model_with(handle(), path.c_str(), x ? &*x : nullptr, z ? &*z : nullptr));
  }

  void set_interior(const Host& host) {
    const twocol_host view = detail::view_of(host);
    check(twocol_set_interior(handle(), &view));
  }
  void remove_interior() { check(twocol_set_interior(handle(), nullptr)); }
  void load_interior(const std::string& path) {
    check(twocol_load_interior(handle(), path.c_str()));
  }
  Findings write_whole_star(const std::string& path) {
    check(twocol_write_whole_star(handle(), path.c_str()));
    return findings();
  }

  void set_base(const Base& base) {
    auto view = detail::sized<twocol_base>();
    view.mass = base.mass;
    view.radius = base.radius;
    view.velocity = base.velocity;
    view.luminosity = base.luminosity;
    check(twocol_set_base(handle(), &view));
  }

  void set_profile(const Host& host) {
    const twocol_host view = detail::view_of(host);
    check(twocol_set_profile(handle(), &view));
  }

  void end_coupling() { check(twocol_set_base(handle(), nullptr)); }

  [[nodiscard]] twocol_response fetch_response() const {
    auto response = detail::sized<twocol_response>();
    check(twocol_fetch_response(handle(), &response));
    return response;
  }

  // ---- Computing ----

  void set_progress_callback(ProgressCallback callback) {
    callbacks().progress = std::move(callback);
    connect_observers();
  }

  void set_log_callback(LogCallback callback) {
    callbacks().log = std::move(callback);
    connect_observers();
  }

  void relax() { check(twocol_relax(handle())); }
  void advance(double duration) { check(twocol_advance(handle(), duration)); }
  void try_relax() { check(twocol_try_relax(handle())); }
  void try_advance(double duration) { check(twocol_try_advance(handle(), duration)); }
  void commit() { check(twocol_commit(handle())); }
  void rollback() { check(twocol_rollback(handle())); }

  // ---- Pulsation ----

  void find_modes(int count) { check(twocol_find_modes(handle(), count)); }
  void kick(int mode, double speed) { check(twocol_kick(handle(), mode, speed)); }
  void kick_two(int mode, double speed, int second_mode, double second_speed) {
    check(twocol_kick_two(handle(), mode, speed, second_mode, second_speed));
  }
  void pulsate(int periods) { check(twocol_pulsate(handle(), periods)); }
  void find_cycle(int mode, const Envelope* neighbour = nullptr) {
    check(twocol_find_cycle(handle(), mode, handle_of(neighbour)));
  }
  void differentiate_cycle(int mode, const std::string& names,
                           const Envelope* neighbour = nullptr) {
    check(twocol_differentiate_cycle(handle(), mode, handle_of(neighbour), names.c_str()));
  }
  void find_threshold(int mode) { check(twocol_find_threshold(handle(), mode)); }
  /// An empty path removes it.
  void set_band_table(const std::string& path) {
    check(twocol_set_band_table(handle(), path.c_str()));
  }
  /// One photosphere's bolometric correction, and whether it lies within the range of the fit.
  [[nodiscard]] std::pair<double, bool> evaluate_band(const std::string& band, double teff,
                                                      double log_g, double metals = 0,
                                                      double a_v = 0) const {
    double correction = 0;
    std::size_t outside = 0;
    check(twocol_evaluate_band(handle(), band.c_str(), 1, &teff, &log_g, metals, a_v, &correction,
                               &outside));
    return {correction, outside == 0};
  }

  // ---- Results ----

  [[nodiscard]] const int64_t* life_counter() const { return twocol_life_counter(handle()); }

  /// Whether there is anything to fetch, write or advance.
  [[nodiscard]] bool has_state() const {
    int count = 0;
    const int status = twocol_result_count(handle(), &count);
    if (status != TWOCOL_OUT_OF_ORDER && handle_) check(status);
    return status == TWOCOL_OK;
  }

  [[nodiscard]] int result_count() const {
    int count = 0;
    check(twocol_result_count(handle(), &count));
    return count;
  }

  [[nodiscard]] twocol_result_info describe_result(int index) const {
    auto info = detail::sized<twocol_result_info>();
    check(twocol_describe_result(handle(), index, &info));
    return info;
  }

  [[nodiscard]] std::vector<twocol_result_info> results() const {
    std::vector<twocol_result_info> all(result_count());
    int index = 0;
    for (twocol_result_info& info : all) info = describe_result(index++);
    return all;
  }

  [[nodiscard]] twocol_result_info find_result(const std::string& name) const {
    auto info = detail::sized<twocol_result_info>();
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

  [[nodiscard]] std::size_t host_length(const std::string& name) const {
    std::size_t length = 0;
    check(twocol_host_length(handle(), name.c_str(), &length));
    return length;
  }

  [[nodiscard]] std::vector<double> fetch_on_host(const std::string& name,
                                                  std::size_t length) const {
    std::vector<double> values(length);
    check(twocol_fetch_on_host(handle(), name.c_str(), values.data(), length));
    return values;
  }

  [[nodiscard]] twocol_face look_up(double mass) const {
    auto face = detail::sized<twocol_face>();
    const int status = twocol_look_up(handle(), mass, &face);
    if (status == TWOCOL_OK) return face;
    if (callbacks_) callbacks_->rethrow();
    throw Error(status,
                status == TWOCOL_OUT_OF_ORDER ? "there is no state to look up: load or relax first"
                : status == TWOCOL_BAD_INPUT
                    ? "a look-up needs an envelope, and a mass that is finite and not negative"
                    : "the results could not be computed");
  }

  [[nodiscard]] std::string fetch_text(const std::string& name) const {
    const char* text = nullptr;
    check(twocol_fetch_text(handle(), name.c_str(), &text));
    return text;
  }

  /// Empty when the results can be trusted.
  [[nodiscard]] std::vector<Warning> warnings() const {
    int count = 0;
    check(twocol_warning_count(handle(), &count));
    std::vector<Warning> all;
    for (int index = 0; index < count; ++index) {
      auto warning = detail::sized<twocol_warning>();
      check(twocol_describe_warning(handle(), index, &warning));
      all.push_back({warning.name, warning.text});
    }
    return all;
  }

  // ---- Studies ----

  Findings find_edges(double coolest, double hottest) {
    check(twocol_find_edges(handle(), coolest, hottest));
    return findings();
  }

  Findings tabulate(int modes = 0, bool cycle = false) {
    check(twocol_tabulate(handle(), modes, cycle ? 1 : 0));
    return findings();
  }

  Findings tabulate_cycle(int modes, int cycle_mode, const Envelope* neighbour = nullptr) {
    check(twocol_tabulate_cycle(handle(), modes, cycle_mode, handle_of(neighbour)));
    return findings();
  }

  Findings select_mode() {
    check(twocol_select_mode(handle()));
    return findings();
  }

  [[nodiscard]] std::array<double, 4> sequence_place() const {
    std::array<double, 4> place{};
    check(twocol_sequence_place(handle(), place.data()));
    return place;
  }

  [[nodiscard]] Findings summarise(int modes = 0, bool cycle = false) const {
    check(twocol_summarise(handle(), modes, cycle ? 1 : 0));
    return findings();
  }

  /// Those of the latest study or table.
  [[nodiscard]] Findings findings() const {
    int count = 0;
    check(twocol_finding_count(handle(), &count));
    Findings all;
    for (int index = 0; index < count; ++index) {
      auto found = detail::sized<twocol_finding>();
      check(twocol_describe_finding(handle(), index, &found));
      if (found.type == TWOCOL_WARNING) {
        all.warnings.push_back({found.name, found.text});
      } else {
        all.cells.push_back({found.name, found.text, found.value, found.type});
      }
    }
    return all;
  }

  // ---- Tables of stars ----

  TableSize read_stars(const std::string& path, const std::string& encoding = "") {
    TableSize size;
    check(twocol_read_stars(handle(), path.c_str(), encoding.c_str(), &size.rows, &size.columns));
    return size;
  }

  void set_stars(const std::vector<std::string>& headings,
                 const std::vector<std::vector<std::string>>& rows) {
    check(twocol_set_stars(handle(), detail::pointers_to(headings).data(),
                           detail::pointers_to(rows, headings.size()).data(),
                           static_cast<int>(rows.size()), static_cast<int>(headings.size())));
  }

  [[nodiscard]] twocol_column describe_column(int index) const {
    auto column = detail::sized<twocol_column>();
    check(twocol_describe_column(handle(), index, &column));
    return column;
  }

  [[nodiscard]] twocol_cell describe_cell(int row, int column) const {
    auto cell = detail::sized<twocol_cell>();
    check(twocol_describe_cell(handle(), row, column, &cell));
    return cell;
  }

  void use_row(int row) { check(twocol_use_row(handle(), row)); }

  // ---- Files and checkpoints ----

  void write(const std::string& path) const { check(twocol_write(handle(), path.c_str())); }
  void write_gyre(const std::string& path) const {
    check(twocol_write_gyre(handle(), path.c_str()));
  }
  void read(const std::string& path) { check(twocol_read(handle(), path.c_str())); }

  [[nodiscard]] std::size_t checkpoint_length() const {
    std::size_t length = 0;
    check(twocol_checkpoint_length(handle(), &length));
    return length;
  }

  [[nodiscard]] std::vector<std::byte> save() const {
    std::vector<std::byte> bytes(checkpoint_length());
    check(twocol_save(handle(), bytes.data(), bytes.size()));
    return bytes;
  }

  void restore(const std::vector<std::byte>& bytes) {
    check(twocol_restore(handle(), bytes.data(), bytes.size()));
  }

  // ---- The equations ----

  [[nodiscard]] std::vector<double> fetch_unknowns() const {
    const std::size_t zones = find_result("radius").length;
    std::vector<double> unknowns(zones * TWOCOL_BLOCK_SIZE);
    check(twocol_fetch_unknowns(handle(), unknowns.data(), zones));
    return unknowns;
  }

  [[nodiscard]] Linearisation linearise(double duration,
                                        const std::vector<double>& unknowns) const {
    Linearisation system;
    system.residual.resize(unknowns.size());
    system.jacobian.resize(unknowns.size() * TWOCOL_BLOCK_BANDS * TWOCOL_BLOCK_SIZE);
    check(twocol_linearise(handle(), duration, unknowns.data(), detail::zones_in(unknowns),
                           system.residual.data(), system.jacobian.data()));
    return system;
  }

  /// The same without the Jacobian.
  [[nodiscard]] std::vector<double> residual(double duration,
                                             const std::vector<double>& unknowns) const {
    std::vector<double> values(unknowns.size());
    check(twocol_linearise(handle(), duration, unknowns.data(), detail::zones_in(unknowns),
                           values.data(), nullptr));
    return values;
  }

  void try_unknowns(double duration, const std::vector<double>& unknowns) {
    check(twocol_try_unknowns(handle(), duration, unknowns.data(), detail::zones_in(unknowns)));
  }

 private:
  static const twocol_envelope* handle_of(const Envelope* other) {
    return other != nullptr ? other->handle() : nullptr;
  }

  void set_tables(decltype(twocol_set_gas_tables)* setter, const std::vector<std::string>& paths) {
    check(setter(handle(), detail::pointers_to(paths).data(), static_cast<int>(paths.size())));
  }

  using Callbacks = detail::Callbacks;

  void check(int status) const {
    if (callbacks_) callbacks_->rethrow();
    if (status != TWOCOL_OK) throw Error(status, message());
  }

  Callbacks& callbacks() {
    if (!callbacks_) callbacks_ = std::make_unique<Callbacks>();
    return *callbacks_;
  }

  // Only the progress callback can stop a computation, so the log's exceptions need it too.
  void connect_observers() {
    Callbacks& all = callbacks();
    check(twocol_set_progress_callback(
        handle(), all.progress || all.log ? &Callbacks::on_progress : nullptr, &all));
    check(twocol_set_log_callback(handle(), all.log ? &Callbacks::on_log : nullptr, &all));
  }

  template <class Setter>
  void set_law(MatterCallback callback, const Setter& setter) {
    if (!callback) return check(setter(nullptr, nullptr));
    Callbacks& all = callbacks();
    all.laws.push_back({std::move(callback), &all});
    const int status = setter(&Callbacks::on_matter, &all.laws.back());
    if (status != TWOCOL_OK) all.laws.pop_back();
    check(status);
  }

  std::unique_ptr<Callbacks> callbacks_;  // stays put on a move
  std::unique_ptr<twocol_envelope, decltype(&twocol_destroy)> handle_{nullptr, &twocol_destroy};
};

}  // namespace v1
}  // namespace twocol
