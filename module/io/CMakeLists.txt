twocol_layer(io
  SOURCES
    opacity_files.cpp
    opacity_formats.cpp
    text_file.cpp
  USES twocol_physics)
