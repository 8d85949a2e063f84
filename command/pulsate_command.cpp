// twocol pulsate: kick a mode and follow it, or continue such a run.
#include <fmt/core.h>

#include <chrono>
#include <cstdio>

#include "input/arguments.hpp"
#include "input/saved_model.hpp"
#include "interrupt.hpp"
#include "output/mode_report.hpp"
#include "output/progress_line.hpp"
#include "output/pulsation_report.hpp"

namespace twocol::command {
namespace {

using Clock = std::chrono::steady_clock;

struct Plan {
  explicit Plan(const Arguments& arguments)
      : output(value_of(arguments, "output")),
        periods(integer_of(arguments, "periods", 1, 100000).value_or(0)),
        mode(integer_of(arguments, "mode", 0, most_modes - 1).value_or(0)),
        kick(number_of(arguments, "kick", -100, 100).value_or(5) * kilometre),
        second_mode(
            integer_of(arguments, "second-mode", 0, most_modes - 1).value_or(mode == 0 ? 1 : 0)),
        second_kick(number_of(arguments, "second-kick", -100, 100).value_or(5) * kilometre),
        kicks_two(arguments.contains("second-mode") || arguments.contains("second-kick")),
        write_interval(number_of(arguments, "write-every", 0, 1e6).value_or(20)),
        until_limit_cycle(arguments.contains("until-limit-cycle")),
        quiet(arguments.contains("quiet")) {
    if (periods == 0 || output.empty()) {
      throw UsageError(
          "give a length and an output: twocol pulsate MODEL.nc --periods K -o OUT.nc");
    }
  }

  [[nodiscard]] bool writes() const { return output != "/dev/null"; }

  std::string output;
  int periods;
  int mode;
  double kick;  // cm/s
  int second_mode;
  double second_kick;
  bool kicks_two;
  std::chrono::duration<double> write_interval;
  bool until_limit_cycle;
  bool quiet;
};

/// A path as one word of a POSIX shell, which cannot be taken for an option.
std::string shell_word(const std::string& path) {
  std::string word = path.starts_with('-') ? "./" + path : path;
  const char* plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./+-";
  if (word.find_first_not_of(plain) == std::string::npos) return word;
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  return quoted + "'";
}

/// Parameters and the paths of tables are in the file.
std::string resuming_command(const Arguments& arguments, const Plan& plan, int periods_left) {
  std::string command =
      fmt::format("twocol pulsate {0} --periods {1} -o {0}", shell_word(plan.output), periods_left);
  if (arguments.contains("write-every")) {
    command += fmt::format(" --write-every {}", plan.write_interval.count());
  }
  if (arguments.contains("bands"))
    command += " --bands " + shell_word(value_of(arguments, "bands"));
  for (const std::string name : {"until-limit-cycle", "json", "quiet"}) {
    if (arguments.contains(name)) command += " --" + name;
  }
  return command;
}

void check_continuation(const SavedModel& model, const Arguments& arguments) {
  std::string option = model.changed_option();
  for (const std::string name : {"second-mode", "second-kick", "mode", "kick"}) {
    if (arguments.contains(name)) option = "--" + name;
  }
  if (option.empty()) return;
  throw UsageError(fmt::format(
      "{} is already pulsating, so {} cannot apply: leave it out to continue the run, or start "
      "from the stationary model",
      model.path(), option));
}

std::string progress_text(const Envelope& envelope, int periods_left) {
  const Json report = pulsation_report(envelope, "");
  const auto done = report.at("periods_done").get<long>();
  return fmt::format("period {} of {}: {:.6g} d, {:.3g} mag, {:.3g} km/s", done,
                     done + periods_left, report.at("period_days").get<double>(),
                     report.at("amplitude_mag").get<double>(),
                     report.at("amplitude_kms").get<double>());
}

struct Ending {
  int periods_left;
  std::string diagnosis;  // empty if the plan was fulfilled
  bool resumable = false;
};

/// A period that fails or is interrupted changes nothing, so the envelope ends on a whole one.
Ending follow(Envelope& envelope, const Plan& plan) {
  ProgressLine line;
  envelope.set_progress_callback([](const twocol_progress& /*step*/) { return !interrupted(); });
  const auto arrived = [&] {
    return plan.until_limit_cycle && envelope.fetch_scalar("limit_cycle") != 0;
  };
  auto written = Clock::now();
  for (int left = plan.periods; left > 0 && !arrived();) {
    try {
      envelope.pulsate(1);
    } catch (const Error& error) {
      if (error.status() == TWOCOL_BAD_INPUT) throw;
      if (interrupted()) return {left, "interrupted", true};
      return {left, fmt::format("period {:.0f} failed: {}",
                                envelope.fetch_scalar("periods_done") + 1, error.what())};
    }
    --left;
    if (plan.writes() && left > 0 && Clock::now() - written >= plan.write_interval) {
      envelope.write(plan.output);
      written = Clock::now();
    }
    if (!plan.quiet && line.is_due("pulsate")) line.show(progress_text(envelope, left));
  }
  return {0, plan.until_limit_cycle && !arrived() ? "no limit cycle yet" : ""};
}

Exit run_pulsate(const Arguments& arguments) {
  const Plan plan(arguments);
  start_kokkos();
  SavedModel model(arguments);
  Envelope& envelope = model.envelope;
  if (plan.writes()) model.check_output(plan.output, model.pulsates());
  if (model.pulsates()) {
    check_continuation(model, arguments);
  } else {
    model.make_stationary(plan.quiet);
    if (plan.kicks_two) {
      envelope.kick_two(plan.mode, plan.kick, plan.second_mode, plan.second_kick);
    } else {
      envelope.kick(plan.mode, plan.kick);
    }
  }

  catch_interrupts();
  const Ending ending = follow(envelope, plan);
  if (plan.writes()) envelope.write(plan.output);

  const Json warnings = warnings_report(envelope);
  print_warnings(warnings);
  if (!ending.diagnosis.empty()) fmt::print(stderr, "twocol: {}\n", ending.diagnosis);
  if (!ending.diagnosis.empty() && plan.writes()) {
    fmt::print(stderr, "twocol: {} holds the run up to its last whole period, number {:.0f}\n",
               plan.output, envelope.fetch_scalar("periods_done"));
    if (ending.resumable) {
      fmt::print(stderr, "twocol: to resume: {}\n",
                 resuming_command(arguments, plan, ending.periods_left));
    }
  }
  Json report = pulsation_report(envelope, ending.diagnosis);
  report["warnings"] = warnings;
  if (arguments.contains("json")) {
    fmt::print("{}", json_text(report));
  } else {
    print_pulsation_summary(report);
  }
  return ending.diagnosis.empty() ? Exit::done : Exit::not_converged;
}

}  // namespace

Command pulsate_command() {
  return {"pulsate", "Kick a mode of a stationary model and follow it, or continue such a run",
          saved_model_options(
              {{"--periods", "INTEGER", "How many more linear periods to follow"},
               {"-o,--output", "FILE", "The netCDF file to write; a run can be continued from it"},
               {"--mode", "INTEGER", "The mode to kick; 0 is the fundamental [0]"},
               {"--kick", "KM_S", "The outward speed given to the surface [5 km/s]"},
               {"--second-mode", "INTEGER", "Kick this mode too [1, or 0 beside an overtone]"},
               {"--second-kick", "KM_S", "The speed given to that one [5 km/s]"},
               bands_option(),
               {"--until-limit-cycle", "", "Stop at a limit cycle, and fail without one"},
               {"--write-every", "SECONDS", "Wall time between writes of the output [20]"}}),
          run_pulsate};
}

}  // namespace twocol::command
