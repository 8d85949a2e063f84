#include "grid/relay.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <stdexcept>

#include "installation.hpp"

namespace twocol::command {
namespace {

constexpr std::chrono::minutes time_to_start{2};  // for all ranks to read their tables

std::runtime_error lost_relay() { return std::runtime_error("the other MPI ranks have gone"); }

}  // namespace

std::unique_ptr<Relay> Relay::start(Share::Part rank, std::uint64_t digest) {
  const std::string program = program_folder() / "twocol-relay";
  std::array<int, 2> ends{};
  if (access(program.c_str(), X_OK) != 0 || socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) {
    return nullptr;
  }
  const pid_t child = fork();
  if (child == 0) {
    dup2(ends[1], STDIN_FILENO);
    for (const int end : ends) close(end);
    // A foreign MPI fails at length, and on every rank.
    dup2(rank.index == 0 ? STDERR_FILENO : open("/dev/null", O_WRONLY), STDOUT_FILENO);
    dup2(STDOUT_FILENO, STDERR_FILENO);
    execl(program.c_str(), program.c_str(), nullptr);
    _exit(1);
  }
  close(ends[1]);

  const Message hello{Message::hello, static_cast<int>(rank.index),
                      static_cast<std::int64_t>(digest), static_cast<std::int64_t>(rank.count)};
  Message answer;
  pollfd line{ends[0], POLLIN, 0};
  if (child > 0 && write_message(ends[0], hello) &&
      poll(&line, 1, static_cast<int>(std::chrono::milliseconds(time_to_start).count())) > 0 &&
      read_message(ends[0], answer) && answer == hello) {
    return std::make_unique<Relay>(child, ends[0]);
  }
  close(ends[0]);
  if (child > 0) {
    if (line.revents == 0) kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
  }
  return nullptr;
}

Relay::~Relay() {
  if (std::uncaught_exceptions() == 0 && write_message(socket_, {Message::end, -1})) {
    waitpid(process_, nullptr, 0);
  }
  close(socket_);
}

void Relay::send(const Message& message) const {
  if (!write_message(socket_, message)) throw lost_relay();
}

std::optional<Message> Relay::receive(std::chrono::milliseconds patience) const {
  pollfd line{socket_, POLLIN, 0};
  if (poll(&line, 1, static_cast<int>(patience.count())) <= 0) return std::nullopt;
  Message message;
  if (!read_message(socket_, message)) throw lost_relay();
  return message;
}

}  // namespace twocol::command
