#include "grid/dealing.hpp"

#include <fmt/core.h>

#include <chrono>
#include <thread>

#include "grid/star_work.hpp"
#include "grid/workers.hpp"
#include "output/progress_line.hpp"

namespace twocol::command {
namespace {

using namespace std::chrono_literals;

class Dealer {
 public:
  Dealer(const Grid& grid, Envelope& blank, GridFolder& folder, const Dealing& dealing)
      : grid_(grid), folder_(folder), dealing_(dealing), workers_(grid, blank, folder) {}

  Work run() {
    if (leads() || dealing_.relay == nullptr) list_unfinished();
    if (dealing_.relay != nullptr) deal_by_messages();
    deal_by_locks();  // what is left then belongs to another run, which may yet be killed
    return work_;
  }

 private:
  [[nodiscard]] bool leads() const { return share_.rank.index == 0; }

  void list_unfinished() {
    for (const std::size_t star : share_.order(grid_.stars.size())) {
      ++total_;
      const std::optional<Json> report = folder_.load(grid_.stars[star]);
      const bool again = report && dealing_.retry && leads() && !failure_in(*report).empty();
      if (again) folder_.forget(grid_.stars[star]);
      if (!report || again) waiting_.push_back(star);
    }
    at_start_ = waiting_.size();
    // It describes other stars, or other options.
    if (!waiting_.empty() && leads()) std::filesystem::remove(folder_.summary_path());
  }

  void note(std::size_t star, Fate fate) {
    if (fate == Fate::claimed_elsewhere) {
      if (leads()) elsewhere_.push_back(star);
    } else if (fate != Fate::finished_already) {
      ++(fate == Fate::confirmed ? work_.confirmed : work_.computed);
      if (const auto loss = loss_of(fate)) work_.lost[star] = *loss;
    }
  }

  void deal_by_locks() {
    while (true) {
      show_progress(workers_.running());
      for (; !waiting_.empty() && workers_.running() < share_.jobs; waiting_.pop_front()) {
        if (const auto fate = workers_.start(waiting_.front())) note(waiting_.front(), *fate);
      }
      if (workers_.running() == 0 && elsewhere_.empty()) return;
      const bool watching = !elsewhere_.empty() && workers_.running() < share_.jobs;
      if (const auto ended = workers_.collect(!watching)) {
        note(ended->star, ended->fate);
      } else {
        std::this_thread::sleep_for(10ms);
      }
      if (waiting_.empty()) waiting_.swap(elsewhere_);
    }
  }

  /// Every rank, 0 too, asks rank 0 for a star whenever it has room.
  void deal_by_messages() {
    const Relay& relay = *dealing_.relay;
    const auto ask = [&](std::int64_t ended, Fate fate) {
      relay.send({Message::ready, 0, ended, static_cast<int>(fate)});
    };
    for (std::size_t job = 0; job < share_.jobs; ++job) ask(-1, {});
    while (!leads() || !waiting_.empty() || dealt_ > 0) {
      show_progress(dealt_);
      const auto ended = workers_.collect(false);
      if (ended) ask(static_cast<std::int64_t>(ended->star), ended->fate);
      const std::optional<Message> message = relay.receive(2ms);
      if (!message) continue;
      if (message->kind == Message::end) return;
      if (message->kind == Message::ready) {
        answer(*message);
      } else if (const auto fate = workers_.start(message->star)) {
        ask(message->star, *fate);
      }
    }
    for (std::size_t rank = 1; rank < share_.rank.count; ++rank) {
      relay.send({Message::end, static_cast<int>(rank)});
    }
  }

  void answer(const Message& ready) {
    if (ready.star >= 0) {
      --dealt_;
      note(ready.star, static_cast<Fate>(ready.ending));
    }
    if (waiting_.empty()) return;
    ++dealt_;
    dealing_.relay->send(
        {Message::compute, ready.peer, static_cast<std::int64_t>(waiting_.front())});
    waiting_.pop_front();
  }

  void show_progress(std::size_t under_way) {
    if (dealing_.quiet || !line_.is_due("grid")) return;
    if (share_.rank.count > 1 && dealing_.relay == nullptr) {
      std::erase_if(waiting_, [&](std::size_t i) { return folder_.load(grid_.stars[i]); });
    }
    const std::size_t left = waiting_.size() + elsewhere_.size() + under_way;
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    line_.show(fmt::format(
        "grid: {} of {} stars finished, {}", total_ - left, total_,
        left == at_start_
            ? fmt::format("{} to compute", left)
            : fmt::format("about {:.0f} s left", elapsed.count() * left / (at_start_ - left))));
  }

  const Grid& grid_;
  GridFolder& folder_;
  const Dealing& dealing_;
  const Share& share_ = dealing_.share;
  Workers workers_;

  std::deque<std::size_t> waiting_;
  std::deque<std::size_t> elsewhere_;  // claimed by another process
  std::size_t dealt_ = 0;              // to ranks that have not yet answered
  std::size_t total_ = 0;
  std::size_t at_start_ = 0;  // unfinished
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  ProgressLine line_;
  Work work_;
};

}  // namespace

Work compute_stars(const Grid& grid, Envelope& blank, GridFolder& folder, const Dealing& dealing) {
  return Dealer(grid, blank, folder, dealing).run();
}

}  // namespace twocol::command
