// What the ranks of a grid say to each other, through the program twocol-relay.
#pragma once

#include <sys/socket.h>

#include <cstdint>

namespace twocol::command {

struct Message {
  enum Kind : std::int32_t {
    hello,    // to the relay and back: `peer` is the own rank, `ending` the number of ranks, and
              // `star` a digest of the grid
    ready,    // to rank 0: there is room for a star, since `star` has ended, unless that is -1
    compute,  // from rank 0
    end       // from rank 0, or to the relay
  };
  Kind kind = hello;
  std::int32_t peer = 0;  // the rank that it goes to, or that it comes from
  std::int64_t star = -1;
  std::int64_t ending = 0;

  bool operator==(const Message&) const = default;
};

/// Both are false once the other end has gone.
inline bool write_message(int socket, const Message& message) {
  return send(socket, &message, sizeof message, MSG_NOSIGNAL) == sizeof message;
}
inline bool read_message(int socket, Message& message) {
  return recv(socket, &message, sizeof message, MSG_WAITALL) == sizeof message;
}

}  // namespace twocol::command
