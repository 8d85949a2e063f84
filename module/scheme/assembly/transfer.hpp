// Explicit copies between the host's memory and that in which the kernels run.
#pragma once

#include <vector>

#include "scheme/assembly/arrays.hpp"

namespace twocol {

/// Owns a device's arrays for one pass. Where the memory is the host's it does nothing, and so
/// needs no running Kokkos.
template <class Target>
class Transfer {
  using Memory = typename Target::Space::memory_space;

 public:
  /// An array of the same shape, for the kernels to fill.
  template <class Data, class Order>
  Array<Data, Memory, Order> room_for(Array<Data, Kokkos::HostSpace, Order> host) {
    if constexpr (Target::shares_memory) {
      return host;
    } else {
      using Value = typename decltype(host)::value_type;
      owned_.emplace_back(Kokkos::view_alloc(Kokkos::WithoutInitializing, "twocol"),
                          host.span() * sizeof(Value));
      auto* first = reinterpret_cast<Value*>(owned_.back().data());
      return Array<Data, Memory, Order>(first, host.layout());
    }
  }

  template <class Data>
  Array<Data, Memory> send(Array<Data, Kokkos::HostSpace> host) {
    if constexpr (Target::shares_memory) {
      return host;
    } else {
      using Given = decltype(host);
      auto copy = room_for(Array<typename Given::non_const_data_type, Kokkos::HostSpace>(
          const_cast<typename Given::non_const_value_type*>(host.data()), host.layout()));
      Kokkos::deep_copy(copy, host);
      return copy;
    }
  }

  /// Waits for the kernels.
  static void fetch([[maybe_unused]] const auto& host, [[maybe_unused]] const auto& filled) {
    if constexpr (!Target::shares_memory) Kokkos::deep_copy(host, filled);
  }

 private:
  std::vector<Kokkos::View<char*, Memory>> owned_;
};

}  // namespace twocol
