// twocol grid: a table of stars, on many cores and machines.
#include <fmt/core.h>

#include <map>

#include "grid/dealing.hpp"
#include "grid/star_work.hpp"
#include "grid/summary.hpp"
#include "input/arguments.hpp"
#include "input/star_options.hpp"
#include "output/mode_report.hpp"
#include "output/output_check.hpp"

namespace twocol::command {
namespace {

constexpr long most_failures_shown = 20;

/// A heading that is too far from any parameter to be refused should still not go unnoticed.
void explain_columns(const StarTable& table) {
  std::string own;
  for (const twocol_column& column : table.columns) {
    if (*column.parameter == 0) own += fmt::format(" '{}'", column.heading);
  }
  if (!own.empty()) fmt::print(stderr, "grid: columns only copied to the summary:{}\n", own);
  for (const Warning& warning : table.warnings) fmt::print(stderr, "grid: {}\n", warning.text);
}

Json failure_report(const std::string& diagnosis) { return relax_report(Envelope(), diagnosis); }

/// Nothing if the row's star is still to be computed.
std::optional<Json> row_report(std::size_t row, const Grid& grid, const GridFolder& folder,
                               const Work& work) {
  const Grid::Entry& entry = grid.entries[row];
  if (!entry.star) return failure_report(entry.refusal);
  if (auto report = folder.load(grid.stars[*entry.star])) return report;
  const auto lost = work.lost.find(*entry.star);
  if (lost != work.lost.end()) return failure_report(lost->second);
  return std::nullopt;
}

struct Tally {
  std::size_t finished = 0;
  std::size_t converged = 0;
  long failures = 0;                   // in this shard
  std::map<std::string, long> warned;  // stars, by the name of the warning
};

/// Also names the first failures.
Tally tally_rows(const Grid& grid, const GridFolder& folder, const Work& work, const Share& share,
                 const std::string& path) {
  Tally tally;
  for (std::size_t row = 0; row < grid.entries.size(); ++row) {
    const auto report = row_report(row, grid, folder, work);
    if (!report) continue;
    ++tally.finished;
    const bool converged = report->at("converged").get<bool>();
    if (converged) ++tally.converged;
    for (const Json& warning : report->value("warnings", Json::array())) {
      ++tally.warned[warning.value("name", "")];
    }
    const std::string diagnosis = failure_in(*report);
    if (converged && diagnosis.empty()) continue;
    if (share.has(grid.entries[row].star.value_or(row)) &&
        ++tally.failures <= most_failures_shown) {
      fmt::print(stderr, "twocol: {}, line {}: {}\n", path, grid.table.line_of(row), diagnosis);
    }
  }
  return tally;
}

void merge(const Grid& grid, const GridFolder& folder, const Work& work) {
  Json layout = report_of(Envelope().summarise(grid.modes, grid.cycle_mode.has_value()));
  layout["file"] = nullptr;
  folder.replace(folder.summary_path(), [&](std::FILE* file) {
    write_summary(file, grid.table, layout, [&](std::size_t row) {
      return row_report(row, grid, folder, work).value_or(failure_report("its file was removed"));
    });
  });
  if (const long others = folder.count_other_files(grid); others > 0) {
    fmt::print(stderr, "twocol: kept {} netCDF files of other rows or options\n", others);
  }
}

/// Null where there is one rank, or where locks have to do.
std::unique_ptr<Relay> join_ranks(const Arguments& arguments, const Share& share,
                                  const Grid& grid) {
  if (share.rank.count == 1 || arguments.contains("no-mpi")) return nullptr;
  // Ranks with another shard or folder have other work.
  const std::string task =
      fmt::format("{}/{} {}", share.shard.index, share.shard.count,
                  std::filesystem::absolute(value_of(arguments, "output")).string());
  auto relay = Relay::start(share.rank, digest_of_stars(grid) ^ std::hash<std::string>()(task));
  if (!relay && share.rank.index == 0) {
    fmt::print(stderr,
               "twocol: the ranks share the stars by locks, since they have different grids or "
               "twocol-relay was not built with this MPI\n");
  }
  return relay;
}

Exit run_grid(const Arguments& arguments) {
  const std::string path = value_of(arguments, "STARS.csv");
  const std::string output = value_of(arguments, "output");
  if (path.empty() || output.empty()) {
    throw UsageError("give a table and a folder: twocol grid STARS.csv -o DIR");
  }
  const int modes = integer_of(arguments, "modes", 0, most_modes).value_or(0);
  std::optional<int> cycle_mode = integer_of(arguments, "cycle-mode", 0, most_modes - 1);
  if (arguments.contains("cycles")) cycle_mode = cycle_mode.value_or(0);
  const Share share = share_of(arguments);
  const Settings common = star_settings(arguments);
  if (common.model) throw UsageError("a grid takes its stars from the table, not from a model");
  Envelope blank;
  set_up(blank, common);
  const Grid grid = plan_grid(blank, StarTable(blank, path, value_of(arguments, "encoding")),
                              common, modes, cycle_mode);

  GridFolder folder(output, this_build());
  check_output(folder.summary_path(), input_files(common, arguments));
  const bool quiet = arguments.contains("quiet") || share.rank.index > 0;
  if (!quiet) explain_columns(grid.table);
  if (share.rank.index == 0) {
    folder.lead();
    folder.tidy();
  }
  const std::unique_ptr<Relay> relay = join_ranks(arguments, share, grid);
  const bool was_led = relay || folder.has_leader();
  const Work work = compute_stars(
      grid, blank, folder, {share, relay.get(), arguments.contains("retry-failures"), quiet});
  // mpirun ends all ranks as soon as one fails, so only the one that waits for them may. In a
  // folder without rank 0, that is whichever finishes last.
  if (share.rank.index > 0 && (was_led || folder.has_leader())) return Exit::done;

  folder.refresh();
  const Tally tally = tally_rows(grid, folder, work, share, path);
  const std::size_t stars = grid.entries.size();
  const bool complete = tally.finished == stars;
  if (share.rank.index > 0 && !complete && share.shard.count == 1) return Exit::done;
  if (complete) merge(grid, folder, work);

  Json warnings = Json::array();
  for (const auto& [name, count] : tally.warned) {
    warnings.push_back(
        {{"name", name}, {"text", fmt::format("raised by {} of {} stars", count, stars)}});
  }
  if (!complete && share.shard.count > 1 && !arguments.contains("shard")) {
    warnings.push_back(
        {{"name", "partial_grid"},
         {"text", fmt::format("as a task of a Slurm array, this computed one star in {}; if "
                              "each task has a table of its own, give --shard 1/1",
                              share.shard.count)}});
  }
  print_warnings(warnings);

  const std::string summary = folder.summary_path().string();
  if (arguments.contains("json")) {
    fmt::print("{}", json_text({{"stars", stars},
                                {"converged", tally.converged},
                                {"finished", tally.finished},
                                {"computed", work.computed},
                                {"confirmed", work.confirmed},
                                {"summary", complete ? Json(summary) : Json()},
                                {"warnings", warnings}}));
  } else if (complete) {
    fmt::print("{} of {} stars converged; see {}\n", tally.converged, stars, summary);
  } else {
    fmt::print("{} of {} stars finished; the last shard writes {}\n", tally.finished, stars,
               summary);
  }
  const bool good = tally.failures == 0 && (complete || share.shard.count > 1);
  return good ? Exit::done : Exit::not_converged;
}

}  // namespace

Command grid_command() {
  std::vector<Option> options{
      {"STARS.csv", "FILE",
       "One star a row: mass, luminosity, teff, x, z, any parameter, own text"},
      {"-o,--output", "DIR",
       "The folder for the netCDF files and summary.csv; a run resumes in it"},
      {"--modes", "INTEGER", "Also find this many modes of each star [0]"},
      {"--cycles", "", "Also solve for the limit cycle of each star's fundamental"},
      {"--cycle-mode", "INTEGER", "The same for this mode; 1 is the first overtone"},
      {"-j,--jobs", "INTEGER", "Stars computed at a time [all cores; 1 under mpirun]"},
      {"--shard", "I/N", "Compute only every Nth star, from the Ith [from a Slurm job array]"},
      {"--retry-failures", "", "Compute again the stars that have failed in this folder"},
      {"--no-mpi", "", "Let ranks share the stars by locks, and start no MPI"},
      {"--encoding", "NAME", "That of a table which is not Unicode, such as windows-1252"},
      {"--json", "", "Print the counts as one JSON object"},
      {"-q,--quiet", "", "Show no progress"}};
  for (const Option& option : built_star_options()) options.push_back(option);
  return {"grid", "Relax a table of stars, on all cores or under mpirun or Slurm", options,
          run_grid};
}

}  // namespace twocol::command
