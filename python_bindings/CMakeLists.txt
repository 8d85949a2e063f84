# The folder examples/plotting, in the build tree and when installed: the package, and beside it
# the plots under the bare names that `twocol plot` and scripts written for release 0.1 use.
set(built ${PROJECT_BINARY_DIR}/examples/plotting)
if(IS_SYMLINK ${built})  # as in a folder that release 0.1 configured
  file(REMOVE ${built})
endif()

foreach(module convection_plots grid_plot labels model_file plot pulsation_plots style)
  configure_file(alias.py.in ${built}/${module}.py @ONLY)
  list(APPEND aliases ${built}/${module}.py)
endforeach()
configure_file(subcommand.py ${built}/subcommand.py COPYONLY)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/twocol ${built}/twocol SYMBOLIC)

# Tells the package in `folder` where the library is.
function(twocol_point_to_library file folder library_folder)
  file(RELATIVE_PATH path ${folder} ${library_folder})
  file(GENERATE OUTPUT ${file} CONTENT "${path}/$<TARGET_SONAME_FILE_NAME:twocol>\n")
endfunction()
twocol_point_to_library(${built}/library_path.txt ${built} ${PROJECT_BINARY_DIR}/capi)

if(TWOCOL_INSTALL)
  set(installed ${CMAKE_INSTALL_DATADIR}/twocol/examples/plotting)
  set(pointer ${PROJECT_BINARY_DIR}/to_install/library_path.txt)
  twocol_point_to_library(${pointer} ${CMAKE_INSTALL_FULL_DATADIR}/twocol/examples/plotting
                          ${CMAKE_INSTALL_FULL_LIBDIR})
  install(FILES ${aliases} subcommand.py ${pointer} DESTINATION ${installed})
  install(DIRECTORY twocol DESTINATION ${installed} PATTERN __pycache__ EXCLUDE)
endif()
