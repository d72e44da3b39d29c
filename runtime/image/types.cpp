#include "runtime/image/types.hpp"

#include "common/text.hpp"

namespace stile {

const Field* Type::find_field(std::string_view wanted) const {
  for (const Field& field : fields) {
    if (same_name(field.name, wanted)) return &field;
  }
  return nullptr;
}

TypeTable scalar_types() {
  TypeTable types;
  for (std::size_t index = 0; index < scalar_count; ++index) {
    const auto scalar = static_cast<Scalar>(index);
    types.push_back({Type::Kind::Scalar, std::string(name_of(scalar)), size_of(scalar), scalar});
  }
  return types;
}

}  // namespace stile
