# What pip puts in the package's folder `native`. A wheel cannot hold symbolic links.
install(PROGRAMS $<TARGET_FILE:twocol> DESTINATION lib RENAME $<TARGET_SONAME_FILE_NAME:twocol>
        COMPONENT wheel)
install(TARGETS twocol_command DESTINATION bin COMPONENT wheel)
install(FILES ${PROJECT_BINARY_DIR}/examples/plotting/plot.py
              ${PROJECT_BINARY_DIR}/examples/plotting/subcommand.py
        DESTINATION examples/plotting COMPONENT wheel)
