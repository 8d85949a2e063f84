// twocol-relay: carries the messages of one rank of `twocol grid` through MPI. That process starts
// it with a socket as standard input. So twocol itself links no MPI, and may fork its workers.
#include <mpi.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <deque>

#include "grid/message.hpp"

namespace {

using twocol::command::Message;

/// MPI's own waiting would keep a core busy.
constexpr int longest_pause = 4;  // ms

/// Whether this is the MPI that started the ranks, and they all have the same grid.
bool all_agree(const Message& hello) {
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  const bool misplaced = rank != hello.peer || size != hello.ending;
  std::array<std::int64_t, 3> most{misplaced ? 1 : 0, hello.star, ~hello.star};
  MPI_Allreduce(MPI_IN_PLACE, most.data(), most.size(), MPI_INT64_T, MPI_MAX, MPI_COMM_WORLD);
  return most[0] == 0 && most[1] == ~most[2];
}

class Post {
 public:
  void send(const Message& message) {
    Letter& letter = under_way_.emplace_back(Letter{message});
    // NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): all_sent() ends the request.
    MPI_Isend(&letter.message, sizeof message, MPI_BYTE, message.peer, 0, MPI_COMM_WORLD,
              &letter.request);
  }

  bool all_sent() {
    while (!under_way_.empty() && is_done(under_way_.front().request)) under_way_.pop_front();
    return under_way_.empty();
  }

  static bool receive(Message& message) {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
    if (arrived == 0) return false;
    MPI_Recv(&message, sizeof message, MPI_BYTE, status.MPI_SOURCE, 0, MPI_COMM_WORLD, &status);
    message.peer = status.MPI_SOURCE;
    return true;
  }

  static bool is_done(MPI_Request& request) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done != 0;
  }

 private:
  struct Letter {
    Message message;
    MPI_Request request = MPI_REQUEST_NULL;
  };
  std::deque<Letter> under_way_;
};

/// False if the rank has died.
bool relay(Post& post) {
  Message message;
  for (int pause = 0;; pause = std::min(pause + 1, longest_pause)) {
    post.all_sent();
    for (; Post::receive(message); pause = 0) write_message(STDIN_FILENO, message);
    pollfd socket{STDIN_FILENO, POLLIN, 0};
    if (poll(&socket, 1, pause) <= 0) continue;
    if (!read_message(STDIN_FILENO, message)) return false;
    if (message.kind == Message::end && message.peer < 0) return true;
    post.send(message);
    pause = 0;
  }
}

/// A launcher may kill the rest when a rank ends, so none does before all are done.
void wait_for_all(Post& post) {
  Message late;
  const auto wait_until = [&](auto condition) {
    while (!condition()) {
      if (!Post::receive(late)) poll(nullptr, 0, longest_pause);
    }
  };
  wait_until([&] { return post.all_sent(); });
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &barrier);
  wait_until([&] { return Post::is_done(barrier); });
}

}  // namespace

int main(int argc, char** argv) {
  Message hello;
  if (!read_message(STDIN_FILENO, hello)) return 2;
  MPI_Init(&argc, &argv);
  if (all_agree(hello)) {
    write_message(STDIN_FILENO, hello);
    Post post;
    if (!relay(post)) MPI_Abort(MPI_COMM_WORLD, 1);  // or the others would wait for its star
    wait_for_all(post);
  }
  MPI_Finalize();
}
