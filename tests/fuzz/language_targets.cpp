// Rung text, Structured Text and IL, through the compiler.
#include <fmt/core.h>

#include "common/encoding.hpp"
#include "common/text.hpp"
#include "runtime/blocks/catalogue.hpp"
#include "tests/fuzz/checks.hpp"
#include "tests/fuzz/samples.hpp"

namespace stile::fuzz {
namespace {

constexpr const char* not_text = "no file or editor gives text that is not UTF-8";

std::string run_rung(std::string_view input) {
  const Logic logic(input);
  if (logic.error()) {
    require(logic.error()->offset <= input.size(), "an error lies within the text");
    return logic.error()->message;
  }
  const Logic rewritten(logic.series());
  require(!rewritten.error() && rewritten.series() == logic.series(), "a rung is the same once it has been written out",
          rewritten.text());
  return is_utf8(input) ? check_building(project_around({.name = "Fuzzed", .rungs = {{logic}}}, input)) : not_text;
}

std::string run_text(std::string_view language, std::string_view input) {
  if (!is_utf8(input)) return not_text;
  return check_building(
      project_around({.name = "Fuzzed", .language = std::string(language), .text = std::string(input)}, input));
}

/// "%R1, %R11, %R21" for three pins.
std::string registers_for(const Block& block) {
  std::vector<std::string> operands;
  while (operands.size() < block.pins.size()) operands.push_back(fmt::format("%R{}", operands.size() * 10 + 1));
  return join(operands, ", ");
}

std::string st_call_of(const Block& function) {
  std::string header = "VAR";
  std::vector<std::string> operands;
  for (const Pin& pin : function.pins) {
    const std::string type = pin.takes == Pin::Takes::Fixed  ? pin.type
                             : pin.takes == Pin::Takes::Text ? "STRING"
                             : pin.is_range()                ? "ARRAY[0..9] OF INT"
                             : pin.takes == Pin::Takes::Data && !includes(function.types, Scalar::Int) ? "REAL"
                                                                                                       : "INT";
    header += fmt::format(" {} : {};", operands.emplace_back(fmt::format("v{}", operands.size())), type);
  }
  std::string result;
  if (function.result_pin()) {
    result = operands.back() + " := ";
    operands.pop_back();
  }
  return fmt::format("{} END_VAR\n{}{}({});\n", header, result, function.name, join(operands, ", "));
}

Seeds rung_seeds() {
  Seeds seeds;
  for (const Project& project : sample_projects()) {
    for (const Program& program : project.programs) {
      for (const Rung& rung : program.rungs) seeds.push_back(rung.logic.text());
    }
  }
  for (const Block& block : catalogue()) seeds.push_back(fmt::format("{}({})", block.name, registers_for(block)));
  return seeds;
}

void add_sample_texts(Seeds& seeds, std::string_view language) {
  for (const Project& project : sample_projects()) {
    for (const Program& program : project.programs) {
      if (program.is_logic() && program.language == language) seeds.push_back(program.text);
    }
  }
}

Seeds st_seeds() {
  Seeds seeds{
      "VAR i : DINT; a : ARRAY[-1..3, 0..1] OF LREAL := [2(1.5E3), 0.0]; END_VAR\n"
      "FOR i := 3 TO -1 BY -1 DO\na[i, 1] := a[i, 0] ** 2 / i;\nIF i MOD 2 = 0 THEN CONTINUE; ELSIF i < 0 THEN EXIT; "
      "END_IF;\nEND_FOR;\n",
      "VAR n : LINT := 16#7F; w : LWORD; END_VAR\nVAR CONSTANT k : INT := 2 * 3; END_VAR\nREPEAT n := n - k; w.3 := "
      "NOT "
      "w.4;\nCASE n OF 1, 3..5: RETURN; k: w := SHL(w, 2) XOR 2#101; ELSE ; END_CASE;\nUNTIL n < 0 END_REPEAT;\n",
      "VAR s : STRING[8] := 'a$Nb'; w : WSTRING; t : TIME; d : DT := DT#2030-01-31-12:00:00; END_VAR\n"
      "WHILE LEN(s) < 6 DO s := CONCAT(s, 'x'); END_WHILE;\nw := \"$0041\"; t := T#1h2.5s * 2; d := d + t; (* c *) // "
      "d\n"};
  add_sample_texts(seeds, st_language);
  for (const Block& block : catalogue()) {
    if (block.form == Block::Form::Instance)
      seeds.push_back(fmt::format("VAR b : {}; END_VAR\nb({} := 1);\n", block.name, block.pins.at(0).name));
    if (block.form == Block::Form::Function) seeds.push_back(st_call_of(block));
  }
  return seeds;
}

Seeds il_seeds() {
  const std::string header = "VAR a, b : BOOL; n : INT; r : REAL; t : ARRAY[1..3] OF INT; d : TON; l : RS; END_VAR\n";
  Seeds seeds{
      header + "LD a\nANDN( b\nOR %I1\n)\nSTN b\nLD 2\nADD n\nMUL(\nLD n\nSUB -1\n)\nST t[2] (* c *)\nGT 10\nS b\n",
      header + "LD a\nJMPC Zero\nLD n\nDIV 1\nJMP Done\nZero: LD 0\nDone: ST n\nLT 100\nRETCN\nLD n\nJMP Done\n",
      header + "LD 4\nLIMIT n, 9\nINT_TO_REAL\nSQRT\nST r\nMAX(\nIN1 := n,\nIN2 := 7\n)\nST n\n",
      header + "LD a\nCALC d(IN := TRUE, PT := T#10ms)\nLD d.Q\nS l\nLD b\nNOT\nR1 l\nLD l.Q1\nXOR a\nR a\n"};
  add_sample_texts(seeds, il_language);
  return seeds;
}

}  // namespace

const Target rung_target{"rung", run_rung, rung_seeds};
const Target st_target{"st", [](std::string_view input) { return run_text(st_language, input); }, st_seeds};
const Target il_target{"il", [](std::string_view input) { return run_text(il_language, input); }, il_seeds};

}  // namespace stile::fuzz
