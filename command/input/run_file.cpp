#include "input/run_file.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include "command.hpp"
#include "input/run_file_text.hpp"
#include "input/star_options.hpp"

namespace twocol::command {
namespace {

namespace fs = std::filesystem;

constexpr int run_file_version = 1;

toml::table parse(const fs::path& path) {
  const std::string text = read_as_toml(path);
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw UsageError(fmt::format("{}, line {}: not valid TOML: {}", path.string(),
                                 error.source().begin.line, error.description()));
  }
}

/// One `name = value` of the file.
struct Entry {
  std::string name;
  const toml::node& value;
  std::string place;
  fs::path folder;

  [[noreturn]] void must_be(std::string_view expected) const {
    throw UsageError(fmt::format("{}{} must be {}", place, name, expected));
  }

  [[nodiscard]] std::string path(const toml::node& node) const {
    const std::string text = node.value_or(std::string());
    if (text.empty()) must_be("a path in quotes");
    return (folder / text).string();
  }

  [[nodiscard]] std::vector<std::string> paths() const {
    if (!value.is_array()) return {path(value)};
    std::vector<std::string> all;
    for (const toml::node& item : *value.as_array()) all.push_back(path(item));
    return all;
  }

  [[nodiscard]] double number() const {
    if (value.is_table()) must_be("a value: run files have no [sections]");
    const auto parameter = find_parameter(name);
    if (!parameter) return 0;  // the library refuses the name, and suggests another
    if (parameter->type == TWOCOL_BOOLEAN) {
      if (!value.is_boolean()) must_be("true or false");
      return value.as_boolean()->get() ? 1 : 0;
    }
    if (value.is_integer()) return static_cast<double>(value.as_integer()->get());
    if (!value.is_floating_point()) must_be("a number");
    return value.as_floating_point()->get();
  }
};

}  // namespace

Settings read_run_file(const fs::path& path) {
  const toml::table table = parse(path);
  if (table.empty()) throw UsageError(fmt::format("the run file '{}' is empty", path.string()));
  const auto version = table["format_version"];
  if (version && version.value<double>() != run_file_version) {
    throw UsageError(fmt::format("{}: this twocol reads only format_version = {}", path.string(),
                                 run_file_version));
  }

  Settings settings;
  settings.run_file = path.string();
  for (const auto& [key, value] : table) {
    const Entry entry{parameter_name(std::string(key.str())), value,
                      fmt::format("{}, line {}: ", path.string(), value.source().begin.line),
                      path.parent_path()};
    if (entry.name == "format_version") continue;
    if (entry.name == "model") {
      settings.model = entry.path(value);
    } else if (entry.name == "preset") {
      if (!value.is_string()) entry.must_be("a name in quotes");
      settings.preset = value.value_or(std::string());
    } else if (entry.name == "opacity") {
      settings.opacity = entry.paths();
    } else if (entry.name == "gas") {
      settings.gas = entry.paths();
    } else if (const auto meant = nearest_file_key(entry.name)) {
      throw UsageError(
          fmt::format("{}unknown key '{}'; did you mean '{}'?", entry.place, entry.name, *meant));
    } else if (!settings.parameters.insert({entry.name, {entry.number(), entry.place}}).second) {
      entry.must_be("given only once");
    }
  }
  return settings;
}

}  // namespace twocol::command
