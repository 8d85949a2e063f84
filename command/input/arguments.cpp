#include "input/arguments.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstdlib>

namespace twocol::command {
namespace {

std::optional<double> parse(const Arguments& arguments, const std::string& name, double least,
                            double most, bool whole) {
  if (!arguments.contains(name)) return std::nullopt;
  const std::string text = value_of(arguments, name);
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  const bool in_range = value >= least && value <= most;
  if (text.empty() || *end != '\0' || !in_range || (whole && value != std::floor(value))) {
    throw UsageError(fmt::format("--{} must be a {}number from {} to {}, not '{}'", name,
                                 whole ? "whole " : "", least, most, text));
  }
  return value;
}

}  // namespace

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
