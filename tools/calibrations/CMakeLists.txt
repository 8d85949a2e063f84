# Built only on request, as in: cmake --build build --target calibrate_opacity
add_executable(calibrate_opacity EXCLUDE_FROM_ALL calibrate_opacity.cpp)
target_link_libraries(calibrate_opacity PRIVATE twocol_io)
twocol_warnings(calibrate_opacity)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
find_package(Threads REQUIRED)
add_executable(calibrate_closures EXCLUDE_FROM_ALL
               calibrate_closures.cpp closure_report.cpp reference_stars.cpp)
target_link_libraries(calibrate_closures PRIVATE twocol_analysis twocol_text Threads::Threads)
twocol_warnings(calibrate_closures)
twocol_unity(calibrate_closures)
twocol_cold(calibrate_closures)

find_package(nlohmann_json 3 REQUIRED)
add_executable(star_response EXCLUDE_FROM_ALL star_response.cpp)
target_link_libraries(star_response PRIVATE twocol_studies nlohmann_json::nlohmann_json)
twocol_warnings(star_response)
twocol_cold(star_response)
