#include "grid/workers.hpp"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstring>
#include <thread>

#include "input/star_options.hpp"
#include "output/mode_report.hpp"
#include "output/progress_line.hpp"

namespace twocol::command {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

Json solve(Envelope& envelope, const Settings& settings, int modes) {
  try {
    set_up(envelope, settings);
    envelope.relax();
  } catch (const Error& error) {
    if (error.status() == TWOCOL_OUT_OF_MEMORY) throw;  // no fault of the star
    return relax_report(envelope, error.what());
  }
  Json report = relax_report(envelope, std::nullopt);
  if (modes > 0) report.update(mode_columns(find_modes(envelope, modes), modes));
  return report;
}

/// A signal that the same star would raise again, unlike one sent from outside.
bool is_crash(int signal) {
  return signal == SIGSEGV || signal == SIGABRT || signal == SIGFPE || signal == SIGILL;
}

class Workers {
 public:
  Workers(const Grid& grid, Envelope& blank, GridFolder& folder, const Share& share)
      : grid_(grid), blank_(blank), folder_(folder), share_(share) {
    for (const std::size_t star : share.order(grid.stars.size())) {
      ++total_;
      if (!folder.load(grid.stars[star])) waiting_.push_back(star);
    }
    at_start_ = waiting_.size();
  }

  Work run(bool quiet) {
    // It describes other stars, or other options.
    if (!waiting_.empty() && share_.rank.index == 0)
      std::filesystem::remove(folder_.summary_path());
    std::signal(SIGCHLD, SIG_DFL);  // if it is ignored, there is no waiting for children
    ProgressLine line;
    while (true) {
      if (!quiet && line.is_due("grid")) line.show(progress());
      fill_free_places();
      if (running_.empty() && elsewhere_.empty()) return work_;
      const bool watching = !elsewhere_.empty() && running_.size() < share_.jobs;
      if (!collect(watching)) std::this_thread::sleep_for(10ms);
      if (waiting_.empty()) waiting_.swap(elsewhere_);
    }
  }

 private:
  void fill_free_places() {
    for (; !waiting_.empty() && running_.size() < share_.jobs; waiting_.pop_front()) {
      const GridStar& star = grid_.stars[waiting_.front()];
      if (!folder_.claim(star)) {
        if (share_.rank.index == 0) elsewhere_.push_back(waiting_.front());
      } else if (folder_.load(star)) {
        folder_.release(star);
      } else {
        const pid_t parent = getpid();
        const pid_t child = fork();
        if (child == 0) work_on(star, parent);
        if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot fork");
        running_[child] = waiting_.front();
      }
    }
  }

  [[noreturn]] void work_on(const GridStar& star, pid_t parent) {
    const StarTable::Row& row = grid_.table.rows[star.row];
    try {
      blank_.set_progress_callback([parent](const twocol_progress& /*progress*/) {
        if (getppid() != parent) _exit(1);  // the run was killed, and its claims are gone
        return true;
      });
      const Settings settings = row_settings(grid_.table, row, grid_.common);
      folder_.store(star, blank_, solve(blank_, settings, grid_.modes));
      _exit(0);
    } catch (const std::exception& error) {
      std::fprintf(stderr, "twocol: the star of line %ld: %s\n", row.line, error.what());
    }
    _exit(1);
  }

  /// Whether a worker has ended.
  bool collect(bool at_once) {
    int status = 0;
    const auto ended = running_.extract(waitpid(-1, &status, at_once ? WNOHANG : 0));
    if (!ended) return false;
    const GridStar& star = grid_.stars[ended.mapped()];
    if (WIFSIGNALED(status)) {
      const std::string cause = fmt::format("its worker ended: {}", strsignal(WTERMSIG(status)));
      if (is_crash(WTERMSIG(status))) {
        folder_.store(star, blank_, relax_report(blank_, cause));
      } else {
        work_.lost[ended.mapped()] = cause + "; run again to retry";
      }
    } else if (WEXITSTATUS(status) != 0) {
      work_.lost[ended.mapped()] = "its result could not be stored; run again to retry";
    }
    ++work_.computed;
    folder_.release(star);
    return true;
  }

  std::string progress() {
    if (share_.rank.count > 1) {
      std::erase_if(waiting_, [&](std::size_t i) { return folder_.load(grid_.stars[i]); });
    }
    const std::size_t left = waiting_.size() + elsewhere_.size() + running_.size();
    const std::string count = fmt::format("grid: {} of {} stars finished", total_ - left, total_);
    if (left == at_start_) return count + fmt::format(", {} to compute", left);
    const std::chrono::duration<double> elapsed = Clock::now() - start_;
    return count +
           fmt::format(", about {:.0f} s left", elapsed.count() * left / (at_start_ - left));
  }

  const Grid& grid_;
  Envelope& blank_;
  GridFolder& folder_;
  const Share& share_;

  std::deque<std::size_t> waiting_;
  std::deque<std::size_t> elsewhere_;  // claimed by another process, which may yet be killed
  std::map<pid_t, std::size_t> running_;
  std::size_t total_ = 0;
  std::size_t at_start_ = 0;  // unfinished
  Clock::time_point start_ = Clock::now();
  Work work_;
};

}  // namespace

Work compute_stars(const Grid& grid, Envelope& blank, GridFolder& folder, const Share& share,
                   bool quiet) {
  return Workers(grid, blank, folder, share).run(quiet);
}

}  // namespace twocol::command
