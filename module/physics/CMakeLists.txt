twocol_layer(physics
  SOURCES
    blended_opacity.cpp
    formula_opacity.cpp
    opacity_composition.cpp
    saha_gas.cpp
    saha_metals.cpp
    saha_model.cpp
    tabulated_opacity.cpp
  USES twocol_numerics)
