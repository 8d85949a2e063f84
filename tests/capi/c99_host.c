/* The header is plain C99, and the static library is whole, its exceptions included. */
#include <stdio.h>
#include <string.h>

#include "twocol.h"

int main(void) {
  twocol_envelope* envelope = NULL;
  double surface = 0;
  const int passed = twocol_create(&envelope) == TWOCOL_OK &&
                     twocol_set(envelope, "mass", -1) == TWOCOL_BAD_INPUT &&
                     strstr(twocol_message(envelope), "mass") != NULL &&
                     twocol_set(envelope, "points", 150) == TWOCOL_OK &&
                     twocol_relax(envelope) == TWOCOL_OK &&
                     twocol_fetch(envelope, "surface_flux", &surface, 1) == TWOCOL_OK &&
                     surface > 0.98 && surface < 1.02;
  printf("surface flux %g; message '%s'\n", surface, twocol_message(envelope));
  twocol_destroy(envelope);
  return passed ? 0 : 1;
}
