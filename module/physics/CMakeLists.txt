twocol_layer(physics
  SOURCES
    blended_opacity.cpp
    formula_opacity.cpp
    opacity_composition.cpp
    tabulated_opacity.cpp
  USES twocol_numerics)
