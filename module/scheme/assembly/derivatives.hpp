#pragma once

namespace twocol {

/// What a kernel works out besides values.
enum class Derivatives {
  none,
  along,  // one given change of the state and the references
  all,    // the Jacobian
};

}  // namespace twocol
