# For MESA 24.08.1 to 26.4.1. ./mk chooses between this and ../Makefile.
include adapter.mk

RUN_STAR_EXTRA_OBJS := $(notdir $(ADAPTER:%=%.o))
LOAD_EXTRAS := $(shell pkg-config --libs twocol-fortran) $(TWOCOL_RPATH)

include $(MESA_DIR)/star/work_standard_makefile
WORK_COMPILE += $(shell pkg-config --cflags twocol-fortran)

# These rules know nothing of modules, so the order of the objects must hold.
.NOTPARALLEL:

twocol_mesa_mlt.o: ../src/$(MLT)/twocol_mesa_mlt.f90
	$(WORK_COMPILE) $<

$(RUN_STAR_EXTRA_OBJS) run_star_extras.o: $(ADAPTER:%=../src/%.f90)
