// Saving and restoring a handle.
#include "checkpoint.hpp"

#include <fmt/core.h>

#include "boundary.hpp"
#include "io/checkpoint.hpp"
#include "io/netcdf_file.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

void read_tables_again(MatterSettings& matter, const std::vector<std::string>& paths) {
  const auto failure = [](const std::exception& error) {
    return FileError(fmt::format(
        "the checkpoint's opacity tables cannot be read again ({}). If they have moved, give them "
        "first, by twocol_set_opacity_tables or the command's --opacity",
        error.what()));
  };
  try {
    matter.restore_opacity_tables(paths);
  } catch (const FileError& error) {
    throw failure(error);
  } catch (const InputError& error) {
    throw failure(error);
  }
}

void restore(twocol_envelope& handle, std::string_view bytes) {
  Checkpoint saved = from_record(decode(bytes));
  MatterSettings matter = handle.matter;
  if (!matter.opacity_was_chosen()) read_tables_again(matter, saved.recipe.opacity_paths);
  const bool needs_slopes = saved.coupled.envelope.parameters().grid_weight_nabla_ad > 0;
  attach_laws(saved, matter.microphysics(saved.recipe.composition, needs_slopes));
  if (saved.next.has_other_tables) read_tables_again(matter, saved.next.opacity_paths);

  commit(handle, std::make_unique<Snapshot>(std::move(saved.coupled), std::move(saved.origin),
                                            std::move(saved.outcome),
                                            Snapshot::Extras{.pulsation = saved.pulsation}));
  handle.matter = std::move(matter);
  handle.parameters = saved.next.parameters;
  handle.settings_changed = saved.next.changed;
  handle.coupling = saved.next.coupling;
}

}  // namespace

std::string twocol::capi::checkpoint_of(const twocol_envelope& handle) {
  const Snapshot& state = state_of(handle);
  require_no_trial(handle);
  const Model& model = state.envelope.model();
  const bool other_tables = handle.matter.has_other_tables_than(model.problem.microphysics);
  return encode(to_record({.coupled = state.coupled,
                           .origin = state.origin,
                           .outcome = state.outcome,
                           .recipe = recipe_of(model.problem),
                           .sample = sample_matter(model),
                           .next = {.parameters = handle.parameters,
                                    .changed = handle.settings_changed,
                                    .coupling = handle.coupling,
                                    .has_other_tables = other_tables,
                                    .opacity_paths = handle.matter.opacity_paths()},
                           .pulsation = state.extras.pulsation}));
}

int twocol_checkpoint_length(twocol_envelope* envelope, size_t* length) {
  return guarded(envelope, [&] {
    require(length, "length");
    *length = checkpoint_of(*envelope).size();
  });
}

int twocol_save(twocol_envelope* envelope, void* bytes, size_t length) {
  return guarded(envelope, [&] {
    require(bytes, "bytes");
    const std::string checkpoint = checkpoint_of(*envelope);
    if (length != checkpoint.size()) {
      throw InputError(
          fmt::format("the checkpoint has {} bytes, not {}", checkpoint.size(), length));
    }
    checkpoint.copy(static_cast<char*>(bytes), length);
  });
}

int twocol_restore(twocol_envelope* envelope, const void* bytes, size_t length) {
  return guarded(envelope, [&] {
    require(bytes, "bytes");
    require_no_trial(*envelope);
    restore(*envelope, {static_cast<const char*>(bytes), length});
  });
}

int twocol_read(twocol_envelope* envelope, const char* path) {
  return guarded(envelope, [&] {
    require(path, "path");
    require_no_trial(*envelope);
    try {
      restore(*envelope, read_netcdf_checkpoint(path));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", path, error.what()));
    }
  });
}
