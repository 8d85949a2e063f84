// Safe use of netCDF-C inside someone else's program.
#pragma once

#include <dlfcn.h>
#include <fmt/core.h>
#include <netcdf.h>
#include <netcdf_mem.h>

#include <cstdint>
#include <mutex>
#include <string>

#include "numerics/error.hpp"

namespace twocol {

/// Held during any use of netCDF-C, which is not thread-safe even on separate files. It stops HDF5
/// from printing too, which netCDF does only for the first thread that uses it.
class NetcdfLock {
 public:
  NetcdfLock() : lock_(mutex()) {
    if (nc_initialize() != NC_NOERR) throw FileError("netCDF failed to start");
    if (get_ && set_ && get_(0, &printer_, &printer_data_) >= 0) set_(0, nullptr, nullptr);
  }
  NetcdfLock(const NetcdfLock&) = delete;
  NetcdfLock& operator=(const NetcdfLock&) = delete;
  ~NetcdfLock() {
    if (printer_ != nullptr) set_(0, printer_, printer_data_);
  }

 private:
  static std::mutex& mutex() {
    static std::mutex one;
    return one;
  }

  // Looked up, so that they come from whichever HDF5 netCDF uses.
  using Get = int (*)(std::int64_t, void**, void**);
  using Set = int (*)(std::int64_t, void*, void*);
  Get get_ = reinterpret_cast<Get>(dlsym(RTLD_DEFAULT, "H5Eget_auto2"));
  Set set_ = reinterpret_cast<Set>(dlsym(RTLD_DEFAULT, "H5Eset_auto2"));

  std::scoped_lock<std::mutex> lock_;
  void* printer_ = nullptr;
  void* printer_data_ = nullptr;
};

inline void check_reading(int status) {
  if (status != NC_NOERR) {
    throw InputError(fmt::format("the file is damaged: {}", nc_strerror(status)));
  }
}

/// A file's bytes, open for reading. They must outlive this.
class NetcdfImage {
 public:
  explicit NetcdfImage(std::string& bytes) {
    check_reading(nc_open_mem("twocol.nc", NC_NOWRITE, bytes.size(), bytes.data(), &id_));
  }
  NetcdfImage(const NetcdfImage&) = delete;
  NetcdfImage& operator=(const NetcdfImage&) = delete;
  ~NetcdfImage() { nc_close(id_); }

  [[nodiscard]] int id() const { return id_; }

 private:
  NetcdfLock lock_;
  int id_ = 0;
};

}  // namespace twocol
