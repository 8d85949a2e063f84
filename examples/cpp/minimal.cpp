// Relaxes the convective envelope of a Cepheid, and prints where convection carries the most.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <twocol.hpp>

int main() try {
  const double luminosity = 1000 * TWOCOL_SOLAR_LUMINOSITY;
  twocol::Envelope star;
  star.set("mass", 4.75 * TWOCOL_SOLAR_MASS);
  star.set("luminosity", luminosity);
  star.set("teff", 5400);
  star.set("points", 150);
  star.set_log_callback([](const std::string& line) { std::printf("twocol: %s\n", line.c_str()); });
  star.relax();

  const std::vector<double> convective = star.fetch("convective_luminosity");
  const auto peak = std::max_element(convective.begin(), convective.end()) - convective.begin();
  const twocol_face face = star.look_up(star.fetch("enclosed_mass")[peak]);
  std::printf("convection carries %.3f L of %.3f L at %.2f solar radii\n",
              face.convective_luminosity / luminosity, face.total_luminosity / luminosity,
              star.fetch("radius")[peak] / TWOCOL_SOLAR_RADIUS);
  std::printf("there the columns move at %.2f and %.2f km/s\n", face.velocity_up / 1e5,
              face.velocity_down / 1e5);

  // The star convects, and the luminosity that enters its base passes through.
  const bool convects = face.convective_luminosity > 0.1 * luminosity;
  return convects && std::abs(face.total_luminosity / luminosity - 1) < 0.01 ? 0 : EXIT_FAILURE;
} catch (const std::exception& error) {
  std::fprintf(stderr, "twocol: %s\n", error.what());
  return EXIT_FAILURE;
}
