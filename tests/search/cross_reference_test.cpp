#include "search/cross_reference.hpp"

#include <random>

#include "common/text.hpp"
#include "compiler/compiler.hpp"
#include "compiler/locked/locking.hpp"
#include "project/templates.hpp"
#include "search/memory_use.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

Lines uses(const Project& project, const std::string& name, TagOwner program = std::nullopt) {
  Lines lines;
  for (const Mention& each : uses_of(Document(project), program, name).mentions)
    lines.push_back(fmt::format("{}: {} {}", describe(each.place, project), name_of(each.access), each.path));
  return lines;
}

Lines unused(const Project& project) {
  Lines names;
  for (const Referenced& entry : cross_reference(Document(project))) {
    if (entry.is_unused()) names.push_back(entry.name);
  }
  return names;
}

}  // namespace

TEST(CrossReference, TellsReadsFromWritesInEveryLanguage) {
  const Project project =
      with(ladder({"NO(A) ADD(N, 1, N) OUT(A)", "NO(%I1) TON(T, PT:=T#1s, Q=>A)"}, {"A:BOOL", "N:INT", "T:TON"}), R"(
    <function-block name="Flip" language="st">VAR_IN_OUT Bit : BOOL; END_VAR Bit := NOT Bit;</function-block>
    <program name="Text" language="st">VAR F : Flip; END_VAR
IF A THEN N := 1; END_IF; (* A := 1 *)
F(Bit := A);
T(IN := A, Q => A);</program>
    <program name="List" language="il">LD A
S A</program>
    <program name="Cycle" language="sfc"><step name="S1" initial="true"><action target="A"/></step><transition from="S1" to="S1">NOT A</transition></program>
    <program name="Blocks" language="fbd"><value id="1">A</value><value id="2" from="1">A</value></program>)");
  EXPECT_THAT(
      uses(project, "a"),
      ElementsAre("Main, rung 1: read A", "Main, rung 1: write A", "Main, rung 2: write A", "Text, line 2: read A",
                  "Text, line 3: read, write A", "Text, line 4: read A", "Text, line 4: write A",
                  "List, line 1: read A", "List, line 2: write A", "Cycle, step S1: write A",
                  "Cycle, transition S1 to S1: read A", "Blocks, value A: read A", "Blocks, value A: write A"));
  EXPECT_THAT(uses(project, "T"), ElementsAre("Main, rung 2: read, write T", "Text, line 4: read, write T"));
  EXPECT_THAT(uses(project, "Flip"), ElementsAre("Text, line 1: named Flip"));
}

TEST(CrossReference, ReachesScreensAlarmsScriptsAndDevices) {
  const Project project = with(ladder({""}, {"Level:INT @%AI1", "Pump:BOOL"}), R"x(
    <connections><device name="Rack" host="127.0.0.1"><point name="Depth" address="30001" at="%AI1"/></device><mapping value="Pump" address="00001"/></connections>
    <test name="Tests">-- set("Pump", 1)
test("Pump", function() expect("Pump", "Level") end)</test>
    <panel>
      <faceplate name="Drive" parameters="Pump"><switch value="Pump"/></faceplate>
      <screen name="Home" number="1"><lamp value="Pump"/><use faceplate="Drive" Pump="Pump"/><button on-press='set("Pump", get("Level") > 1)'/></screen>
      <alarm name="High" value="Level" above="5"/><recipe name="Wet" values="Pump := TRUE;"/>
    </panel>)x");
  EXPECT_THAT(
      uses(project, "Pump"),
      ElementsAre("Tests, line 2: read Pump", "screen Home, lamp 1: read Pump", "screen Home, use 1: read, write Pump",
                  "screen Home, button 1: write Pump", "recipe Wet: write Pump", "mapping 1: read, write Pump"));
  EXPECT_THAT(uses(project, "Level"),
              ElementsAre("Tests, line 2: named Level", "screen Home, button 1: read Level", "alarm High: read Level",
                          "device Rack, point Depth: write Rack.Depth"));
}

TEST(CrossReference, FindsWhatSharesTheMemory) {
  const Project project = ladder({"MOV_DINT(1, %R9)", "MOV(Wide, Other)", "FILL(0, 20, %R1)", "NO(%R10.3) OUT(%Q1)",
                                  "MOV(%R11, %R8)", "NO(%I1) TON(%R9, PT:=T#1s)", "MOV(Table[1], %R40)"},
                                 {"Wide:DINT @%R10", "Other:DINT", "Table:ARRAY[1..8] OF INT @%R3"});
  EXPECT_THAT(uses(project, "%R10"),
              ElementsAre("Main, rung 1: write %R9", "Main, rung 2: read Wide", "Main, rung 3: write %R1",
                          "Main, rung 4: read %R10.3", "Main, rung 6: read, write %R9", "Main, rung 7: read Table[1]"));
  EXPECT_THAT(uses(project, "%R21"), IsEmpty());
  const std::vector<UsedArea> areas = memory_use(Document(project));
  const auto& registers =
      std::find_if(areas.begin(), areas.end(), [](const UsedArea& each) { return each.area == Area::R; })->items;
  EXPECT_EQ(registers.size(), 21U);
  EXPECT_THAT(registers.at(9).names, ElementsAre("Wide", "Table"));
  EXPECT_TRUE(registers.at(9).is_shared);
  EXPECT_FALSE(registers.at(10).is_shared);
  EXPECT_TRUE(registers.at(39).is_written && !registers.at(39).is_read);
}

TEST(CrossReference, KeepsAProgramsOwnTagApartFromTheGlobalOne) {
  const Project project = with(st("VAR N : INT; END_VAR N := 1;", {"N:INT", "Size:INT"}),
                               R"(<program name="Other" language="st">N := Main.N;</program>)");
  EXPECT_THAT(uses(project, "N"), ElementsAre("Other, line 1: write N"));
  EXPECT_THAT(uses(project, "N", 0), ElementsAre("Main, line 1: write N", "Other, line 1: read Main.N"));
  EXPECT_EQ(refusal([&] { uses(project, "Sise"); }),
            "'Sise' is not a tag, a step, a point, a block or an address of this project; did you mean 'Size'?");
}

TEST(CrossReference, ATagThatAnythingNeedsIsNotUnused) {
  Project project = with(ladder({"NO(Broken) [OUT("}, {"Broken:BOOL", "Idle:BOOL", "Length:INT =4", "Secret:BOOL",
                                                       "Row:ARRAY[1..Length] OF INT"}),
                         R"(<program name="Hidden" language="st">Secret := TRUE;</program>)");
  project.tags[2].constant = true;
  project.programs[0].rungs[0].disabled = true;
  project.programs[1] = locked(project, 1, "a long password");
  EXPECT_THAT(unused(project), ElementsAre("Idle", "Row"));
}

TEST(CrossReference, AgreesWithTheCompilerOnWhatEachTemplateNeeds) {
  for (const std::string& name : template_names()) {
    Project project = load_template(name);
    std::erase_if(project.programs, [](const Program& program) { return program.is_script(); });
    for (const Referenced& entry : cross_reference(Document(project))) {
      if (!entry.declared || !entry.declared->place.tag || entry.declared->place.program) continue;
      Project without = project;
      without.tags.erase(without.tags.begin() + *entry.declared->place.tag);
      const bool only_in_lua = std::all_of(entry.mentions.begin(), entry.mentions.end(),
                                           [](const Mention& each) { return each.by == "get" || each.by == "set"; });
      EXPECT_EQ(compile(without).succeeded(), only_in_lua) << name << ": " << entry.name;
    }
  }
}

TEST(CrossReference, HasAWriteForEveryTagThatChangesInARun) {
  std::mt19937 random(1);
  std::size_t changed = 0;
  for (const std::string& name : template_names()) {
    const Document document(load_template(name));
    Plc plc(document.project());
    std::map<std::string, std::string> first;
    for (const Tag& tag : document.project().tags) {
      if (scalar_named(tag.type) && !tag.address.starts_with("%I") && !tag.address.starts_with("%AI"))
        first[tag.name] = plc[tag.name];
    }
    for (int round = 0; round < 60; ++round) {
      for (int input = 1; input <= 8; ++input) plc.set(fmt::format("%I{}={}", input, random() % 2));
      plc.scan(40);
      std::erase_if(first, [&](const auto& entry) {
        if (plc[entry.first] == entry.second) return false;
        EXPECT_GT(uses_of(document, std::nullopt, entry.first).writes(), 0U) << name << ": " << entry.first;
        return ++changed > 0;
      });
    }
  }
  EXPECT_GT(changed, 40U);
}

}  // namespace stile::test
