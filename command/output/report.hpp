// The library's findings and warnings, as JSON.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "twocol.hpp"

namespace twocol::command {

using Json = nlohmann::ordered_json;

constexpr double kilometre = 1e5;  // cm
constexpr double day = 86400;      // s

/// Their cells by name, and `warnings` as a list of `name` and `text`.
Json report_of(const Findings& findings);

/// Always has the same keys. `failure` is the diagnosis, if the star did not converge.
Json relax_report(const Envelope& envelope, const std::optional<std::string>& failure);

/// The sums of the energy budget, in erg; null without a state.
Json energy_budget(const Envelope& envelope);

/// A list of `name` and `text`; empty without a state.
Json warnings_report(const Envelope& envelope);

/// On standard error. A failure to converge is left to the caller, who knows more of it.
void print_warnings(const Json& warnings);

std::string json_text(const Json& json);

}  // namespace twocol::command
