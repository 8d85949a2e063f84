ADAPTER_DIR := $(realpath $(shell pkg-config --variable=mesa_adapter twocol))
include $(or $(ADAPTER_DIR),$(error add twocol's lib/pkgconfig to PKG_CONFIG_PATH))/adapter.mk
