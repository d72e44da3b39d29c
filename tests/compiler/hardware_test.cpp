#include "common/installation.hpp"
#include "compiler/hardware/configuration.hpp"
#include "project/project_file.hpp"
#include "tests/support/plc.hpp"

namespace stile::test {
namespace {

Project on(const std::string& model, Project project) {
  project.settings.target = model;
  return project;
}

}  // namespace

TEST(Profiles, GiveEachModelItsRegistersAndKeys) {
  EXPECT_THAT(hardware_catalogue().faults, IsEmpty());
  for (const auto& [model, registers, keys] : std::vector<std::tuple<std::string, int, int>>{{"MiniOCS", 2048, 10},
                                                                                             {"OCS100", 2048, 10},
                                                                                             {"OCS200", 2048, 10},
                                                                                             {"OCS250", 2048, 12},
                                                                                             {"RCS210", 2048, 0},
                                                                                             {"XLe", 9999, 10},
                                                                                             {"XLt", 9999, 10},
                                                                                             {"XL4e", 50000, 10},
                                                                                             {"XL6e", 9999, 10},
                                                                                             {"XL7e", 50000, 10},
                                                                                             {"XL10e", 50000, 10}}) {
    const auto problems = [&](int last_register, int last_key) {
      return problems_of(
          on(model, ladder({fmt::format("{} MOV(1, %R{})", last_key > 0 ? fmt::format("NO(%K{})", last_key) : "",
                                        last_register)})));
    };
    EXPECT_THAT(problems(registers, keys), IsEmpty()) << model;
    EXPECT_THAT(problems(registers + 1, keys + 1),
                ElementsAre(AllOf(StartsWith("E109"), HasSubstr(model)), StartsWith("E10")))
        << model;
  }
}

TEST(Profiles, ChangingTheModelListsWhatNoLongerFits) {
  Project project = ladder(Lines(6000, "NO(%I1) SET(%Q1)"), {"Far:DINT @%R2048"});
  project.programs[0].rungs[0].logic = Logic("MOV(1, %R3000)");
  EXPECT_THAT(problems_of(project), IsEmpty());
  EXPECT_THAT(
      problems_of(on("OCS100", project)),
      ElementsAre(HasSubstr("the OCS100 holds 64 kB"), StartsWith("E109 tag Far"), StartsWith("E109 Main, rung 1")));
  EXPECT_THAT(problems_of(on("XL99", st(""))), ElementsAre(HasSubstr("choose from soft-plc")));
}

TEST(Profiles, AModelIsOnlyADataFile) {
  const Scratch scratch;
  scratch.write("tiny.json", R"({"format": 1, "model": "Tiny", "maker": "Us", "number": 900, "display": "none",
                                 "logic_bytes": 1000, "memory": {"%R": 8}})");
  scratch.write("broken.json", "{");
  const auto check = [&](const std::string& model) {
    return run({"env", "STILE_PROFILES=" + scratch / "", sibling_program("stile").string(), "check",
                scratch.write("p.stile", project_xml(on(model, ladder({"MOV(1, %R9)"}))))})
        .err;
  };
  EXPECT_THAT(check("Tiny"), HasSubstr("%R9 is past the end of its area, %R8 on the Tiny"));
  EXPECT_THAT(check("Other"), HasSubstr("broken.json"));
}

TEST(Modules, AreCheckedAgainstEachOtherAndTheLogic) {
  EXPECT_THAT(problems_of(with(ladder({"NO(%I8) NO(%I9) OUT(%T1)"}), R"(
      <module type="DI8" at="%I1"/><module type="DI8" at="%I8"/><module type="DO8" at="%I20"/>
      <module type="AI4" at="%AI510"/><module type="AI4" at="%AI1" range="loud"/><module type="Toaster" at="%Q1"/>)")),
              ElementsAre(HasSubstr("overlaps the DI8"), HasSubstr("needs an address in %Q"),
                          StartsWith("E109 I/O module 4"), HasSubstr("no range 'loud'"),
                          HasSubstr("no module 'Toaster'"), "W513 Main, rung 1: %I9 is on no I/O module"));
}

TEST(Modules, NormaliseTheirSignals) {
  const auto counts = [](const std::string& module, const std::string& range, double signal) {
    return place_module({module, "%AI1", range}).ranges.at(0)->counts(signal);
  };
  EXPECT_EQ(counts("AI4", "-10..10V", 4.23), 13536);
  EXPECT_EQ(counts("AI4", "-5..5V", 4.23), 27072);
  EXPECT_EQ(counts("AI4", "0..20mA", 20), 32000);
  EXPECT_EQ(counts("AI4", "0..10V", 99), 32767);
  EXPECT_EQ(counts("TC4", "0.5C", 100), 200);
  EXPECT_EQ(counts("RTD4", "0.05C", 100), 2000);
}

}  // namespace stile::test
