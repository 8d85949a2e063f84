#include "io/tables/band_headings.hpp"

#include <algorithm>

#include "io/text/fields.hpp"
#include "io/text/strings.hpp"

namespace twocol {
namespace {

using HeadingKind = BandHeading::Kind;

bool is_one_of(std::string_view words, std::string_view word) {
  return std::ranges::count(split(words), word) > 0;
}

bool is_letter_or_digit(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

std::string letters_and_digits(std::string_view text) {
  std::string kept = lower_case(text);
  std::erase_if(kept, [](char c) { return !is_letter_or_digit(c); });
  return kept;
}

/// As "(K)" after Teff, but neither "[M/H]" nor the "(K)" of "BC(K)".
bool is_unit_of(std::string_view name, std::string_view word) {
  if (name.empty() || !(word.starts_with('(') || word.starts_with('['))) return false;
  const std::string unit = letters_and_digits(word);
  if (unit == "k") return letters_and_digits(name).find('t') != npos;
  return is_one_of("cgs cms2 dex mag kms", unit);
}

/// Between blanks, a unit belongs to the name before it, and "log" to the one after.
std::vector<std::string> blank_separated_names(std::string_view line) {
  const std::string blanks = replaced(replaced(std::string(line), ",", " "), ";", " ");
  std::vector<std::string> names;
  for (const std::string_view word : split(blanks)) {
    if (!names.empty() &&
        (is_one_of("log log10 lg", lower_case(names.back())) || is_unit_of(names.back(), word))) {
      names.back().append(" ").append(word);
    } else {
      names.emplace_back(word);
    }
  }
  return names;
}

std::string_view without_unit(std::string_view text) {
  const std::size_t bracket = std::min(text.find_last_of("(["), text.size());
  const std::string_view name = trimmed(text.substr(0, bracket));
  return is_unit_of(name, text.substr(bracket)) ? name : text;
}

/// Such as B-V or V-Ks.
bool is_colour(std::string_view text) {
  const std::size_t dash = text.find('-');
  constexpr std::string_view bands = "u b v r i j h k l rc ic ks bp rp g";
  return dash != npos && is_one_of(bands, letters_and_digits(text.substr(0, dash))) &&
         is_one_of(bands, letters_and_digits(text.substr(dash)));
}

HeadingKind kind_of(const BandHeading& heading) {
  constexpr std::pair<HeadingKind, std::string_view> names[] = {
      {HeadingKind::teff, "tef te temp temperature effectivetemperature"},
      {HeadingKind::log_teff, "logteff log10teff lgteff lgtef logte logt"},
      {HeadingKind::log_g, "logg log10g lgg loggrav loggravity grav gravity surfacegravity"},
      {HeadingKind::metals, "mh meh mdivh moverh monh met meta metal metals metallicity"},
      {HeadingKind::metals, "logz logzzsun logzzsol logzz0 logzzo logzz log10zzsun logzdivzsun"},
      {HeadingKind::iron, "feh fedivh feoverh feonh"},
      {HeadingKind::extinction, "av a0 ebv ebmv extinction reddening"},
      {HeadingKind::extinction_law, "rv r0"},
      {HeadingKind::alpha_enhancement, "afe alpha alphafe alpham am adivfe"},
      {HeadingKind::microturbulence, "vturb vmic vmicro vt xi microturbulence"},
      {HeadingKind::unused, "index id row recno unnamed0 mass radius logl mbol"},
  };
  const std::string key = heading.key();
  if (key.starts_with("teff")) return HeadingKind::teff;
  if (key.empty() || is_colour(heading.text)) return HeadingKind::unused;
  if (is_one_of("VT Vt V_T", heading.text)) return HeadingKind::band;  // Tycho's
  if (heading.text.ends_with("/Fe]")) return HeadingKind::alpha_enhancement;
  for (const auto& [kind, keys] : names) {
    if (is_one_of(keys, key)) return kind;
  }
  return HeadingKind::band;
}

}  // namespace

std::string BandHeading::key() const { return letters_and_digits(without_unit(text)); }

std::string BandHeading::band_name() const {
  std::string name(without_unit(text));
  if (name.starts_with("BC_")) name.erase(0, 3);
  std::ranges::replace_if(
      name, [](char c) { return !is_letter_or_digit(c); }, '_');
  return name;
}

std::string BandHeading::standard_band() const {
  std::string band = key();
  for (const char* filler : {"bc", "generic", "mag"}) band = replaced(band, filler, "");
  // Alone and in lower case, these letters are Stromgren's and Sloan's.
  if (band == "v" || band == "i") {
    const std::string capital = band == "v" ? "V" : "I";
    return text.find(capital) == npos ? "" : capital;
  }
  for (const char* system : {"bessell", "bessel", "landolt", "johnsoncousins", "jkc", "jc"}) {
    if (band == system + std::string("v") || band == std::string("v") + system) return "V";
    if (band == system + std::string("i") || band == std::string("i") + system) return "I";
  }
  if (is_one_of("johnsonv vjohnson vj", band)) return "V";
  return is_one_of("cousinsi icousins cousinsic ic", band) ? "I" : "";
}

std::vector<BandHeading> band_headings(std::string_view line, std::size_t columns) {
  line.remove_prefix(std::min(line.find_first_not_of("# "), line.size()));
  std::vector<std::string> names = blank_separated_names(line);
  for (const char separator : {'\t', ',', ';'}) {
    const Fields fields = split(line, separator);
    if (names.size() != columns && fields.size() == columns) {
      names.assign(fields.begin(), fields.end());
    }
  }
  std::vector<BandHeading> headings;
  for (std::string& name : names) {
    headings.push_back({std::move(name)});
    headings.back().kind = kind_of(headings.back());
  }
  const auto is_temperature = [](const BandHeading& heading) {
    return heading.kind == HeadingKind::teff || heading.kind == HeadingKind::log_teff;
  };
  if (headings.size() < 3 || std::ranges::none_of(headings, is_temperature)) headings.clear();
  return headings;
}

}  // namespace twocol
