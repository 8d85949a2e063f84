# Built only on request: cmake --build build --target calibrate_opacity
add_executable(calibrate_opacity EXCLUDE_FROM_ALL calibrate_opacity.cpp)
target_link_libraries(calibrate_opacity PRIVATE twocol_io)
twocol_warnings(calibrate_opacity)
