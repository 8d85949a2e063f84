/* Relaxes the convective envelope of a Cepheid, and prints where convection carries the most. */
#include <stdio.h>
#include <stdlib.h>
#include <twocol.h>

enum { points = 150 };

static void check(twocol_envelope* star, int status) {
  if (status == TWOCOL_OK) return;
  fprintf(stderr, "twocol: %s\n", twocol_message(star));
  twocol_destroy(star);
  exit(EXIT_FAILURE);
}

int main(void) {
  const double luminosity = 1000 * TWOCOL_SOLAR_LUMINOSITY;
  twocol_envelope* star = NULL;
  if (twocol_create(&star) != TWOCOL_OK) return EXIT_FAILURE;
  check(star, twocol_set(star, "mass", 4.75 * TWOCOL_SOLAR_MASS));
  check(star, twocol_set(star, "luminosity", luminosity));
  check(star, twocol_set(star, "teff", 5400));
  check(star, twocol_set(star, "points", points));
  check(star, twocol_relax(star));

  double radius[points];
  double convective[points];
  double total[points];
  check(star, twocol_fetch(star, "radius", radius, points));
  check(star, twocol_fetch(star, "convective_luminosity", convective, points));
  check(star, twocol_fetch(star, "total_luminosity", total, points));
  twocol_destroy(star);

  int peak = 0;
  for (int face = 1; face < points; ++face) {
    if (convective[face] > convective[peak]) peak = face;
  }
  printf("convection carries %.3f L of %.3f L at %.2f solar radii\n", convective[peak] / luminosity,
         total[peak] / luminosity, radius[peak] / TWOCOL_SOLAR_RADIUS);

  /* The star convects, and the luminosity that enters its base passes through. */
  const double passed = total[peak] / luminosity;
  return convective[peak] > 0.1 * luminosity && passed > 0.99 && passed < 1.01 ? 0 : EXIT_FAILURE;
}
