MAKE_DIR := $(MESA_DIR)/make
