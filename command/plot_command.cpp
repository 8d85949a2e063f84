// twocol plot: finds the plotting scripts and a Python for them, and hands over.
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <system_error>

#include "input/arguments.hpp"
#include "installation.hpp"
#include "output/output_check.hpp"

namespace twocol::command {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

/// Both places are relative to the program, so that an installed tree can be moved.
fs::path find_script() {
  const fs::path here = program_folder();
  const fs::path installed = (here / TWOCOL_TO_PLOTTING).lexically_normal();
  for (const fs::path& folder : {installed, here / "../examples/plotting"}) {
    std::error_code error;
    if (fs::exists(folder / "plot.py", error)) return folder / "plot.py";
  }
  throw UsageError(fmt::format("the plotting scripts are missing from '{}'", installed.string()));
}

/// Replaces this process, and returns only if that fails.
void become(Words words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  execvp(pointers[0], pointers.data());
}

/// Python packages, as they are imported and as Debian names them.
struct Packages {
  std::string modules, for_pip, for_apt;
};

Packages needed(bool has_observations) {
  if (!has_observations) {
    return {"matplotlib, netCDF4", "matplotlib netCDF4", "python3-matplotlib python3-netcdf4"};
  }
  return {"matplotlib, netCDF4, astropy, scipy", "matplotlib netCDF4 astropy scipy",
          "python3-matplotlib python3-netcdf4 python3-astropy python3-scipy"};
}

bool can_plot(const std::string& python, const Packages& packages) {
  // The empty entry of sys.path is the working folder, whose files must not stand in for packages.
  const std::string trial = fmt::format(
      "import sys; sys.path = [p for p in sys.path if p]; import {}; "
      "sys.exit(sys.version_info < (3, 10))",
      packages.modules);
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
std::string find_python(const Packages& packages) {
  std::string chosen = environment("TWOCOL_PYTHON");
  if (chosen.empty()) {
    std::istringstream folders(environment("PATH") + ":/usr/bin");
    for (std::string folder; std::getline(folders, folder, ':');) {
      if (!folder.empty() && can_plot(folder + "/python3", packages)) return folder + "/python3";
    }
  } else if (can_plot(chosen, packages)) {
    return chosen;
  }
  throw UsageError(fmt::format(
      "plotting needs Python 3.10 or later with {}, and {}. Run 'apt install {}' or 'pip install "
      "{}', or set TWOCOL_PYTHON to a Python that has them",
      packages.modules,
      chosen.empty() ? "no python3 on the PATH will do"
                     : fmt::format("TWOCOL_PYTHON, '{}', will not do", chosen),
      packages.for_apt, packages.for_pip));
}

Exit run(const Arguments& arguments) {
  Words files;
  for (const auto& [name, value] : arguments) {
    if (name == "files") files.push_back(value);
  }
  if (files.empty()) throw UsageError("name a netCDF file, or a grid's folder or summary, to plot");
  const std::string output = value_of(arguments, "output");
  if (output.empty()) throw UsageError("name the picture, as in -o out.png or -o out.pdf");
  check_output(output, files);
  if (arguments.contains("data")) check_output(output, {value_of(arguments, "data")});

  const fs::path script = find_script();
  Words words{find_python(needed(arguments.contains("data"))), "-B", script.string()};
  for (const auto& [name, value] : arguments) {
    if (name != "files") words.push_back(fmt::format("--{}={}", name, value));
  }
  words.emplace_back("--");
  words.insert(words.end(), files.begin(), files.end());
  become(words);
  throw std::system_error(errno, std::generic_category(), "cannot run " + words[0]);
}

}  // namespace

Command plot_command() {
  return {
      "plot",
      "Draw models, modes, pulsation runs or a grid as PNG, PDF or SVG",
      {{"files", "FILE", "netCDF files, or a grid's folder or summary.csv", "Options", true},
       {"-o,--output", "FILE", "The picture: .png, .pdf or .svg"},
       {"--kind", "KIND",
        "zone, parts, conservation, overlay, modes, curves, phase, hr or fourier [to suit the "
        "files]"},
       {"--data", "FILE", "Observations to draw too: a light or velocity curve, or a catalogue"},
       {"--band", "NAME", "The band of the curves or Fourier parameters, or RV for velocities"},
       {"--period", "DAYS", "That with which to fold the observations [the best near the model's]"},
       {"--star", "NAME", "The star whose rows to take, if the observations hold several"},
       {"--dpi", "INTEGER", "Dots per inch of a PNG [200]"}},
      run};
}

}  // namespace twocol::command
