# What `cpack` makes: an archive to unpack anywhere, and a Debian package where dpkg can make one.
set(CPACK_GENERATOR TGZ)
find_program(TWOCOL_DPKG_SHLIBDEPS dpkg-shlibdeps)
if(TWOCOL_DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_VENDOR "twocol maintainers")
set(CPACK_PACKAGE_CONTACT "twocol maintainers")
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Libraries for C, C++ and Fortran, the twocol command, examples and the manual.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# Only the static library and `twocol plot` need these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "g++, libfmt-dev, libnetcdf-dev, libtrilinos-kokkos-dev, python3-astropy, \
python3-matplotlib, python3-netcdf4, python3-scipy")

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "^${PROJECT_SOURCE_DIR}/(build|[.]git$|[.]git/|[.]venv)" "_cache/"
    "^${PROJECT_BINARY_DIR}/")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
