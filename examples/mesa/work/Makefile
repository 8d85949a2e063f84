# For a MESA after 26.4.1. ./mk chooses between this and make/makefile.
include make/adapter.mk
include $(MESA_DIR)/make/defaults-module.mk

MODULE_NAME := star
SRCS := $(ADAPTER:%=src/%.f90) src/run_star_extras.f90 src/run.f90 $(MESA_DIR)/star/job/run_star.f90
EXTERNAL_DEPENDS_ON += twocol-fortran

include $(MAKE_DIR)/work.mk
LIB_DEP_ARGS += $(TWOCOL_RPATH)

star: $(OBJ_OUT)
	cp $< $@
