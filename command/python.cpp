#include "python.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <sstream>
#include <system_error>

#include "command.hpp"
#include "installation.hpp"
#include "io/text/strings.hpp"

namespace twocol::command {
namespace {

namespace fs = std::filesystem;

/// Both places are relative to the program, so that an installed tree can be moved.
fs::path find_script(const std::string& name) {
  const fs::path here = program_folder();
  const fs::path installed = (here / TWOCOL_TO_PLOTTING).lexically_normal();
  for (const fs::path& folder : {installed, here / "../examples/plotting"}) {
    std::error_code error;
    if (fs::exists(folder / name, error)) return folder / name;
  }
  throw UsageError(fmt::format("the Python scripts are missing from '{}'", installed.string()));
}

/// Replaces this process, and returns only if that fails.
void become(Words words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  execvp(pointers[0], pointers.data());
}

bool has_packages(const std::string& python, const Words& packages) {
  // The empty entry of sys.path is the working folder, whose files must not stand in for packages.
  const std::string trial = fmt::format(
      "import sys; sys.path = [p for p in sys.path if p]; import {}; "
      "sys.exit(sys.version_info < (3, 10))",
      fmt::join(packages, ", "));
  const pid_t child = fork();
  if (child == 0) {
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    become({python, "-c", trial});
    _exit(1);
  }
  int status = 1;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

/// TWOCOL_PYTHON if it is set, or else each python3 on the PATH and then the system's.
std::string find_python(const Words& packages) {
  std::string chosen = environment("TWOCOL_PYTHON");
  if (chosen.empty()) {
    std::istringstream folders(environment("PATH") + ":/usr/bin");
    for (std::string folder; std::getline(folders, folder, ':');) {
      if (!folder.empty() && has_packages(folder + "/python3", packages))
        return folder + "/python3";
    }
  } else if (has_packages(chosen, packages)) {
    return chosen;
  }
  throw UsageError(fmt::format(
      "this needs Python 3.10 or later with {}, and {}. Run 'apt install {}' or 'pip install "
      "{}', or set TWOCOL_PYTHON to a Python that has them",
      fmt::join(packages, ", "),
      chosen.empty() ? "no python3 on the PATH will do"
                     : fmt::format("TWOCOL_PYTHON, '{}', will not do", chosen),
      lower_case(fmt::format("python3-{}", fmt::join(packages, " python3-"))),
      fmt::join(packages, " ")));
}

}  // namespace

void hand_to_python(const std::string& script, const Words& packages, const Words& arguments) {
  const fs::path path = find_script(script);
  Words words{find_python(packages), "-B", path.string()};
  words.insert(words.end(), arguments.begin(), arguments.end());
  become(words);
  throw std::system_error(errno, std::generic_category(), "cannot run " + words[0]);
}

}  // namespace twocol::command
