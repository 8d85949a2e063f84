# What a work folder's Makefile may rely on, in a MESA after 26.4.1. MESA finds the order of the
# modules for itself. Here the sources keep theirs, but for those that call the adapter.
BUILD_DIR_MODULE := build
OBJ_OUT := build/$(MODULE_NAME)
LIB_DEP_ARGS := $(wildcard $(MESA_DIR)/*.o) $(shell pkg-config --libs $(EXTERNAL_DEPENDS_ON))
callers := %/run_star_extras.f90 %/run_star.f90 %/run.f90
ordered := $(filter-out $(callers),$(SRCS)) $(foreach one,$(callers),$(filter $(one),$(SRCS)))
OBJS := $(ordered:%.f90=build/%.o)

.NOTPARALLEL:

$(OBJ_OUT): $(OBJS)
	$(MOCK_FC) $(OBJS) $(LIB_DEP_ARGS) -o $@

$(OBJS): build/%.o: %.f90
	@mkdir -p $(@D)
	$(MOCK_FC) -I$(MESA_DIR) $(shell pkg-config --cflags $(EXTERNAL_DEPENDS_ON)) -Jbuild -c $< -o $@

build/.:
	mkdir -p build
