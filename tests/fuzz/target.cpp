#include "tests/fuzz/target.hpp"

#include <array>

namespace stile::fuzz {

std::span<const Target* const> targets() {
  static constexpr std::array all{&rung_target,      &st_target,   &il_target,       &project_target, &plcopen_target,
                                  &iec_text_target,  &csv_target,  &image_target,    &link_target,    &modbus_target,
                                  &recording_target, &node_target, &retained_target, &locked_target};
  return all;
}

const Target* find_target(std::string_view name) {
  for (const Target* target : targets()) {
    if (target->name == name) return target;
  }
  return nullptr;
}

}  // namespace stile::fuzz
