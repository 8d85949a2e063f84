# Releases 0.1 and 0.2 installed the adapters among the examples, where a host's build may name them.
set(examples_dir ${data_dir}/examples)

install(FILES adapters/mesa/twocol_mesa.f90 examples/mesa/work/src/run_star_extras.f90
        DESTINATION ${examples_dir}/mesa)
install(FILES adapters/yrec/twocol_yrec.f90 adapters/yrec/twocol_yrec_opacity.f90
        DESTINATION ${examples_dir}/yrec)

# The work folder is there to be copied, so it must hold no part of the adapter. Each such path is
# one line, which includes the source from beside twocol.mod, where any build already looks.
set(modules "" _alpha _boundary _cut _envelope _faces _hooks _matter _profile _surface _way)
list(TRANSFORM modules PREPEND twocol_mesa)
# Modules that those make files do not know come with the first that uses them.
set(before_twocol_mesa_surface twocol_mesa_layers)
set(before_twocol_mesa_envelope twocol_mesa_controls twocol_mesa_limits twocol_mesa_pulse
    twocol_mesa_overlap twocol_mesa_matching)
set(before_twocol_mesa_profile twocol_mesa_piston twocol_mesa_zones twocol_mesa_rsp)
foreach(module ${modules} mlt_24/twocol_mesa_mlt mlt_25/twocol_mesa_mlt)
  string(REGEX REPLACE "^mlt(_..)/(.*)\\.inc" "\\2\\1.inc" included ${module}.inc)
  cmake_path(GET module PARENT_PATH folder)
  file(CONFIGURE OUTPUT ${staging}/mesa/${module}.f90 CONTENT
       "include \"${included}\"  ! for make files written for twocol 0.2; ./mk does not use it\n")
  install(FILES ${staging}/mesa/${module}.f90 DESTINATION ${examples_dir}/mesa/work/src/${folder})
  set(text "")
  foreach(part ${before_${module}} ${module})
    set(path ${PROJECT_SOURCE_DIR}/adapters/mesa/${part}.f90)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} source)
    string(APPEND text "${source}")
  endforeach()
  file(CONFIGURE OUTPUT ${staging}/mesa/${included} CONTENT "@text@" @ONLY)
  install(FILES ${staging}/mesa/${included} TYPE INCLUDE)
endforeach()
