// A host's interior under the envelope.
#include <filesystem>

#include "analysis/whole_star_results.hpp"
#include "coupling/interior.hpp"
#include "departure.hpp"
#include "io/models/fgong_writer.hpp"
#include "io/models/gyre_writer.hpp"
#include "io/models/model_file.hpp"
#include "io/text/strings.hpp"
#include "studies/whole_star_study.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

PointModel interior_for(const twocol_envelope& handle, const CoupledEnvelope& star) {
  if (handle.interior) return *handle.interior;
  const HostStructure* host = star.link.host.get();
  if (host == nullptr) throw OrderError("a whole star needs an interior: load or set one first");
  if (std::filesystem::is_regular_file(handle.model_path)) {  // which knows more than was loaded
    PointModel filed = read_interior(handle.model_path);
    if (filed.mass == host->total_mass && filed.luminosity == host->surface_luminosity)
      return filed;
  }
  PointModel interior = points_of(*host);
  check_interior(interior);
  return interior;
}

}  // namespace

int twocol_load_interior(twocol_envelope* envelope, const char* path) {
  return guarded(envelope, [&] {
    require(path, "path");
    std::string place = std::filesystem::absolute(path);
    envelope->interior = std::make_shared<PointModel>(read_interior(path));
    envelope->interior_path = std::move(place);
  });
}

int twocol_write_whole_star(twocol_envelope* envelope, const char* path) {
  return guarded(envelope, [&] {
    require(path, "path");
    const CoupledEnvelope star = stationary_copy(*envelope);
    refuse_inputs(*envelope, path);
    const WholeStar whole =
        whole_star(star.envelope, interior_for(*envelope, star), envelope->observer);
    const Results seam = seam_results(whole);
    Findings found{.warnings = seam_warnings(seam)};
    for (const Quantity& number : seam) found.add(number.name, number.values.front());
    if (lower_case(std::filesystem::path(path).extension().string()) == ".fgong") {
      write_fgong(path, whole.structure());
    } else {
      write_gyre(path, whole.structure());
    }
    envelope->findings = std::move(found);
  });
}
