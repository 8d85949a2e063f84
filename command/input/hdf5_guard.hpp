// HDF5 can crash on a damaged file. A library cannot catch that, but the command can name it.
#pragma once

#include <array>
#include <csignal>
#include <string>

namespace twocol::command {

/// While this lives, and if `path` is an HDF5 file, a crash ends the process as bad input.
class Hdf5Guard {
 public:
  explicit Hdf5Guard(const std::string& path);
  Hdf5Guard(const Hdf5Guard&) = delete;
  Hdf5Guard& operator=(const Hdf5Guard&) = delete;
  ~Hdf5Guard();

 private:
  static constexpr std::array crashes{SIGSEGV, SIGABRT, SIGBUS, SIGFPE};
  std::array<void (*)(int), crashes.size()> before_{};
  bool active_ = false;
};

}  // namespace twocol::command
