#pragma once

#include "solve/Columns.hpp"
