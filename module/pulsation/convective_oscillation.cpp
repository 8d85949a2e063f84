#include "pulsation/convective_oscillation.hpp"

#include "pulsation/linearised.hpp"

namespace twocol {

// From a shift well inside the growing half plane, whatever grows is nearer than its neighbours.
std::optional<std::complex<double>> convective_oscillation(const Parameters& parameters,
                                                           const Model& model, double frequency) {
  const Linearised equations(parameters, model);
  Eigen::VectorXcd stirring = Eigen::VectorXcd::Zero(Eigen::Index{model.points()} * block_size);
  for (int i = 0; i < model.points(); ++i) {
    for (const Column c : {up, down}) {
      stirring(i * block_size + unknown::velocity + c) = model.state[i][unknown::velocity + c];
    }
  }
  if (stirring.norm() < 1e-3 * model.problem.constants.typical_speed) return std::nullopt;

  const ModesNear modes(equations, frequency * std::complex(0.7, 1.2), stirring, 40);
  std::optional<std::complex<double>> fastest;
  for (const RitzPair& pair : modes.candidates()) {
    const std::complex<double> sigma = modes.sigma(pair);
    const double error = pair.residual / std::norm(pair.value);
    const bool grows =
        sigma.real() > 10 * error + 1e-3 * frequency && sigma.imag() > 0.02 * frequency;
    if (grows && sigma.real() > fastest.value_or(0).real() &&
        equations.mean_flow_share(modes.shape(pair), sigma) < 0.1) {
      fastest = sigma;
    }
  }
  return fastest;
}

}  // namespace twocol
