#include <algorithm>

#include "compiler/compiler.hpp"
#include "compiler/declare/project_declarer.hpp"

namespace stile {
namespace {

constexpr std::size_t max_surveyed = 200'000;

}  // namespace

std::vector<std::vector<std::string>> ProjectDeclarer::survey_instances(const Image& image) {
  std::vector<std::vector<std::string>> instances(project_.programs.size());
  std::vector<Symbol> waiting;
  std::copy_if(image.symbols.rbegin(), image.symbols.rend(), std::back_inserter(waiting),
               [&](const Symbol& symbol) { return storage_.holds_instance(symbol.type); });
  for (std::size_t surveyed = 0; !waiting.empty(); ++surveyed) {
    const Symbol owner = std::move(waiting.back());
    waiting.pop_back();
    const Type& type = storage_.type(owner.type);
    if (storage_.built_in_block_of(type.kind == Type::Kind::Array ? type.element : owner.type)) continue;
    const auto part = [&](const std::string& suffix, TypeId id, std::uint32_t offset) {
      return Symbol{owner.name + suffix, id, storage_.type(id).at(owner.location.offset + offset), owner.retained};
    };
    const std::uint64_t elements = type.kind == Type::Kind::Array ? type.size / storage_.type(type.element).size : 0;
    if (surveyed + waiting.size() + elements > max_surveyed) {
      reporter_.add(
          {Code::TooLarge, fmt::format("the project has more than {} instances of its own blocks", max_surveyed)});
      break;
    }
    for (std::uint64_t index = elements; index-- > 0;) {
      waiting.push_back(part(type.subscript(index), type.element,
                             static_cast<std::uint32_t>(index) * storage_.type(type.element).size));
    }
    const Callable* callable = declarations_.callable_of(owner.type);
    const DeclaredUnit* unit = callable ? &units_[callable->unit] : nullptr;
    if (unit && instances[unit->program].size() < max_listed_instances) instances[unit->program].push_back(owner.name);
    for (std::size_t index = type.fields.size(); index-- > 0;) {
      const Field& field = type.fields[index];
      Symbol member = part("." + field.name, field.type, field.offset);
      const auto retains = [&](const OwnTag& own) { return own.tag.retain && own.tag.name == field.name; };
      if (unit && !owner.retained && std::any_of(unit->tags.begin(), unit->tags.end(), retains)) {
        member.retained = true;
        storage_.add_symbol(member);
      }
      if (field.role != Role::InOut && storage_.holds_instance(field.type)) waiting.push_back(std::move(member));
    }
  }
  return instances;
}

}  // namespace stile
