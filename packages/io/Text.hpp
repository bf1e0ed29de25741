#pragma once

#include "io/text/Text.hpp"
