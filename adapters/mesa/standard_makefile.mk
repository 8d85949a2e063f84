# Builds ../star through star/work_standard_makefile of MESA 24.08.1 to 26.4.1.
# RUN_STAR_EXTRA_OBJS has the objects of any further sources in ../src.
ADAPTER_OBJS := $(notdir $(ADAPTER_MODULES:%=%.o))
RUN_STAR_EXTRA_OBJS := $(ADAPTER_OBJS) $(RUN_STAR_EXTRA_OBJS)
LOAD_EXTRAS += $(shell pkg-config --libs twocol-fortran) $(TWOCOL_RPATH)

include $(MESA_DIR)/star/work_standard_makefile
WORK_COMPILE += $(shell pkg-config --cflags twocol-fortran)

# These rules know nothing of modules, so the order of the objects must hold.
.NOTPARALLEL:

$(ADAPTER_OBJS): %.o:
	$(WORK_COMPILE) $(filter %/$*.f90,$(ADAPTER_SOURCES))

$(OBJS): twocol.checksums

twocol.checksums: always
	$(TWOCOL_NOTE_UPGRADE)

always:
