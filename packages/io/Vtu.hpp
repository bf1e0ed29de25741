#pragma once

#include "io/output/Vtu.hpp"
