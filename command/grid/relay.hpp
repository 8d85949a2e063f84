// This rank's line to the others: a child process, twocol-relay, which alone links MPI.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <memory>
#include <optional>

#include "grid/message.hpp"
#include "grid/share.hpp"

namespace twocol::command {

class Relay {
 public:
  /// Null if the relay was not built, belongs to another MPI than the launcher, or finds that the
  /// ranks have different digests.
  static std::unique_ptr<Relay> start(Share::Part rank, std::uint64_t digest);

  Relay(pid_t process, int socket) : process_(process), socket_(socket) {}
  Relay(const Relay&) = delete;
  Relay& operator=(const Relay&) = delete;
  /// Waits until all ranks have come so far. During an exception it ends them instead.
  ~Relay();

  /// These throw std::runtime_error if the relay has died.
  void send(const Message& message) const;
  [[nodiscard]] std::optional<Message> receive(std::chrono::milliseconds patience) const;

 private:
  pid_t process_;
  int socket_;
};

}  // namespace twocol::command
