// Judges the preset on all the reference stars, beside mixing-length theory and RSP.
#include <fmt/core.h>

#include "reference_stars.hpp"
#include "solver/setup/deep_adiabat.hpp"
#include "solver/setup/star.hpp"

namespace twocol::calibration {
namespace {

using Values = std::pair<double, double>;

void print_rows(const char* kind, const std::vector<ReferenceStar>& stars,
                const std::function<Values(const ReferenceStar&)>& compute) {
  std::vector<Values> values(stars.size());
  on_all_cores(stars.size(), [&](std::size_t k) { values[k] = compute(stars[k]); });
  for (std::size_t k = 0; k < stars.size(); ++k) {
    const Parameters& star = stars[k].star;
    fmt::print("{}\t{}\t{:d}\t{:.0f}\t{:.5g}\t{:.2f}\t{:.3g}\t{:.5g}\t{:.5g}\n", kind,
               stars[k].name, stars[k].is_fitted, star.teff,
               star.luminosity / constants::solar_luminosity, std::log10(Star(star).gravity),
               star.z, values[k].first, values[k].second);
  }
}

/// Where the fundamental first stops growing, from `star` in steps of Teff.
double edge(Parameters star, double step) {
  star.points = 300;
  Follower follower;
  double inside = follower.growth(star);
  for (int k = 0; inside > 0 && k < 30; ++k) {
    star.teff += step;
    const double growth = follower.growth(star);
    if (growth < 0) return star.teff - step * growth / (growth - inside);
    inside = growth;
  }
  return NAN;
}

}  // namespace

void report(const References& references) {
  const ReferenceStar& sun = references.simulations.front();
  const double alpha =
      matching_alpha(with_eddington_atmosphere(sun.star), matter_of(sun.star), sun.bottom).value();
  fmt::print(
      "# entropy: a, b = errors of twocol and of a mixing length of {:.3f}, in 1e9 erg/g/K\n"
      "# growth: a, b = the fundamental's at Teff and {} K below\n"
      "# edges: a, b = the red and the blue one, where teff is RSP's red edge\n"
      "kind\tname\tfitted\tteff\tluminosity\tlog_g\tz\ta\tb\n",
      alpha, teff_error);

  print_rows("entropy", references.simulations, [&](const ReferenceStar& given) {
    return Values{(Follower().deep_entropy(given.star) - entropy_of(given)) / 1e9,
                  mixing_length_excess(with_eddington_atmosphere(given.star), matter_of(given.star),
                                       alpha, given.bottom) /
                      1e9};
  });
  std::vector<ReferenceStar> pulsators = references.pulsators;
  pulsators.push_back(references.rr_lyrae);
  print_rows("growth", pulsators, [](const ReferenceStar& given) {
    Parameters cooler = given.star;
    cooler.teff -= teff_error;
    return Values{Follower().growth(given.star), Follower().growth(cooler)};
  });
  print_rows("edges", references.red_edges, [](const ReferenceStar& given) {
    Parameters inside = given.star;
    inside.teff += 250;
    return Values{edge(inside, -50), edge(inside, 75)};
  });
}

}  // namespace twocol::calibration
