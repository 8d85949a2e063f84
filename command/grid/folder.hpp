// The output folder of a grid. It is all that runs, ranks and shards know of each other.
//
// Files are named after their inputs and appear whole, by renaming. So nothing can be corrupted,
// even where locks fail: they only keep two workers from computing the same star.
#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <optional>

#include "grid/stars.hpp"
#include "output/report.hpp"

namespace twocol::command {

class GridFolder {
 public:
  /// Creates it if need be. Throws UsageError.
  explicit GridFolder(std::filesystem::path path);
  GridFolder(const GridFolder&) = delete;
  GridFolder& operator=(const GridFolder&) = delete;
  ~GridFolder();

  [[nodiscard]] std::filesystem::path summary_path() const { return path_ / "summary.csv"; }

  /// False while another process has the star. A claim ends with its process, however that ends.
  [[nodiscard]] bool claim(const GridStar& star);
  void release(const GridStar& star) const;

  /// Makes a network file system show what other machines have written.
  void refresh() const;

  /// The report of a finished star, with the name of its netCDF file under "file".
  [[nodiscard]] std::optional<Json> load(const GridStar& star) const;

  /// Writes the state, if there is one, and then the record that marks the star as finished.
  void store(const GridStar& star, const Envelope& envelope, const Json& report) const;

  void replace(const std::filesystem::path& target,
               const std::function<void(std::FILE*)>& write) const;

  /// How many netCDF files belong to no star of this grid.
  [[nodiscard]] long count_other_files(const Grid& grid) const;

 private:
  [[nodiscard]] std::filesystem::path temporary_path() const;

  std::filesystem::path path_;
  std::filesystem::path state_;
  int locks_ = -1;  // a file descriptor; each star has one byte
  bool warned_ = false;
};

}  // namespace twocol::command
