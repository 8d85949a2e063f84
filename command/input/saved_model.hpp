// The netCDF file that `modes` and `pulsate` start from, and the options that change it.
#pragma once

#include <string>
#include <vector>

#include "command.hpp"
#include "input/settings.hpp"
#include "twocol.hpp"

namespace twocol::command {

/// MODEL.nc, the command's `own`, and those that SavedModel and both commands understand.
std::vector<Option> saved_model_options(const std::vector<Option>& own);

Option bands_option();

void read_saved(Envelope& envelope, const std::string& path);

bool has_result(const Envelope& envelope, const char* name);

class SavedModel {
 public:
  /// Reads the file and sets the parameters that were given. Throws UsageError.
  explicit SavedModel(const Arguments& arguments);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] bool pulsates() const;

  /// The option of a parameter that now differs from the file's, and does more than steer time
  /// steps. Empty if there is none.
  [[nodiscard]] const std::string& changed_option() const { return changed_option_; }

  /// Throws UsageError if the output cannot be written or would destroy an input.
  void check_output(const std::string& output, bool may_replace_model) const;

  /// Relaxes again if the equations were changed. Throws UsageError if the file is not stationary.
  void make_stationary(bool quiet);

  Envelope envelope;

 private:
  std::string path_;
  Settings settings_;
  std::vector<std::string> inputs_;
  std::string changed_option_;
};

}  // namespace twocol::command
