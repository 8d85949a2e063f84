// Saving and restoring a handle.
#include "checkpoint.hpp"

#include <fmt/core.h>

#include "boundary.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "io/netcdf/netcdf_file.hpp"

using namespace twocol;
using namespace twocol::capi;

namespace {

void read_tables_again(MatterSettings& matter, std::string_view law,
                       const std::vector<std::string>& paths) {
  const auto failure = [&](const std::exception& error) {
    return FileError(fmt::format(
        "the checkpoint's {0} tables cannot be read again ({1}). If they have moved, give them "
        "first, by twocol_set_{0}_tables or the command's --{0}",
        law, error.what()));
  };
  try {
    const auto set =
        law == "gas" ? &MatterSettings::set_gas_tables : &MatterSettings::set_opacity_tables;
    (matter.*set)(paths, MatterSettings::Chooser::checkpoint);
  } catch (const FileError& error) {
    throw failure(error);
  } catch (const InputError& error) {
    throw failure(error);
  }
}

void restore(twocol_envelope& handle, std::string_view bytes) {
  Checkpoint saved = from_record(decode(bytes));
  std::vector<Warning> inherited(saved.warning_names.size());
  for (std::size_t k = 0; k < inherited.size(); ++k) {
    inherited[k] = {saved.warning_names[k], saved.warning_texts[k]};
  }
  MatterSettings matter = handle.matter;
  if (!matter.opacity_was_chosen())
    read_tables_again(matter, "opacity", saved.recipe.opacity_paths);
  if (!matter.gas_was_chosen()) read_tables_again(matter, "gas", saved.recipe.gas_paths);
  const bool needs_slopes = saved.coupled.envelope.parameters().needs_nabla_ad_slopes();
  attach_laws(saved, matter.microphysics(saved.recipe.composition, needs_slopes));
  if (saved.next.has_other_tables) read_tables_again(matter, "opacity", saved.next.opacity_paths);
  if (saved.next.has_other_gas_tables) read_tables_again(matter, "gas", saved.next.gas_paths);

  commit(handle, std::make_unique<Snapshot>(std::move(saved.coupled), std::move(saved.origin),
                                            std::move(saved.outcome),
                                            Snapshot::Extras{.pulsation = saved.pulsation,
                                                             .bands = handle.bands,
                                                             .inherited = std::move(inherited)}));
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
  const Microphysics& laws = model.problem.microphysics;
  Checkpoint saved{.coupled = state.coupled,
                   .origin = state.origin,
                   .outcome = state.outcome,
                   .recipe = recipe_of(model.problem),
                   .sample = sample_matter(model),
                   .next = {.parameters = handle.parameters,
                            .changed = handle.settings_changed,
                            .coupling = handle.coupling,
                            .has_other_tables = handle.matter.has_other_opacity_tables_than(laws),
                            .opacity_paths = handle.matter.opacity_paths(),
                            .has_other_gas_tables = handle.matter.has_other_gas_tables_than(laws),
                            .gas_paths = handle.matter.gas_paths()},
                   .pulsation = state.extras.pulsation};
  for (const auto& [name, text] : state.extras.inherited) {
    saved.warning_names.push_back(name);
    saved.warning_texts.push_back(text);
  }
  return encode(to_record(saved));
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
