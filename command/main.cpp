// The `twocol` command. It reaches the solver only through twocol.hpp.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <cstdio>

#include "command.hpp"
#include "input/star_options.hpp"
#include "python.hpp"
#include "twocol.hpp"

namespace twocol::command {
namespace {

/// They read their own options.
constexpr std::pair<std::string_view, const char*> python_commands[] = {
    {"fit", "Find a star's mass, distance and reddening from its observations"},
    {"track", "Find where an evolutionary track crosses the instability strip"}};

void declare(CLI::App& app, const Command& command) {
  CLI::App* subcommand = app.add_subcommand(command.name, command.help);
  subcommand->allow_extras();  // refused below, with a better message
  for (const Option& option : command.options) {
    CLI::Option* declared =
        option.value.empty()
            ? subcommand->add_flag(option.flags, option.help)
            : subcommand->add_option(option.flags, option.help)->type_name(option.value);
    declared->group(option.group);
    if (option.repeatable && declared->get_positional())
      declared->expected(1, -1)->allow_extra_args();
    declared->multi_option_policy(option.repeatable ? CLI::MultiOptionPolicy::TakeAll
                                                    : CLI::MultiOptionPolicy::TakeLast);
  }
}

Arguments arguments_of(const CLI::App& subcommand) {
  for (const std::string& extra : subcommand.remaining()) {
    if (extra == "--") continue;
    if (extra.starts_with("--")) throw UsageError(unknown_option_message(extra));
    throw UsageError(fmt::format("unexpected argument '{}'", extra));
  }
  Arguments arguments;
  for (const CLI::Option* option : subcommand.get_options()) {
    if (option->count() == 0) continue;
    for (const std::string& value : option->reduced_results()) {
      arguments.emplace(option->get_single_name(), value);
    }
  }
  return arguments;
}

Exit run(int argc, char** argv) {
  CLI::App app("Two-column convection in the envelope of a star", "twocol");
  app.set_version_flag("--version", "twocol " + version());
  app.require_subcommand(0, 1);
  app.footer("Exit status: 0 done, 1 did not converge, 2 bad input.");
  const std::vector<Command> commands{relax_command(), modes_command(),  pulsate_command(),
                                      cycle_command(), select_command(), edges_command(),
                                      grid_command(),  plot_command(),   parameters_command()};
  for (const Command& command : commands) declare(app, command);
  for (const auto& [name, help] : python_commands) {
    app.add_subcommand(std::string(name), help);
    if (argc < 2 || argv[1] != name) continue;
    hand_to_python("subcommand.py", {"astropy", "netCDF4", "pandas", "scipy", "tqdm", "xarray"},
                   {argv + 1, argv + argc});
  }

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& help_or_version) {
    app.exit(help_or_version);
    return Exit::done;
  }
  for (const Command& command : commands) {
    const CLI::App& subcommand = *app.get_subcommand(command.name);
    if (subcommand.parsed()) return command.run(arguments_of(subcommand));
  }
  std::fputs(app.help().c_str(), stderr);
  return Exit::bad_input;
}

Exit complain(const char* message, Exit status) {
  std::fprintf(stderr, "twocol: %s\n", message);
  return status;
}

Exit run_and_report(int argc, char** argv) {
  try {
    const Exit status = run(argc, argv);
    if (std::fflush(stdout) != 0) return complain("cannot write standard output", Exit::bad_input);
    return status;
  } catch (const Error& error) {
    const bool input = error.status() == TWOCOL_BAD_INPUT || error.status() == TWOCOL_FILE_ERROR;
    return complain(error.what(), input ? Exit::bad_input : Exit::not_converged);
  } catch (const UsageError& error) {
    return complain(error.what(), Exit::bad_input);
  } catch (const FileError& error) {
    return complain(error.what(), Exit::bad_input);
  } catch (const CLI::ParseError& error) {
    return complain(error.what(), Exit::bad_input);
  } catch (const std::exception& error) {
    return complain(error.what(), Exit::not_converged);
  }
}

}  // namespace
}  // namespace twocol::command

int main(int argc, char** argv) {
  return static_cast<int>(twocol::command::run_and_report(argc, argv));
}
