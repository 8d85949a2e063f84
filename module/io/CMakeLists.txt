twocol_layer(io
  SOURCES
    gyre_file.cpp
    host_arrays.cpp
    netcdf_file.cpp
    opacity_files.cpp
    opacity_formats.cpp
    replace_file.cpp
    opal_eos_file.cpp
    text_file.cpp
  USES twocol_physics twocol_solver netCDF::netcdf)
