twocol_layer(physics
  SOURCES
    blended_opacity.cpp
    formula_opacity.cpp
    opacity_composition.cpp
    opacity_law.cpp
    saha_gas.cpp
    saha_metals.cpp
    saha_model.cpp
    tabulated_gas.cpp
    tabulated_opacity.cpp
  USES twocol_numerics)
target_include_directories(twocol_physics PRIVATE ${PROJECT_SOURCE_DIR}/data)
