# What both of MESA's make systems need to know of the adapter, for the MESA in MESA_DIR.
ifeq ($(MESA_DIR),)
  $(error MESA_DIR is not set)
endif
ifneq ($(shell pkg-config --exists twocol-fortran && echo found),found)
  $(error twocol was installed without its Fortran module: build it with MESA's gfortran)
endif

# other_mlt_results gained the argument dV in 25.12.1.
MLT := $(if $(shell grep -ls 'rho, dV,' $(MESA_DIR)/star_data/public/*.inc),mlt_25,mlt_24)

# Each source comes after those that it uses.
ADAPTER_MODULES := twocol_mesa_matter twocol_mesa_way twocol_mesa_hooks \
  twocol_mesa_boundary twocol_mesa_cut twocol_mesa_layers twocol_mesa_surface \
  twocol_mesa_controls twocol_mesa_limits twocol_mesa_pulse twocol_mesa_overlap \
  twocol_mesa_matching twocol_mesa_envelope twocol_mesa_overflow twocol_mesa_alpha \
  twocol_mesa_piston twocol_mesa_zones twocol_mesa_rsp \
  twocol_mesa twocol_mesa_faces $(MLT)/twocol_mesa_mlt twocol_mesa_profile
ADAPTER_SOURCES := $(ADAPTER_MODULES:%=$(ADAPTER_DIR)/%.f90)

# For make files written for twocol 0.2. The sources at their former paths hold the later modules.
ADAPTER := twocol_mesa_matter twocol_mesa_way twocol_mesa_hooks \
  twocol_mesa_boundary twocol_mesa_cut twocol_mesa_surface twocol_mesa_envelope twocol_mesa_alpha \
  twocol_mesa twocol_mesa_faces $(MLT)/twocol_mesa_mlt twocol_mesa_profile

TWOCOL_LIBDIR := $(realpath $(shell pkg-config --variable=libdir twocol))
TWOCOL_RPATH := -Wl,-rpath,$(TWOCOL_LIBDIR)

# An installed file keeps the date of its source, which may be older than the last build. So an
# upgrade is told by checksums: this recipe rewrites its target only when one of them has changed.
TWOCOL_CHECKSUMS = cksum $(ADAPTER_DIR)/*.mk $(ADAPTER_SOURCES) $(TWOCOL_LIBDIR)/libtwocol_fortran.a
TWOCOL_NOTE_UPGRADE = @$(TWOCOL_CHECKSUMS) | cmp -s - $@ || $(TWOCOL_CHECKSUMS) > $@
