#pragma once
#include <cstdlib>
#include <fmt/core.h>
#define KNOB(n,d) ([]{static const double v = getenv(n)?atof(getenv(n)):(d); return v;}())
