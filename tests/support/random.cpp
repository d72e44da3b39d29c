#include "tests/support/random.hpp"

namespace stile::test {

std::string Random::awkward_text() {
  std::string text;
  for (std::size_t count = below(6); count > 0; --count) {
    text += pick({"a",  "Motor", " ",   "  ",   "\n",   "\t", "\r", "<", ">", "&",   "&amp;",
                  "\"", "'",     "]]>", "<!--", "żółć", "泵", "😀", "(", "|", "\x01"});
  }
  return text;
}

Element Random::element() {
  if (one_in(12))
    return {pick({"ST", "CALC", "CALC_REAL"}),
            {{pick({"x := MAX(a, b)", "a := 1; // why\nb := 2;", "y := 1 // last"})}}};
  Element made{pick({"NO", "NC", "RISE", "OUT", "SET", "TON", "CTU", "ADD", "MOV_DINT", "GT", "Unknown"})};
  for (std::size_t count = below(4); count > 0; --count) {
    Argument argument{pick({"A", "Timer", "%I1", "%R2.3", "T#5s", "(a + b) * 2", "F(1, 2)", "[1, 2]", "'a, ) $' |'",
                            "a (* ) , *) + 1", "Żuraw"})};
    if (one_in(4))
      argument = {argument.text, one_in(2) ? Argument::Binding::Input : Argument::Binding::Output,
                  pick({"PT", "ET", "Q"})};
    made.arguments.push_back(argument);
  }
  return made;
}

Series Random::series(int depth) {
  Series parts(below(4));
  for (Part& part : parts) {
    if (depth == 0 || !one_in(3)) {
      part.element = element();
      continue;
    }
    for (std::size_t count = 1 + below(3); count > 0; --count) part.legs.push_back(series(depth - 1));
  }
  return parts;
}

Project Random::project() {
  Project made{{awkward_text(), pick({"soft-plc", "", "other"}), awkward_text()}};
  made.tags.push_back({"Timer", "TON"});
  made.tags.push_back({"A"});
  for (std::size_t count = below(4); count > 0; --count) {
    made.tags.push_back({awkward_text(), awkward_text(), awkward_text(), awkward_text(), awkward_text(), one_in(2)});
  }
  for (std::size_t programs = 1 + below(2); programs > 0; --programs) {
    Program& program = made.programs.emplace_back(Program{.name = awkward_text(), .comment = awkward_text()});
    for (std::size_t count = below(6); count > 0; --count) {
      program.rungs.push_back({one_in(6) ? Logic(awkward_text()) : Logic(series()), awkward_text(), one_in(5)});
    }
  }
  if (one_in(3)) made.programs.push_back({.name = "Text", .language = "st", .text = awkward_text()});
  return made;
}

std::string Random::damaged(std::string bytes) {
  for (std::size_t count = 1 + below(3); count > 0 && !bytes.empty(); --count) {
    const std::size_t at = below(bytes.size()), kind = below(6);
    if (kind == 0) bytes.erase(at, 1 + below(8));
    if (kind == 1) bytes.insert(at, bytes.substr(below(bytes.size()), 1 + below(12)));
    if (kind > 1) bytes[at] = kind == 2 ? static_cast<char>(below(256)) : bytes[below(bytes.size())];
  }
  return bytes;
}

}  // namespace stile::test
