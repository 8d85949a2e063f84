#include "installation.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <cstdlib>
#include <sstream>

#include "command.hpp"
#include "twocol.h"

namespace twocol::command {

namespace fs = std::filesystem;

std::string environment(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): there is one thread
  return value != nullptr ? value : "";
}

// The loader may know only the name that the shell looked up on the PATH.
fs::path program_folder() {
  Dl_info loaded{};
  if (dladdr(reinterpret_cast<void*>(&program_folder), &loaded) != 0) {
    const fs::path name = loaded.dli_fname;
    std::istringstream folders(name.has_parent_path() ? ":" : environment("PATH") + ':');
    for (std::string folder; std::getline(folders, folder, ':');) {
      std::error_code error;
      const fs::path file = fs::canonical(folder / name, error);
      if (fs::is_regular_file(file, error) && access(file.c_str(), X_OK) == 0) {
        return file.parent_path();
      }
    }
  }
  throw UsageError("twocol cannot find its own files: start it by its full path");
}

fs::path library_file() {
  Dl_info loaded{};
  return dladdr(twocol_version(), &loaded) != 0 ? loaded.dli_fname : "";
}

}  // namespace twocol::command
