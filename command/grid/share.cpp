#include "grid/share.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <optional>

#include "numerics/cores.hpp"

namespace twocol::command {
namespace {

constexpr std::size_t job_limit = 4096;

std::optional<std::size_t> whole_number(std::string_view text) {
  unsigned value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<std::size_t> variable(const char* name) {
  const char* text = std::getenv(name);
  if (text == nullptr || *text == '\0') return std::nullopt;
  if (const auto value = whole_number(text)) return value;
  throw UsageError(fmt::format("{} must be a whole number, not '{}'", name, text));
}

/// Shard 0 is shard N, so that arrays may count from 0 or from 1.
Share::Part parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto index = whole_number(text.substr(0, slash));
  const std::size_t count = whole_number(text.substr(slash + 1)).value_or(0);
  if (slash == std::string_view::npos || !index || count == 0 || *index > count) {
    throw UsageError(fmt::format("--shard must be I/N with I at most N, like 3/8, not '{}'", text));
  }
  return {(*index + count - 1) % count, count};
}

/// A task cannot tell its place in an uneven array, such as 1,2,7. It then takes any free star.
Share::Part slurm_shard() {
  const auto task = variable("SLURM_ARRAY_TASK_ID");
  const std::size_t count = variable("SLURM_ARRAY_TASK_COUNT").value_or(0);
  if (!task || count == 0) return {};
  const std::size_t first = variable("SLURM_ARRAY_TASK_MIN").value_or(0);
  const std::size_t step = std::max<std::size_t>(variable("SLURM_ARRAY_TASK_STEP").value_or(1), 1);
  const std::size_t last = first + (count - 1) * step;
  if (*task < first || variable("SLURM_ARRAY_TASK_MAX").value_or(last) != last) return {};
  return {(*task - first) / step % count, count};
}

Share::Part launcher_rank() {
  for (const auto& [rank, size] :
       {std::pair{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
        std::pair{"PMI_RANK", "PMI_SIZE"}, std::pair{"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}}) {
    const auto index = variable(rank);
    const auto count = variable(size);
    if (index && count && *index < *count) return {*index, *count};
  }
  return {};
}

/// Those that a batch system or taskset allows.
}  // namespace

std::deque<std::size_t> Share::order(std::size_t stars) const {
  std::deque<std::size_t> own;
  std::deque<std::size_t> others;
  for (std::size_t star = shard.index; star < stars; star += shard.count) {
    (star / shard.count % rank.count == rank.index ? own : others).push_back(star);
  }
  own.insert(own.end(), others.rbegin(), others.rend());
  return own;
}

Share share_of(const Arguments& arguments) {
  const auto shard = arguments.find("shard");
  Share share{shard == arguments.end() ? slurm_shard() : parse_shard(shard->second),
              launcher_rank()};
  if (const auto jobs = arguments.find("jobs"); jobs != arguments.end()) {
    share.jobs = whole_number(jobs->second).value_or(0);
    if (share.jobs == 0 || share.jobs > job_limit) {
      throw UsageError(fmt::format("--jobs must be a whole number from 1 to {}, not '{}'",
                                   job_limit, jobs->second));
    }
  } else if (share.rank.count == 1) {
    share.jobs = available_cores();
  }
  return share;
}

}  // namespace twocol::command
