#include "runtime/blocks/catalogue.hpp"

namespace stile {

std::vector<Block> move_blocks() {
  return {
      {.name = "MOV",
       .title = "Move",
       .help = "Copies IN to Q. Between addresses with no type suffix it copies 16 bits, and a constant may be from "
               "-32768 to 65535.",
       .pins = {data_input("IN", "The value to copy"), data_output("Q", "Where it goes")},
       .types = any_scalar},
  };
}

}  // namespace stile
