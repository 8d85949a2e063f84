// Lets a binding whose handles are copied unseen, as Fortran's are, tell whether one is still
// valid.
#pragma once

#include <cstdint>

namespace twocol::capi {

/// Borrows a counter, and raises it when it ends. Counters are lent again but never freed.
class Life {
 public:
  Life();
  Life(const Life&) = delete;
  Life& operator=(const Life&) = delete;
  ~Life();

  [[nodiscard]] const std::int64_t* counter() const { return &slot_->count; }

 private:
  struct Slot {
    std::int64_t count = 0;
    Slot* next_free = nullptr;
  };
  static Slot* free_slots;

  Slot* slot_;
};

}  // namespace twocol::capi
