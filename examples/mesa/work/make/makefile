# For MESA 24.08.1 to 26.4.1. ./mk chooses between this and ../Makefile.
include adapter.mk
include $(ADAPTER_DIR)/standard_makefile.mk
