#include "scheme/wide_systems.hpp"

#include "scheme/assembly/kernel_shapes.hpp"
#include "scheme/assembly/kernels_on.hpp"

namespace twocol {
namespace equations {

template <int K>
struct Neighbours {
  TWOCOL_TERM of(auto z) {
    return above<Unknown<(K + 1) % 16>>(z) * below<Unknown<(K + 5) % 16>>(z);
  }
};

template <int K>
struct Own {
  TWOCOL_TERM of(auto z) { return cube(at<Unknown<K>>(z)) - (1 + 0.02 * K); }
};

template <int K>
struct PlainRow {
  TWOCOL_TERM of(auto z) {
    const auto is_inside = z.number() >= 2.0 && z.number() <= z.top() - 2;
    return at<Own<(K + 3) % 16>>(z) +
           select(is_inside, 0.1 * above<Neighbours<K>>(z) * below<Neighbours<K>>(z), 0.0);
  }
};

template <class Places>
struct Plain;
template <int... K>
struct Plain<std::integer_sequence<int, K...>> {
  using Stages =
      List<Stage<2, 2, Unknown<K>...>, Stage<1, 1, Neighbours<K>...>, Stage<0, 0, Own<K>...>>;
  using Terms = TermsOf<Stages>;
  using Rows = List<PlainRow<K>...>;
  using ConservedTerms = List<Unknown<0>>;
};

}  // namespace equations

namespace testing {

std::unique_ptr<Kernels> sixteen_unknowns() {
  using Target = OnHost<TwoLanes, equations::Plain<std::make_integer_sequence<int, 16>>>;
  static const JacobianShape shape = jacobian_shape<Target>();
  return std::make_unique<KernelsOn<Target>>(shape);
}

}  // namespace testing
}  // namespace twocol
