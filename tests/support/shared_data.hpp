// Other people's tables and models are read in place and are no part of the project.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>

namespace twocol::testing {

/// A file or folder below the shared folder, such as "data/opacity/opal/GN93hz".
inline std::filesystem::path shared_path(const std::string& relative) {
  return std::filesystem::path(TWOCOL_SHARED_DIR) / relative;
}

}  // namespace twocol::testing

#define SKIP_WITHOUT_SHARED_DATA()                                    \
  if (!std::filesystem::exists(twocol::testing::shared_path("data"))) \
  GTEST_SKIP() << "needs " << twocol::testing::shared_path("data")
