#pragma once

#include "io/text/Scanner.hpp"
