#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/blocks/block.hpp"

namespace stile {

/// Every built-in instruction, family by family.
const std::vector<Block>& catalogue();

const Block* find_block(std::string_view name);

/// An instruction as a rung names it, perhaps with a type suffix as in `ADD_DINT`.
struct BlockUse {
  const Block* block = nullptr;
  std::optional<Scalar> suffix;
};
BlockUse find_block_use(std::string_view name);

// Each family is declared in a file of its own.
std::vector<Block> contact_blocks();
std::vector<Block> coil_blocks();
std::vector<Block> timer_blocks();
std::vector<Block> counter_blocks();
std::vector<Block> compare_blocks();
std::vector<Block> maths_blocks();
std::vector<Block> move_blocks();

}  // namespace stile
