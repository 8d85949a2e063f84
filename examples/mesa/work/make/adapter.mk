# The adapter's sources under src/, each after those that it uses, for the MESA in MESA_DIR.
ifeq ($(MESA_DIR),)
  $(error MESA_DIR is not set)
endif
ifneq ($(shell pkg-config --exists twocol-fortran && echo found),found)
  $(error twocol is not found: add its lib/pkgconfig to PKG_CONFIG_PATH)
endif

# other_mlt_results gained the argument dV in 25.12.1.
MLT := $(if $(shell grep -ls 'rho, dV,' $(MESA_DIR)/star_data/public/*.inc),mlt_25,mlt_24)

ADAPTER := twocol_mesa_matter twocol_mesa_way twocol_mesa_hooks \
  twocol_mesa_boundary twocol_mesa_cut twocol_mesa_surface twocol_mesa_envelope \
  twocol_mesa_alpha \
  twocol_mesa twocol_mesa_faces $(MLT)/twocol_mesa_mlt twocol_mesa_profile

TWOCOL_RPATH := -Wl,-rpath,$(shell pkg-config --variable=libdir twocol)
