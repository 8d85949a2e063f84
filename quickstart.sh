#!/usr/bin/env bash
# Installs what is missing (Debian 12), builds twocol, and runs it or its tests.
set -euo pipefail
cd "$(dirname "$0")"

usage() {
  echo "usage: ./quickstart.sh [CMAKE_OPTION...]        build the command; plot the paper's Cepheid"
  echo "       ./quickstart.sh test [CMAKE_OPTION...]   build everything, and run the tests"
}

packages=(g++ gfortran cmake ninja-build libcli11-dev libeigen3-dev libfast-float-dev libfmt-dev
  libnetcdf-dev libtomlplusplus-dev libtrilinos-kokkos-dev nlohmann-json3-dev
  python3-astropy python3-matplotlib python3-netcdf4 python3-scipy python3-tqdm python3-venv
  python3-xarray zlib1g-dev)
tests=OFF
if [[ ${1-} == test ]]; then
  shift
  tests=ON
  packages+=(dpkg-dev file git libbenchmark-dev libgmock-dev libgtest-dev libopenblas-dev
    libopenmpi-dev netcdf-bin openmpi-bin pkgconf python3-distributed python3-h5py python3-pip)
fi
case ${1--D} in
  -D*) ;;
  -h | --help) usage && exit 0 ;;
  *) usage >&2 && exit 2 ;;
esac

cmake/install-packages.sh "${packages[@]}"

# A folder that is already configured keeps its generator.
if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc 2>/dev/null || echo 2)}
cmake -S . -B build -DTWOCOL_TESTS="$tests" -DTWOCOL_PORTABLE="$tests" "$@"

if [[ $tests == ON ]]; then
  python=$(sed -n 's/^TWOCOL_PYTHON:FILEPATH=//p' build/CMakeCache.txt)
  if [[ ! -d build/test_packages ]]; then
    "$python" -m pip install --quiet --no-deps --target build/test_packages \
      --requirement tests/requirements.txt || echo "The tests of those packages will be skipped."
  fi
  cmake --build build --parallel "$jobs"
  ctest --test-dir build --parallel "$jobs" --output-on-failure --no-tests=error
else
  cmake --build build --parallel "$jobs" --target twocol_command
  build/bin/twocol relax -o cepheid.nc
  build/bin/twocol plot cepheid.nc -o cepheid.png
  echo "The picture is cepheid.png. Next: build/bin/twocol relax --help"
  echo "For the Fortran module, the static library and the examples: cmake --build build"
fi
