#pragma once

namespace meristem {

enum class Towards { tips, base };

}  // namespace meristem
