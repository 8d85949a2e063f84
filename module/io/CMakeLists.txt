twocol_layer(io
  SOURCES
    checkpoint.cpp
    gyre_file.cpp
    host_arrays.cpp
    netcdf_file.cpp
    opacity_files.cpp
    opacity_formats.cpp
    replace_file.cpp
    opal_eos_file.cpp
    record.cpp
    sealed_image.cpp
    text_file.cpp
  USES twocol_physics twocol_solver twocol_coupling netCDF::netcdf ${CMAKE_DL_LIBS})
