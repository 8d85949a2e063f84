# Builds ./star through make/work.mk of a MESA after 26.4.1. SRCS has the work folder's sources.
include $(MESA_DIR)/make/defaults-module.mk

MODULE_NAME := star
SRCS += $(ADAPTER_SOURCES) $(MESA_DIR)/star/job/run_star.f90
EXTERNAL_DEPENDS_ON += twocol-fortran

include $(MAKE_DIR)/work.mk
LIB_DEP_ARGS += $(TWOCOL_RPATH)

star: $(OBJ_OUT)
	cp $< $@

# MESA keeps the order of the modules in `depend`, and dates each module file by an `.anc`.
$(BUILD_DIR_MODULE)/depend $(OBJS) $(OBJS:=.anc): $(BUILD_DIR_MODULE)/twocol.checksums

$(BUILD_DIR_MODULE)/twocol.checksums: always | $(BUILD_DIR_MODULE)/.
	$(TWOCOL_NOTE_UPGRADE)

always:
