#include "io/checkpoint/checkpoint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <any>
#include <cstddef>
#include <cstring>

#include "io/checkpoint/checkpoint_fields.hpp"
#include "numerics/error.hpp"
#include "solver/setup/parameter_table.hpp"

namespace twocol {
namespace {

using std::string;

/// Types that consist of doubles alone, and how many.
template <class T>
constexpr std::size_t doubles_in = 0;
template <>
constexpr std::size_t doubles_in<double> = 1;
template <>
constexpr std::size_t doubles_in<Composition> = 2;
template <std::size_t N>
constexpr std::size_t doubles_in<double[N]> = N;
template <std::size_t N>
constexpr std::size_t doubles_in<std::array<double, N>> = N;

static_assert(offsetof(Composition, x) == 0 && sizeof(Composition) == 2 * sizeof(double),
              "a composition is stored as the pair x, z");

template <class T>
concept Doubles = sizeof(T) == doubles_in<T> * sizeof(double);
template <class T>
concept Whole = std::integral<T> || std::is_enum_v<T>;
template <class T>
concept Law = std::same_as<T, Gas> || std::same_as<T, Opacity>;

/// A zone's row ends in the small eddies of its two columns. They are stored apart, unless all are
/// zero, so that the rest keeps the layout of the releases that had none.
template <class T>
concept ZoneRow = std::same_as<T, Block> || std::same_as<T, Conserved>;
constexpr std::size_t eddy_places = block_size - unknown::plain_count;
static_assert(conserved::eddy_speed + eddy_places == conserved_count);

class Writer {
 public:
  Record record;

  static bool lacks(const string& /*name*/) { return false; }

  template <class T>
  void operator()(const string& name, const T& value) {
    if constexpr (ZoneRow<T>) {
      (*this)(name, std::vector<T>{value});
    } else if constexpr (Doubles<T>) {
      put(name, &value, doubles_in<T>);
    } else if constexpr (Whole<T>) {
      record.numbers[name] = {static_cast<double>(value)};
    } else {
      stored::for_each_member(name, value, *this);
    }
  }

  template <Doubles T>
  void operator()(const string& name, const std::vector<T>& rows) {
    put(name, rows.data(), rows.size() * doubles_in<T>);
  }

  template <Doubles T>
  requires ZoneRow<T>
  void operator()(const string& name, const std::vector<T>& rows) {
    std::vector<double>& plain = record.numbers[name];
    std::vector<double> eddies;
    for (const T& row : rows) {
      plain.insert(plain.end(), row.begin(), row.end() - eddy_places);
      eddies.insert(eddies.end(), row.end() - eddy_places, row.end());
    }
    if (std::ranges::count(eddies, 0.0) < std::ssize(eddies))
      record.numbers[name + "/eddies"] = eddies;
  }

  void operator()(const string& name, const std::vector<int>& values) {
    record.numbers[name].assign(values.begin(), values.end());
  }

  void operator()(const string& name, Status status) { (*this)(name, status == Status::converged); }

  void operator()(const string& name, const string& text) { record.texts[name] = text; }

  void operator()(const string& name, const std::vector<string>& texts) {
    for (std::size_t i = 0; i < texts.size(); ++i) (*this)(fmt::format("{}/{}", name, i), texts[i]);
  }

  /// A part that may be absent has a text, which says where its members are.
  template <class T>
  void operator()(const string& name, const std::optional<T>& part) {
    if (part) (*this)(record.texts[name] = name, *part);
  }

  template <class T>
  void operator()(const string& name, const std::shared_ptr<const T>& part) {
    if constexpr (!Law<T>) {
      if (!part) return;
      const auto [place, is_new] = shared_.try_emplace(part.get(), name);
      record.texts[name] = place->second;
      if (is_new) (*this)(name, *part);
    }
  }

  void operator()(const string& name, const Parameters& parameters) {
    for (const ParameterRow& row : parameter_table()) {
      (*this)(name + '/' + row.name, row.value_in(parameters));
    }
  }

  void operator()(const string& name, const Envelope& envelope) { (*this)(name, envelope.state()); }

 private:
  void put(const string& name, const void* doubles, std::size_t count) {
    std::vector<double>& values = record.numbers[name];
    values.resize(count);
    if (count > 0) std::memcpy(values.data(), doubles, count * sizeof(double));
  }

  std::map<const void*, string> shared_;
};

class Reader {
 public:
  explicit Reader(const Record& record) : record_(record) {}

  /// Whether the record has neither this entry nor any part of it.
  [[nodiscard]] bool lacks(const string& name) const {
    const auto is_in = [&](const auto& entries) {
      const auto part = entries.lower_bound(name + '/');
      return entries.contains(name) ||
             (part != entries.end() && part->first.starts_with(name + '/'));
    };
    return !is_in(record_.numbers) && !is_in(record_.texts);
  }

  template <class T>
  void operator()(const string& name, T& value) {
    if constexpr (ZoneRow<T>) {
      std::vector<T> rows;
      (*this)(name, rows);
      if (rows.size() != 1) refuse_as_damaged(name + " has the wrong length");
      value = rows.front();
    } else if constexpr (Doubles<T>) {
      get(name, required(record_.numbers, name), &value, sizeof value);
    } else if constexpr (Whole<T>) {
      double number = 0;
      (*this)(name, number);
      value = static_cast<T>(whole(name, number));
    } else if constexpr (std::same_as<T, string>) {
      value = required(record_.texts, name);
    } else if constexpr (std::same_as<T, std::vector<string>>) {
      while (const string* text = find(record_.texts, fmt::format("{}/{}", name, value.size()))) {
        value.push_back(*text);
      }
    } else {
      stored::for_each_member(name, value, *this);
    }
  }

  template <Doubles T>
  void operator()(const string& name, std::vector<T>& rows) {
    const std::vector<double>& values = required(record_.numbers, name);
    rows.resize(values.size() / doubles_in<T>);
    get(name, values, rows.data(), rows.size() * sizeof(T));
  }

  template <Doubles T>
  requires ZoneRow<T>
  void operator()(const string& name, std::vector<T>& rows) {
    std::vector<std::array<double, doubles_in<T> - eddy_places>> plain;
    (*this)(name, plain);
    std::vector<std::array<double, eddy_places>> eddies(plain.size());
    if (!lacks(name + "/eddies")) (*this)(name + "/eddies", eddies);
    if (eddies.size() != plain.size()) refuse_as_damaged(name + "/eddies has the wrong length");
    rows.resize(plain.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::ranges::copy(eddies[i], std::ranges::copy(plain[i], rows[i].begin()).out);
    }
  }

  void operator()(const string& name, std::vector<int>& values) {
    std::vector<double> numbers;
    (*this)(name, numbers);
    for (const double number : numbers) values.push_back(whole(name, number));
  }

  template <class T>
  void operator()(const string& name, std::optional<T>& part) {
    if (const string* place = find(record_.texts, name)) (*this)(*place, part.emplace());
  }

  template <class T>
  void operator()(const string& name, std::shared_ptr<const T>& part) {
    if constexpr (!Law<T>) {
      const string* place = find(record_.texts, name);
      if (place == nullptr) return;
      if (const auto* known = std::any_cast<std::shared_ptr<const T>>(&shared_[*place])) {
        part = *known;
        return;
      }
      T value;
      (*this)(*place, value);
      shared_[*place] = part = std::make_shared<const T>(std::move(value));
    }
  }

  /// A missing parameter keeps its default, as in a run file.
  void operator()(const string& name, Parameters& parameters) {
    for (const ParameterRow& row : parameter_table()) {
      const string path = name + '/' + row.name;
      if (lacks(path)) continue;
      std::visit([&](auto member) { (*this)(path, parameters.*member); }, row.member);
    }
  }

  void operator()(const string& name, Envelope& envelope) {
    EnvelopeState state;
    (*this)(name, state);
    envelope = Envelope(std::move(state));
  }

 private:
  template <class T>
  static const T* find(const std::map<string, T>& entries, const string& name) {
    const auto entry = entries.find(name);
    return entry == entries.end() ? nullptr : &entry->second;
  }

  template <class T>
  static const T& required(const std::map<string, T>& entries, const string& name) {
    const T* entry = find(entries, name);
    if (entry == nullptr) refuse_as_damaged(name + " is missing");
    return *entry;
  }

  static void get(const string& name, const std::vector<double>& values, void* target,
                  std::size_t size) {
    if (values.size() * sizeof(double) != size) refuse_as_damaged(name + " has the wrong length");
    if (size > 0) std::memcpy(target, values.data(), size);
  }

  static int whole(const string& name, double number) {
    if (!(std::abs(number) <= std::numeric_limits<int>::max() && number == std::floor(number))) {
      refuse_as_damaged(name + " is not a whole number");
    }
    return static_cast<int>(number);
  }

  const Record& record_;
  std::map<string, std::any> shared_;
};

// The checksum guards against accidents. These checks keep a record that another program wrote
// from leading outside an array.

void demand(bool holds, const char* part) {
  if (!holds) refuse_as_damaged(fmt::format("its {} is inconsistent", part));
}

template <class... Arrays>
bool have_size(std::size_t size, const Arrays&... arrays) {
  return ((arrays.size() == size) && ...);
}

bool lie_in(const std::vector<int>& indices, int first, std::size_t end) {
  return std::all_of(indices.begin(), indices.end(),
                     [&](int k) { return k >= first && std::cmp_less(k, end); });
}

void check(const HostStructure* host) {
  if (host == nullptr) return;
  const std::size_t faces = host->radius.size();
  demand(faces >= 3 &&
             have_size(faces, host->mass, host->mass_above, host->density, host->temperature,
                       host->velocity, host->luminosity) &&
             have_size(faces - 1, host->cell_density, host->cell_temperature) &&
             (host->cell_x.empty() || have_size(faces - 1, host->cell_x)) &&
             (host->cell_z.empty() || have_size(faces - 1, host->cell_z)) &&
             lie_in(host->order.face, -1, faces) && lie_in(host->order.cell, -1, faces - 1),
         "host");
}

void check(const Model& model) {
  demand(model.points() >= 8, "state");
  double radius = 0;
  for (const Block& zone : model.state) {
    for (int k = 0; k < block_size; ++k) {
      demand(std::isfinite(zone[k]) && (k >= unknown::logarithmic_count || zone[k] > 0), "state");
    }
    demand(zone[unknown::radius] > radius, "state");
    radius = zone[unknown::radius];
  }
  const int lagrangian = model.problem.constants.grid.lagrangian_faces;
  demand(lagrangian >= 0 && lagrangian <= model.points(), "grid");
  const auto& layers = model.problem.microphysics.layers;
  demand(!layers || layers->layers.size() == layers->boundaries.size() + 1, "composition");
}

void check(const Pulsation& run) {
  demand(!run.time.empty() && have_size(run.time.size(), run.luminosity, run.radius, run.velocity,
                                        run.kinetic_energy),
         "pulsation");
  if (!run.orbit) return;
  const Orbit& orbit = *run.orbit;
  demand(run.time.size() > 1 && !orbit.rest.empty() && orbit.cut.size() == orbit.rest.size() &&
             have_size(orbit.multiplier_real.size(), orbit.multiplier_imag, orbit.multiplier_error,
                       orbit.multiplier_mode),
         "limit cycle");
  const auto& [names, period, luminosity, radius, velocity] = orbit.slopes;
  demand(have_size(names.size(), period) &&
             have_size(names.size() * run.time.size(), luminosity, radius, velocity),
         "limit cycle's derivatives");
}

void check(const Checkpoint& checkpoint) {
  const Envelope& envelope = checkpoint.coupled.envelope;
  check(envelope.model());
  const std::size_t zones = envelope.model().state.size();
  const Phase phase = envelope.state().phase;
  demand(phase >= Phase::radiative && phase <= Phase::stationary, "phase");
  const History& past = envelope.history();
  const std::size_t remembered = past.value.empty() && past.last_step == 0 ? 0 : zones;
  demand(have_size(remembered, past.value, past.slope, past.derivative, past.last_change),
         "history");
  demand(past.differences.size() == past.earlier_steps.size() * zones &&
             past.earlier_steps.size() <= 2,
         "history");
  if (checkpoint.pulsation) check(*checkpoint.pulsation);
  demand(have_size(checkpoint.warning_names.size(), checkpoint.warning_texts), "list of warnings");
  const MatterSample& sample = checkpoint.sample;
  demand(!sample.zones.empty() && lie_in(sample.zones, 0, zones) &&
             have_size(sample.zones.size(), sample.pressure, sample.energy, sample.rosseland,
                       sample.planck),
         "sample of matter");
  check(checkpoint.coupled.link.host.get());
  check(checkpoint.coupled.coupling.profile.get());
  check(checkpoint.next.coupling.profile.get());
}

MatterSample sample_at(const Model& model, const std::vector<int>& zones) {
  const Microphysics& laws = model.problem.microphysics;
  MatterSample sample;
  sample.gas = laws.gas->description();
  sample.opacity = laws.opacity->description();
  sample.zones = zones;
  for (const int zone : zones) {
    const Conditions cell = model.problem.conditions_of(model.state, zone, up);
    const GasState gas = laws.gas->at(cell);
    const OpacityState opacity = laws.opacity->at(cell);
    sample.pressure.push_back(gas.pressure.value);
    sample.energy.push_back(gas.energy.value);
    sample.rosseland.push_back(opacity.rosseland.value);
    sample.planck.push_back(opacity.planck.value);
  }
  return sample;
}

}  // namespace

MatterSample sample_matter(const Model& model) {
  constexpr int count = 16;
  std::vector<int> zones(count);
  for (int k = 0; k < count; ++k) zones[k] = k * (model.points() - 1) / (count - 1);
  return sample_at(model, zones);
}

Record to_record(const Checkpoint& checkpoint) {
  Writer write;
  write("", checkpoint);
  return std::move(write.record);
}

Checkpoint from_record(const Record& record) {
  Checkpoint checkpoint;
  Reader read(record);
  read("", checkpoint);
  check(checkpoint);
  return checkpoint;
}

void attach_laws(Checkpoint& checkpoint, const Microphysics& laws) {
  EnvelopeState state = checkpoint.coupled.envelope.state();
  Model& model = state.trajectory.model;
  model.problem.microphysics.gas = laws.gas;
  model.problem.microphysics.opacity = laws.opacity;

  const MatterSample& then = checkpoint.sample;
  const MatterSample now = sample_at(model, then.zones);
  const auto compare = [&](const char* law, string MatterSample::*description, const char* quantity,
                           std::vector<double> MatterSample::*values) {
    constexpr double tolerance = 1e-9;  // another processor or libm rounds differently
    for (std::size_t k = 0; k < then.zones.size(); ++k) {
      const double difference = std::abs((now.*values)[k] / (then.*values)[k] - 1);
      if (difference <= tolerance) continue;
      throw InputError(fmt::format(
          "the checkpoint was made with another {}: \"{}\". Set that before restoring. The present "
          "one, \"{}\", differs from it by {:.2g} of the {} at {:.4g} K",
          law, then.*description, now.*description, difference, quantity,
          model.state[then.zones[k]][unknown::temperature]));
    }
  };
  compare("gas", &MatterSample::gas, "pressure", &MatterSample::pressure);
  compare("gas", &MatterSample::gas, "energy", &MatterSample::energy);
  compare("opacity", &MatterSample::opacity, "Rosseland mean", &MatterSample::rosseland);
  compare("opacity", &MatterSample::opacity, "Planck mean", &MatterSample::planck);
  checkpoint.coupled.envelope = Envelope(std::move(state));
}

}  // namespace twocol
