twocol_test(text SOURCES text_test.cpp USES twocol_text)
twocol_test(model_files SOURCES model_files_test.cpp model_formats_test.cpp USES twocol_io)
twocol_test(opacity_files SOURCES opacity_files_test.cpp saved_text_test.cpp USES twocol_io)
twocol_test(checkpoint_fields SOURCES checkpoint_fields_test.cpp USES twocol_io)
