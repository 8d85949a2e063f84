// Written by tools/calibrations/calibrate_closures.cpp.
{"cell_size", 3.59},
{"cell_size_slope", 0.13},
{"updraft_fraction", 0.626},
{"blanketing", 0.186},
{"eddy_viscosity", 0.119},
{"eddy_conduction", 0.117},
