#include "input/arguments.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstdlib>

#include "io/text/numbers.hpp"

namespace twocol::command {
namespace {

std::optional<double> parse(const Arguments& arguments, const std::string& name, double least,
                            double most, bool whole) {
  if (!arguments.contains(name)) return std::nullopt;
  const std::string text = value_of(arguments, name);
  const double value = parse_option_number(text).value_or(NAN);
  const bool in_range = value >= least && value <= most;
  if (!in_range || (whole && value != std::floor(value))) {
    throw UsageError(fmt::format("--{} must be a {}number from {} to {}, not '{}'", name,
                                 whole ? "whole " : "", least, most, text));
  }
  return value;
}

}  // namespace

std::optional<double> parse_option_number(const std::string& text) {
  if (text.find(',') != std::string::npos) return std::nullopt;  // 4,5 may be meant as a list
  if (const auto value = parse_typed_number(text)) return value;
  // What only C spells: hexadecimal, and values that are not finite, which are refused by name.
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  return text.empty() || *end != '\0' ? std::nullopt : std::optional(value);
}

std::string value_of(const Arguments& arguments, const std::string& name) {
  const auto found = arguments.find(name);
  return found == arguments.end() ? "" : found->second;
}

std::optional<double> number_of(const Arguments& arguments, const std::string& name, double least,
                                double most) {
  return parse(arguments, name, least, most, false);
}

std::optional<int> integer_of(const Arguments& arguments, const std::string& name, int least,
                              int most) {
  const auto value = parse(arguments, name, least, most, true);
  return value ? std::optional(static_cast<int>(*value)) : std::nullopt;
}

}  // namespace twocol::command
