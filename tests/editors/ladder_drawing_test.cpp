#include "editors/ladder/program_drawing.hpp"
#include "editors/ladder/rung_layout.hpp"
#include "project/templates.hpp"
#include "tests/support/drawings.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/random.hpp"

namespace stile::test {
namespace {

void expect_legible(const Project& project) {
  const Document document(project);
  for (std::size_t index = 0; index < project.programs.size(); ++index) {
    if (!project.programs[index].is_ladder()) continue;
    ASSERT_EQ(fault_in_text(draw_ladder_program(Names(document, index), project.programs[index])), "");
  }
}

}  // namespace

TEST(LadderDrawing, NoTextOverlapsOrIsCutWithoutATip) {
  for (const std::string& name : template_names()) expect_legible(load_template(name));
  for (unsigned seed = 0; seed < cases(60); ++seed) expect_legible(Random(seed).project());
  const std::string long_name(150, 'W');
  Project project =
      ladder({"NO(" + long_name + ") ADD(" + long_name + ", 1, " + long_name + ")"}, {long_name + ":BOOL @%I1"});
  project.tags[0].comment = project.programs[0].rungs[0].comment = long_name + " " + long_name;
  expect_legible(project);
}

TEST(LadderDrawing, LongRungsWrapWithinTheRails) {
  std::string text;
  for (int count = 0; count < 20; ++count) text += "NO(A) ";
  const Document document(ladder({text + "OUT(B)"}));
  const RungLayout layout =
      lay_out_rung(document.project().programs[0].rungs[0], Names(document, 0), estimated_metrics(), 700);
  EXPECT_EQ(layout.right_rail_x, 700 - right_margin);
  EXPECT_GE(layout.continuations.size(), 6U);
  for (const PlacedElement& element : layout.elements) EXPECT_LE(element.bounds.right(), layout.right_rail_x);
}

}  // namespace stile::test
