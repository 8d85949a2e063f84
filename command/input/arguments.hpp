// The values of a subcommand's own options. Each function throws UsageError on a bad one.
#pragma once

#include <optional>
#include <string>

#include "command.hpp"

namespace twocol::command {

/// A number on the command line, where a comma is no decimal mark.
std::optional<double> parse_option_number(const std::string& text);

/// Empty if the option was not given.
std::string value_of(const Arguments& arguments, const std::string& name);

std::optional<double> number_of(const Arguments& arguments, const std::string& name, double least,
                                double most);

std::optional<int> integer_of(const Arguments& arguments, const std::string& name, int least,
                              int most);

}  // namespace twocol::command
