#include "io/models/table_labels.hpp"

#include <array>
#include <utility>

#include "io/text/fields.hpp"
#include "io/text/strings.hpp"
#include "physics/constants.hpp"

namespace twocol {
namespace {

/// Lower case, without the marks that people put in or leave out.
std::string label_word(std::string_view text) {
  std::string word = lower_case(text);
  std::erase_if(word, [](char c) {
    return std::string_view(" \t_^*()[]{}#!%\"").find(c) != std::string_view::npos;
  });
  return word;
}

bool among(std::string_view words, std::string_view word) {
  for (const std::string_view one : split(words)) {
    if (one == word) return true;
  }
  return false;
}

struct Names {
  const char* usual;
  const char* all;
};

// In the order of Meaning.
constexpr auto meaning_names = std::to_array<Names>({
    {"radius", "r radius photosphereradius rstar"},
    {"mass", "m mr mass enclosedmass totalmass mstar"},
    {"density", "rho density dens"},
    {"temperature", "t temp temperature"},
    {"luminosity", "l lr lum luminosity surfaceluminosity lstar"},
    {"velocity", "v vel velocity"},
    {"X", "x hydrogen h1"},
    {"Y", "y helium"},
    {"Z", "z metals"},
    {"Teff", "teff effectivetemperature"},
});

std::optional<Label> named(std::string_view name, std::string unit) {
  constexpr auto prefixes =
      std::to_array<std::pair<std::string_view, Scale>>({{"", Scale::linear},
                                                         {"log10", Scale::log10},
                                                         {"log", Scale::log10},
                                                         {"lg", Scale::log10},
                                                         {"ln", Scale::ln}});
  for (const auto& [prefix, scale] : prefixes) {
    if (!name.starts_with(prefix)) continue;
    for (std::size_t i = 0; i < meaning_names.size(); ++i) {
      if (among(meaning_names.at(i).all, name.substr(prefix.size()))) {
        return Label{static_cast<Meaning>(i), scale, std::move(unit)};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Label> parse_label(std::string_view text) {
  constexpr std::size_t longest = 80;
  if (text.size() > longest) return std::nullopt;
  if (auto label = named(label_word(text), "")) return label;
  for (std::size_t i = 1; i < text.size(); ++i) {
    const bool opens_unit = text[i] == '[' || text[i] == '(' || text[i] == '/';
    if (!opens_unit && text[i] != '_' && text[i] != ' ') continue;
    auto label = named(label_word(text.substr(0, i)), label_word(text.substr(i + 1)));
    // radius_cm has a unit, but mass_loss is another quantity.
    if (label && (opens_unit || unit_value(label->meaning, label->unit))) return label;
  }
  return std::nullopt;
}

std::optional<double> unit_value(Meaning meaning, std::string_view unit, double radius,
                                 double mass) {
  struct Unit {
    Meaning meaning;
    const char* names;
    double value;
  };
  const auto units = std::to_array<Unit>({
      {Meaning::radius, "cm", 1},
      {Meaning::radius, "m", 1e2},
      {Meaning::radius, "km", 1e5},
      {Meaning::radius, "rsun rsol r☉ r⊙", constants::solar_radius},
      {Meaning::radius, "r rstar", radius},
      {Meaning::mass, "g grams", 1},
      {Meaning::mass, "kg", 1e3},
      {Meaning::mass, "msun msol m☉ m⊙", constants::solar_mass},
      {Meaning::mass, "m mstar", mass},
      {Meaning::density, "g/cm3 g/cm³ gcm-3 g/cc", 1},
      {Meaning::density, "kg/m3 kg/m³ kgm-3", 1e-3},
      {Meaning::temperature, "k", 1},
      {Meaning::teff, "k", 1},
      {Meaning::luminosity, "erg/s ergs-1", 1},
      {Meaning::luminosity, "w", 1e7},
      {Meaning::luminosity, "lsun lsol l☉ l⊙", constants::solar_luminosity},
      {Meaning::velocity, "cm/s cms-1", 1},
      {Meaning::velocity, "m/s ms-1", 1e2},
      {Meaning::velocity, "km/s kms-1", 1e5},
  });
  const std::string word = label_word(unit);
  if (word.empty() || among("cgs 1 -", word)) return 1;
  for (const Unit& known : units) {
    if (known.meaning == meaning && among(known.names, word)) return known.value;
  }
  return std::nullopt;
}

const char* name_of(Meaning meaning) {
  return meaning_names.at(static_cast<std::size_t>(meaning)).usual;
}

}  // namespace twocol
