#pragma once

namespace twocol {

/// What a kernel works out besides values.
enum class Derivatives {
  none,
  along,         // one given change of the state and the references
  all,           // the Jacobian
  by_reference,  // that by the references of the time formula, in place of the unknowns
};

/// Whether a term then has as many derivatives as it needs, and the pass fills a matrix.
template <Derivatives Wanted>
inline constexpr bool fills_matrix =
    Wanted == Derivatives::all || Wanted == Derivatives::by_reference;

}  // namespace twocol
