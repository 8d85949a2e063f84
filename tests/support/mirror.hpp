#pragma once

#include <utility>

#include "solver/setup/model.hpp"

namespace twocol::testing {

/// The same star with the names of its columns exchanged.
inline Model mirrored(Model model) {
  std::swap(model.problem.constants.fraction[up], model.problem.constants.fraction[down]);
  for (Block& zone : model.state) {
    for (const int name : {unknown::density, unknown::temperature, unknown::radiation,
                           unknown::velocity, unknown::luminosity}) {
      std::swap(zone[name + up], zone[name + down]);
    }
    zone[unknown::horizontal_velocity] = -zone[unknown::horizontal_velocity];
  }
  return model;
}

}  // namespace twocol::testing
