#include "runtime/blocks/catalogue.hpp"

namespace stile {

std::vector<Block> program_flow_blocks() {
  using Form = Block::Form;
  const std::vector<Pin> label{input("name", Pin::Takes::Label, "The label's name")};
  return {
      {"ST",
       "Inline ST",
       "Runs ST statements while it has power. Integers wrap, as everywhere in ST.",
       Form::Statements,
       {input("code", Pin::Takes::Code, "The statements")}},
      {"LABEL", "Label", "Names its rung for JUMP and CALL. It comes first in the rung.", Form::Label, label},
      {"JUMP", "Jump", "With power, goes on at the label. The rungs that are skipped keep their coils as they were.",
       Form::Jump, label},
      {"CALL", "Call a subroutine",
       "With power, runs from the label to a RETURN and comes back. Calls nest 8 deep; a ninth faults the controller.",
       Form::Subroutine, label},
      {"RETURN", "Return",
       "With power, ends the subroutine, function or block. In a program, one with no CALL faults the controller.",
       Form::Return},
      {"END", "End", "With power, ends this run of the program. Put it in front of the first subroutine.", Form::End},
  };
}

}  // namespace stile
