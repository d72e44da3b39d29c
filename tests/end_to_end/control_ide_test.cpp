#include "project/project_file.hpp"
#include "tests/end_to_end/ide.hpp"
#include "tests/support/diagrams.hpp"

namespace stile::test {

TEST_F(Ide, WiresALoopRunsItAndHaltsInIt) {
  open(fbd({}, {"Pump:REAL", "Full:BOOL"}));
  const auto add = [&](const std::string& block, const std::string& instance) {
    press("Escape Escape b");
    enter(block);
    enter(instance);
    return find("diagram", instance);
  };
  add("PID_REAL", "Level");
  add("LAG", "Tank");
  drag(find("diagram", "CV").centre() + Point{16, 0}, find("diagram", "IN").centre());
  drag(find("diagram", "Q").centre() + Point{14, 0}, find("diagram", "MAN").centre());
  find("status", "Not wired: MAN of PID_REAL needs type BOOL*");
  // From the same spot so soon, it would be a double click.
  drag(find("diagram", "Q").centre() + Point{14, 8}, find("diagram", "PV").centre());
  for (const auto& [pin, value] : {std::pair{"SP", "42"}, {"TI", "0.2"}, {"T", "100ms"}}) {
    click(find("diagram", pin).centre());
    press("Return");
    enter(value);
    find("diagram", value == std::string("100ms") ? "T#100ms" : value);
  }
  click(find("diagram", "CV").centre());
  press("v");
  enter("Pump");
  find("diagram", "Pump");
  press("a ctrl+s");
  find("title", "p.stile - Stile");
  Lines logic;
  const Project saved = load_project(file);
  for (const DiagramNode& node : saved.programs[0].diagram) logic.push_back(logic_of(node));
  EXPECT_THAT(logic, ElementsAre("PID_REAL(Level, PV:=#2.Q, SP:=42, TI:=0.2)", "LAG(Tank, IN:=#1.CV, T:=T#100ms)",
                                 "Pump:=#1.CV"));

  press("F5");
  find("diagram", "42.00", 2);
  click(find("diagram", "Tank").centre());
  press("ctrl+b");
  find("debugger", "Breakpoint at Main, LAG Tank*");
  EXPECT_TRUE(eventually([&] { return has_ink(find("diagram", "LAG").inset(-12, -8), Ink::Force); }));
  press("ctrl+b F5");
  click(find("diagram", "Level").centre());
  press("ctrl+shift+t");
  find("tuning", "Automatic: Kp 1.00, Ti 0.200 s.");
}

}  // namespace stile::test
