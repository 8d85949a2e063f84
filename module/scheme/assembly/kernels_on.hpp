// A pass of the assembly in any execution space: copy in, run the stages, copy out.
#pragma once

#include <algorithm>

#include "scheme/assembly/kernels.hpp"
#include "scheme/assembly/launch.hpp"
#include "scheme/assembly/transfer.hpp"

namespace twocol {

template <class Target>
class KernelsOn final : public Kernels {
 public:
  /// The shape must outlive the kernels.
  explicit KernelsOn(const JacobianShape& shape) : shape_(shape) {}

  void run(Derivatives wanted, const Pass& pass) override {
    if (wanted == Derivatives::all) {
      run<Derivatives::all>(pass, differentiated_, shape_.record_size);
    } else if (wanted == Derivatives::by_reference) {
      run<Derivatives::by_reference>(pass, differentiated_, shape_.reference_record_size);
    } else if (wanted == Derivatives::along) {
      run<Derivatives::along>(pass, plain_, 2 * term_count);
    } else {
      run<Derivatives::none>(pass, plain_, term_count);
    }
  }

  [[nodiscard]] const JacobianShape& shape() const override { return shape_; }

  [[nodiscard]] StoredValues stored() override {
    const LaneMap& lanes = plain_.lanes;
    const int numbers = plain_.terms.extent_int(1) / term_count;
    starts_.resize(lanes.zones);
    for (int l = 0; l < lane_count<Real>; ++l) {
      for (int row = 0; row < lanes.rows && lanes.zone(row, l) < lanes.zones; ++row) {
        starts_[lanes.zone(row, l)] = &plain_.terms(LaneMap::stored_row(row), numbers - 1).lanes[l];
      }
    }
    return {starts_.data(),
            static_cast<std::ptrdiff_t>(plain_.terms.stride(1)) * numbers * lane_count<Real>};
  }

 private:
  using Real = typename Target::Real;
  using Host = Kokkos::HostSpace;
  static constexpr int term_count = length<typename Target::System::Terms>;

  struct Store {
    using Number = Slot<lane_count<Real>>;
    std::vector<Number> memory;
    Array<Number**, Host, typename Target::TermOrder> terms;
    LaneMap lanes;
    ThreadChoice choice;

    void shape(const Pass& pass, int record_size) {
      lanes = LaneMap(pass.state.count, pass.first, pass.end, lane_count<Real>);
      memory.resize(
          std::max(memory.size(), static_cast<std::size_t>(lanes.stored_rows()) * record_size));
      terms = decltype(terms)(memory.data(), lanes.stored_rows(), record_size);
    }
  };

  /// `Width` items for each zone.
  template <int Width, class Item>
  static auto by_zone(std::span<Item> items) {
    return Array<Item* [Width], Host>(items.data(), items.size() / Width);
  }
  template <class Number>
  static auto by_zone(BlockRows<Number> rows) {
    return Array<Number**, Host>(rows.data, rows.count, rows.width);
  }
  static Array<double**, Host> by_zone(BlockMatrix* matrix) {
    if (matrix == nullptr) return {};
    return Array<double**, Host>(matrix->values(0).data(), matrix->blocks(),
                                 matrix->entries().size());
  }

  template <Derivatives Wanted>
  static void run(const Pass& pass, Store& store, int record_size) {
    store.shape(pass, record_size);
    const auto residual = by_zone(pass.residual);
    const auto jacobian = by_zone(fills_matrix<Wanted> ? &pass.jacobian : nullptr);
    const auto conserved_jacobian = by_zone(pass.conserved_jacobian);

    Transfer<Target> transfer;
    KernelData<Target> data{.constants = pass.constants,
                            .rate = {},
                            .lanes = store.lanes,
                            .state = transfer.send(by_zone(pass.state)),
                            .reference = transfer.send(by_zone(pass.reference)),
                            .change = transfer.send(by_zone(pass.change)),
                            .reference_change = transfer.send(by_zone(pass.reference_change)),
                            .gas = transfer.send(by_zone<2>(pass.gas)),
                            .opacity = transfer.send(by_zone<2>(pass.opacity)),
                            .particle_ratio = transfer.send(by_zone<1>(pass.particle_ratio)),
                            .terms = transfer.room_for(store.terms),
                            .residual = transfer.send(residual),  // unused places stay zero
                            .jacobian = transfer.room_for(jacobian),
                            .conserved_jacobian = transfer.room_for(conserved_jacobian)};
    std::copy_n(pass.rate.begin(), std::size(data.rate), data.rate);
    launch<Wanted>(data, store.choice);

    const auto rows = [&](const auto& array) {
      return Kokkos::subview(array, std::pair(pass.first, pass.end), Kokkos::ALL);
    };
    transfer.fetch(rows(residual), rows(data.residual));
    if (pass.conserved_jacobian != nullptr) {
      transfer.fetch(rows(conserved_jacobian), rows(data.conserved_jacobian));
    }
    if (fills_matrix<Wanted>) {
      transfer.fetch(rows(jacobian), rows(data.jacobian));
    } else {
      transfer.fetch(store.terms, data.terms);
    }
  }

  const JacobianShape& shape_;
  Store plain_;
  Store differentiated_;
  std::vector<const double*> starts_;
};

}  // namespace twocol
