twocol_layer(physics
  SOURCES saha_gas.cpp saha_model.cpp
    blended_opacity.cpp
    formula_opacity.cpp
    opacity_composition.cpp
    tabulated_opacity.cpp
  USES twocol_numerics)
