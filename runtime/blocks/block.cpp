#include "runtime/blocks/block.hpp"

#include <utility>

#include "common/text.hpp"

namespace stile {

const Pin* Block::find_pin(std::string_view wanted) const {
  for (const Pin& pin : pins) {
    if (same_name(pin.name, wanted)) return &pin;
  }
  return nullptr;
}

const Pin* Block::power_pin(Role role) const {
  for (const Pin& pin : pins) {
    if (pin.need == Pin::Need::Power && pin.role == role) return &pin;
  }
  return nullptr;
}

Pin data_input(std::string name, std::string help) {
  return {std::move(name), Role::Input, Pin::Takes::Data, "", std::move(help)};
}

Pin data_output(std::string name, std::string help) {
  return {std::move(name), Role::Output, Pin::Takes::Data, "", std::move(help)};
}

Pin state_pin() { return {"state", Role::Input, Pin::Takes::State, "", "The instance tag that holds its state"}; }

Pin member(std::string name, Role role, Scalar type, std::size_t offset, Pin::Need need, std::string help) {
  return {std::move(name),
          role,
          Pin::Takes::Fixed,
          std::string(name_of(type)),
          std::move(help),
          need,
          static_cast<std::uint32_t>(offset)};
}

}  // namespace stile
