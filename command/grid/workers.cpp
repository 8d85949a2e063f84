#include "grid/workers.hpp"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

#include "grid/star_work.hpp"

namespace twocol::command {
namespace {

constexpr int exit_confirmed = 10;

/// A signal that the same star would raise again, unlike one sent from outside.
bool is_crash(int signal) {
  return signal == SIGSEGV || signal == SIGABRT || signal == SIGFPE || signal == SIGILL;
}

std::string ended_by(int signal) { return fmt::format("its worker ended: {}", strsignal(signal)); }

}  // namespace

std::optional<std::string> loss_of(Fate fate) {
  if (fate == Fate::not_stored) return "its result could not be stored; run again to retry";
  if (fate > Fate::computed) return ended_by(static_cast<int>(fate)) + "; run again to retry";
  return std::nullopt;
}

Workers::Workers(const Grid& grid, Envelope& blank, GridFolder& folder)
    : grid_(grid), blank_(blank), folder_(folder) {
  std::signal(SIGCHLD, SIG_DFL);  // if it is ignored, there is no waiting for children
}

std::optional<Fate> Workers::start(std::size_t star) {
  const GridStar& wanted = grid_.stars.at(star);
  if (!folder_.claim(wanted)) return Fate::claimed_elsewhere;
  if (folder_.load(wanted)) {
    folder_.release(wanted);
    return Fate::finished_already;
  }
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child == 0) work_on(wanted, parent);
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot fork");
  running_[child] = star;
  return std::nullopt;
}

void Workers::work_on(const GridStar& star, pid_t parent) {
  try {
    const auto keep_going = [parent](const twocol_progress& /*progress*/) {
      if (getppid() != parent) _exit(1);  // the run was killed, and its claims are gone
      return true;
    };
    if (confirm_star(grid_, star, blank_, folder_)) _exit(exit_confirmed);
    blank_.set_progress_callback(keep_going);
    compute_star(grid_, star, blank_, folder_);
    _exit(0);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "twocol: the star of line %d: %s\n", grid_.table.line_of(star.row),
                 error.what());
  }
  _exit(1);
}

std::optional<Workers::Ended> Workers::collect(bool wait) {
  int status = 0;
  const auto worker = running_.extract(waitpid(-1, &status, wait ? 0 : WNOHANG));
  if (!worker) return std::nullopt;
  const GridStar& star = grid_.stars[worker.mapped()];
  Fate fate = Fate::computed;
  if (WIFSIGNALED(status) && is_crash(WTERMSIG(status))) {
    folder_.store(star, blank_, relax_report(blank_, ended_by(WTERMSIG(status))));
  } else if (WIFSIGNALED(status)) {
    fate = static_cast<Fate>(WTERMSIG(status));
  } else if (WEXITSTATUS(status) != 0) {
    fate = WEXITSTATUS(status) == exit_confirmed ? Fate::confirmed : Fate::not_stored;
  }
  folder_.release(star);
  return Ended{worker.mapped(), fate};
}

}  // namespace twocol::command
