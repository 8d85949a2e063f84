// The figures of a relaxed star, for `relax --json` and the summary of a grid.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "twocol.hpp"

namespace twocol::command {

using Json = nlohmann::ordered_json;

constexpr double kilometre = 1e5;  // cm

/// Always has the same keys. `failure` is the diagnosis, if the star did not converge.
Json relax_report(const Envelope& envelope, const std::optional<std::string>& failure);

std::string json_text(const Json& json);

}  // namespace twocol::command
