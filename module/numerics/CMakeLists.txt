add_library(twocol_numerics INTERFACE)
target_include_directories(twocol_numerics INTERFACE ${PROJECT_SOURCE_DIR}/module)
target_link_libraries(twocol_numerics INTERFACE Eigen3::Eigen fmt::fmt)
