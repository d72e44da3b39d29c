// The project file, and the two formats that are imported.
#include "common/problem_codes.hpp"
#include "interchange/interchange.hpp"
#include "project/project_file.hpp"
#include "tests/fuzz/checks.hpp"
#include "tests/fuzz/samples.hpp"

namespace stile::fuzz {
namespace {

std::string run_project(std::string_view input) {
  Project project;
  try {
    project = parse_project(input, "input");
  } catch (const FileError& error) {
    return error.what();
  }
  check_saving(project);
  return check_building(std::move(project));
}

std::string run_import(std::string_view input) {
  Imported imported;
  try {
    imported = import_project(input, "input");
  } catch (const FileError& error) {
    return error.what();
  }
  check_saving(imported.project);
  export_project(imported.project);
  std::string outcome = check_building(std::move(imported.project));
  for (const Remark& remark : imported.remarks) outcome += "\n" + remark_line("input", remark);
  return outcome;
}

Seeds project_seeds() {
  Seeds seeds;
  for (const Project& part : sample_parts()) seeds.push_back(project_xml(part));
  return seeds;
}

Seeds plcopen_seeds() {
  Seeds seeds;
  for (const Project& part : sample_parts()) {
    if (!part.panel.children.empty()) continue;
    std::string xml = export_project(part).xml;
    if (seeds.size() % 8 == 0) seeds.push_back(xml);
    // Without Stile's own data, all must come from the standard form.
    seeds.push_back(xml.replace(xml.rfind("<addData>"), xml.size(), "</project>"));
  }
  return seeds;
}

Seeds iec_text_seeds() {
  Seeds seeds{
      R"(TYPE Mode : (Off, Slow); Share : INT (0..100); Pair : STRUCT A : ARRAY[1..2] OF INT; END_STRUCT; END_TYPE
FUNCTION Twice : INT
  VAR_INPUT V : INT; END_VAR
  LD V
  MUL 2
  ST Twice
END_FUNCTION
PROGRAM Main
  VAR Lamp AT %Q1.2 : BOOL; Free AT %I* : BOOL; N, Seconds : Share; Ok : BOOL; END_VAR
  N := ADD(EN := N > 1, IN1 := Twice(N), IN2 := 1, ENO => Ok);
  Seconds := TIME_TO_INT(T#2500ms);
END_PROGRAM
)",
      R"(PROGRAM Walk
  VAR RETAIN Steps : INT; END_VAR
  VAR_EXTERNAL Go : BOOL; END_VAR
  INITIAL_STEP Wait: END_STEP
  TRANSITION FROM Wait TO (Moving, Lit) := Go; END_TRANSITION
  STEP Moving: Count(N); END_STEP
  STEP Lit: Go(D, T#1s); END_STEP
  ACTION Count: Steps := Steps + 1; END_ACTION
  TRANSITION (PRIORITY := 1) FROM (Moving, Lit) TO Wait : LDN Go END_TRANSITION
END_PROGRAM
CONFIGURATION Config
  VAR_GLOBAL Go : BOOL := TRUE; END_VAR
  RESOURCE Res ON PLC
    TASK Fast(INTERVAL := T#20ms, PRIORITY := 0);
    PROGRAM First WITH Fast : Walk;
  END_RESOURCE
END_CONFIGURATION
)"};
  for (const Project& project : sample_projects()) {
    for (const Program& program : project.programs) {
      if (!program.is_logic() || !program.is_textual()) continue;
      std::string text = "FUNCTION_BLOCK Seed\nVAR\n";
      for (const Tag& tag : project_around({}, program.text).tags) text += tag.name + " : " + tag.type + ";\n";
      seeds.push_back(fmt::format("{}END_VAR\n{}\nEND_FUNCTION_BLOCK\n", text, program.text));
    }
  }
  return seeds;
}

}  // namespace

const Target project_target{"project", run_project, project_seeds};
const Target plcopen_target{"plcopen", run_import, plcopen_seeds};
const Target iec_text_target{"iec-text", run_import, iec_text_seeds};

}  // namespace stile::fuzz
