twocol_test(io
  SOURCES band_file_test.cpp checkpoint_fields_test.cpp model_files_test.cpp
          model_flaws_test.cpp model_formats_test.cpp opacity_files_test.cpp saved_text_test.cpp text_test.cpp
  USES twocol_io)
