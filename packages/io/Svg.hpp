#pragma once

#include "io/output/Svg.hpp"
