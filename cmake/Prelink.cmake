# A script (cmake -P) that joins OBJECTS into OUTPUT, in which only twocol_* stays global. A host
# that links it statically then never mixes its copies of Eigen, fmt or Kokkos templates with ours.
execute_process(COMMAND ${LINKER} -r -o ${OUTPUT} ${OBJECTS} COMMAND_ERROR_IS_FATAL ANY)

# The host's linker would drop a COMDAT group of ours for its own, local symbols and all. Not every
# linker can dissolve the groups itself: lld 14 has no --force-group-allocation.
execute_process(COMMAND ${OBJCOPY} --remove-section=.group ${OUTPUT} COMMAND_ERROR_IS_FATAL ANY)

# objcopy cannot make g++'s "unique" symbols local until they are weak.
execute_process(COMMAND ${NM} --portability ${OUTPUT} OUTPUT_VARIABLE symbols
                COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "[^ \n]+ u " unique "${symbols}")
list(TRANSFORM unique REPLACE "^(.+) u $" "--weaken-symbol=\\1")
execute_process(COMMAND ${OBJCOPY} ${unique} ${OUTPUT} COMMAND_ERROR_IS_FATAL ANY)

execute_process(COMMAND ${OBJCOPY} --wildcard --keep-global-symbol=twocol_* ${OUTPUT}
                COMMAND_ERROR_IS_FATAL ANY)
