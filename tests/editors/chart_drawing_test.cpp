#include <map>
#include <set>

#include "editors/chart/chart_painter.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "tests/support/charts.hpp"
#include "tests/support/drawings.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

ChartLayout layout_of(const Project& project, ChartLevel level = std::nullopt, std::size_t index = 0) {
  const Document document(project);
  const Program& program = project.programs[index];
  return lay_out_chart(program, ChartGraph(program.chart), level, Names(document, index), estimated_metrics());
}

Lines jumps_of(const Project& project) {
  Lines labels;
  for (const JumpLabel& jump : layout_of(project).jumps) labels.push_back(jump.line.text);
  return labels;
}

bool lies_on(const LinkLine& line, Point point) {
  return Rect::between(line.from, line.to).inset(-0.1, -0.1).contains(point);
}

using Pairs = std::set<std::pair<std::string, std::string>>;

/// The lines in the direction that a reader follows them: down, unless an arrow says up.
std::vector<LinkLine> directed(const ChartLayout& layout) {
  std::vector<LinkLine> lines = layout.lines;
  for (LinkLine& line : lines) {
    for (const Arrowhead& arrow : layout.arrows) {
      if (arrow.heading.y < 0 && line.from.x == line.to.x && lies_on(line, arrow.tip)) std::swap(line.from, line.to);
    }
  }
  return lines;
}

/// Which steps and transitions the lines join, found from the geometry alone.
Pairs links_seen(const ChartLayout& layout, const Chart& chart) {
  std::vector<std::tuple<std::string, Point, Point>> symbols;
  const auto name_of = [&](const ChartItem& item) {
    return item.is_step() ? chart.steps[item.index].name : "#" + std::to_string(item.index);
  };
  for (const PlacedStep& step : layout.steps)
    symbols.emplace_back(chart.steps[step.index].name, step.origin, step.origin + Point{0, step_height});
  for (const PlacedTransition& link : layout.transitions)
    symbols.emplace_back(name_of(ChartItem::transition(link.index)), link.origin, link.origin);
  for (const JumpLabel& jump : layout.jumps) {
    if (jump.target)
      symbols.emplace_back(name_of(*jump.target), Point{jump.line.rect.centre().x, jump.line.rect.y - 4},
                           Point{-1, -1});
  }
  const auto leads = [](const LinkLine& a, const LinkLine& b) {
    if (a.from.y != a.to.y) return lies_on(b, a.to);
    return b.from.y != b.to.y ? lies_on(a, b.from) || (lies_on(b, a.to) && b.to != a.to)
                              : b.from == a.from + Point{0, 4};
  };
  const std::vector<LinkLine> lines = directed(layout);
  Pairs seen;
  for (const auto& [from, unused, bottom] : symbols) {
    std::vector<std::size_t> reached;
    for (std::size_t line = 0; line < lines.size(); ++line) {
      if (lines[line].from == bottom) reached.push_back(line);
    }
    for (std::size_t at = 0; at < reached.size(); ++at) {
      const LinkLine& line = lines[reached[at]];
      const auto end = std::find_if(symbols.begin(), symbols.end(),
                                    [&](const auto& symbol) { return std::get<1>(symbol) == line.to; });
      if (end != symbols.end()) seen.emplace(from, std::get<0>(*end));
      for (std::size_t next = 0; next < lines.size() && end == symbols.end(); ++next) {
        if (leads(line, lines[next]) && std::find(reached.begin(), reached.end(), next) == reached.end())
          reached.push_back(next);
      }
    }
  }
  return seen;
}

void expect_clean(const Project& project) {
  const Document document(project);
  for (std::size_t index = 0; index < project.programs.size(); ++index) {
    const Program& program = project.programs[index];
    if (!program.is_chart()) continue;
    const Names names(document, index);
    ASSERT_EQ(fault_in_text(draw_chart(names, program)), "") << project_xml(project);
    const ChartGraph graph(program.chart);
    std::size_t drawn = 0;
    for (const ChartLevel level : std::set(graph.level.begin(), graph.level.end())) {
      const ChartLayout layout = layout_of(project, level, index);
      Scene scene(estimated_metrics());
      paint_chart(scene, layout, program, names, {});
      ASSERT_EQ(fault_in_lines(scene), "") << project_xml(project);
      drawn += layout.steps.size();
    }
    ASSERT_EQ(drawn, program.chart.steps.size());
  }
}

TEST(ChartDrawing, NothingOverlapsInAnyTemplate) {
  for (const std::string& name : template_names()) expect_clean(load_template(name));
}

TEST(ChartDrawing, NothingOverlapsInRandomCharts) {
  for (unsigned seed = 0; seed < cases(30) && !HasFailure(); ++seed) {
    Random random(seed);
    expect_clean(random_chart(random, seed % 2 == 0 ? sfc_language : grafcet_language));
  }
}

TEST(ChartDrawing, NothingOverlapsHoweverAChartIsTangled) {
  for (unsigned seed = 0; seed < cases(300) && !HasFailure(); ++seed) {
    Random random(seed);
    expect_clean(
        {.programs = {{.name = "Chart", .language = random.pick({"sfc", "grafcet"}), .chart = tangled_chart(random)}}});
  }
}

TEST(ChartDrawing, TheLinesSayExactlyWhatTheChartSays) {
  for (unsigned seed = 0; seed < cases(200); ++seed) {
    Random random(seed);
    const Project project =
        seed % 10 == 0 ? random_chart(random, sfc_language)
                       : Project{.programs = {{.name = "Chart", .language = "sfc", .chart = tangled_chart(random)}}};
    const Chart& chart = project.programs[0].chart;
    const ChartGraph graph(chart);
    Pairs wanted;
    for (std::uint32_t link = 0; link < graph.links.size(); ++link) {
      for (const std::uint32_t step : graph.level_of_link(link) ? Indices() : graph.links[link].from) {
        if (!graph.level[step]) wanted.emplace(chart.steps[step].name, "#" + std::to_string(link));
      }
      for (const std::uint32_t step : graph.level_of_link(link) ? Indices() : graph.links[link].to) {
        if (!graph.level[step]) wanted.emplace("#" + std::to_string(link), chart.steps[step].name);
      }
    }
    ASSERT_EQ(links_seen(layout_of(project), chart), wanted) << project_xml(project);
  }
}

TEST(ChartDrawing, TheCheckSeesACrossingAndALabelOnALine) {
  Scene scene(estimated_metrics());
  scene.line({10, 0}, {10, 40}, {Ink::Line});
  scene.line({10, 20}, {40, 20}, {Ink::Line});
  EXPECT_EQ(fault_in_lines(scene), "");
  Scene crossed = scene, labelled = scene;
  crossed.line({20, 0}, {20, 40}, {Ink::Line});
  labelled.text("Label", {0, 0, 60, 17}, Font::Body, Ink::Text);
  EXPECT_THAT(fault_in_lines(crossed), HasSubstr("meets a line"));
  EXPECT_THAT(fault_in_lines(labelled), HasSubstr("Label"));
}

TEST(ChartDrawing, LoopsAreLinesOnEitherSideAndJumpsOnlyWhereALineWouldCross) {
  EXPECT_THAT(jumps_of(sfc({"*A > B : x", "B > C : x", "C > D : x", "C > B : x", "D > A : x"})), IsEmpty());
  EXPECT_THAT(jumps_of(sfc({"*A > B : x", "B > C : x", "C > B : x", "C > D : x", "D > A : x", "D > D : x"})),
              IsEmpty());
  EXPECT_THAT(jumps_of(sfc({"*A > B C : x", "B > B2 : x", "B2 > B : x", "B2 C > A : x"})), IsEmpty());
  EXPECT_THAT(
      jumps_of(sfc({"*A > B : x", "B > C : x", "B > A : x", "B > D : x", "C > E : x", "D > E : x", "E > A : x"})),
      ElementsAre("from B", "A"));
}

TEST(ChartDrawing, BranchesStandInTheOrderOfTheFile) {
  const ChartLayout layout = layout_of(sfc({"*A > Z : x", "A > Y : x", "Z > Q P : x", "Q P > A : x", "Y > A : x"}));
  const auto x_of = [&](std::size_t step) { return layout.rect_of(ChartItem::step(step))->x; };
  EXPECT_EQ(x_of(0), x_of(1));
  EXPECT_LT(x_of(1), x_of(2));
  EXPECT_LT(x_of(3), x_of(4));
}

TEST(ChartDrawing, GrafcetWritesEdgesAsArrows) {
  EXPECT_EQ(layout_of(grafcet({"*A > A : RISE(Go) AND NOT FALL(a OR b)"})).transitions[0].face.condition[0].text,
            "\u2191Go AND NOT \u2193(a OR b)");
}

}  // namespace
}  // namespace stile::test
