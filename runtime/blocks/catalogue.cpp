#include "runtime/blocks/catalogue.hpp"

#include <unordered_map>

#include "common/text.hpp"

namespace stile {

const std::vector<Block>& catalogue() {
  static const std::vector<Block> blocks = [] {
    std::vector<Block> all;
    const auto add = [&](std::string_view family, std::vector<Block> members) {
      for (Block& block : members) {
        block.family = family;
        all.push_back(std::move(block));
      }
    };
    add("Contacts", contact_blocks());
    add("Coils", coil_blocks());
    add("Timers", timer_blocks());
    add("Counters", counter_blocks());
    add("Compare", compare_blocks());
    add("Maths", maths_blocks());
    add("Move", move_blocks());
    return all;
  }();
  return blocks;
}

const Block* find_block(std::string_view name) {
  static const auto index = [] {
    std::unordered_map<std::string, const Block*> by_name;
    for (const Block& block : catalogue()) by_name.emplace(fold_case(block.name), &block);
    return by_name;
  }();
  const auto found = index.find(fold_case(name));
  return found == index.end() ? nullptr : found->second;
}

BlockUse find_block_use(std::string_view name) {
  if (const Block* block = find_block(name)) return {block};
  for (std::size_t cut = name.find('_'); cut != std::string_view::npos; cut = name.find('_', cut + 1)) {
    const std::optional<Scalar> suffix = scalar_named(name.substr(cut + 1));
    const Block* block = suffix ? find_block(name.substr(0, cut)) : nullptr;
    if (block && block->types != 0) return {block, suffix};
  }
  return {};
}

}  // namespace stile
