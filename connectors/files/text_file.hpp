#pragma once

#include "connectors/base/text_file.hpp"
