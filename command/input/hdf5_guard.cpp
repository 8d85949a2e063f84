#include "input/hdf5_guard.hpp"

#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "command.hpp"

namespace twocol::command {
namespace {

std::string last_words;

void end_as_bad_input(int /*signal*/) {
  [[maybe_unused]] const auto written = write(STDERR_FILENO, last_words.data(), last_words.size());
  _exit(static_cast<int>(Exit::bad_input));
}

}  // namespace

Hdf5Guard::Hdf5Guard(const std::string& path) {
  std::error_code error;
  std::string mark(4, 0);
  if (std::filesystem::is_regular_file(path, error)) std::ifstream(path).read(mark.data(), 4);
  active_ = mark == "\x89HDF";
  if (!active_) return;
  last_words = "twocol: " + path + ": the file is damaged, and HDF5 crashed on it\n";
  for (std::size_t k = 0; k < crashes.size(); ++k) {
    before_[k] = std::signal(crashes[k], end_as_bad_input);
  }
}

Hdf5Guard::~Hdf5Guard() {
  for (std::size_t k = 0; active_ && k < crashes.size(); ++k) std::signal(crashes[k], before_[k]);
}

}  // namespace twocol::command
