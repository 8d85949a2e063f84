add_subdirectory(text)

twocol_layer(io
  SOURCES
    checkpoint/checkpoint.cpp
    checkpoint/record.cpp
    gzip.cpp
    models/fgong_file.cpp
    models/foreign_files.cpp
    models/gyre_file.cpp
    models/gyre_writer.cpp
    models/host_arrays.cpp
    models/mesa_files.cpp
    models/model_file.cpp
    models/model_netcdf.cpp
    models/model_table.cpp
    models/named_columns.cpp
    models/table_labels.cpp
    netcdf/classic_header.cpp
  netcdf/netcdf_file.cpp
    netcdf/sealed_image.cpp
    replace_file.cpp
    tables/gas_files.cpp
    tables/opacity_choice.cpp
  tables/opacity_files.cpp
    tables/opacity_formats.cpp
    tables/opal_eos_file.cpp
  USES twocol_text twocol_analysis netCDF::netcdf ZLIB::ZLIB ${CMAKE_DL_LIBS})
