# For a MESA after 26.4.1. ./mk chooses between this and make/makefile.
SRCS := src/run_star_extras.f90 src/run.f90
include make/adapter.mk
include $(ADAPTER_DIR)/work.mk
