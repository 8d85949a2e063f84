#include "life.hpp"

#include <mutex>

namespace twocol::capi {
namespace {

std::mutex slot_mutex;

}  // namespace

Life::Slot* Life::free_slots = nullptr;

Life::Life() {
  const std::scoped_lock lock(slot_mutex);
  slot_ = free_slots != nullptr ? free_slots : new Slot;
  free_slots = slot_->next_free;
}

Life::~Life() {
  const std::scoped_lock lock(slot_mutex);
  ++slot_->count;
  slot_->next_free = free_slots;
  free_slots = slot_;
}

}  // namespace twocol::capi
