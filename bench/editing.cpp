// Times edits in the real IDE window, from the command to the finished repaint, and reports peak memory.
// Usage: bench-editing PROJECT, on a display. The project is not saved.

#include <sys/resource.h>
#include <wx/app.h>
#include <wx/timer.h>
#include <wx/utils.h>

#include <algorithm>
#include <chrono>
#include <random>

#include "common/text.hpp"
#include "ide/main_frame.hpp"
#include "ide/pages/logic/chart_page.hpp"
#include "ide/widgets/look.hpp"
#include "project/project_file.hpp"
#include "workbench/project_edits.hpp"

namespace stile {
namespace {

template <typename Tool>
using Edits = std::vector<std::pair<std::string, std::function<void(MainFrame&, Tool&)>>>;

const Edits<ChartTool>& chart_edits() {
  static const Edits<ChartTool> all = {
      {"add a step", [](MainFrame&, ChartTool& tool) { tool.select({tool.insert_step(true).front()}); }},
      {"set its condition", [](MainFrame&, ChartTool& tool) { tool.set_text("%I1 AND NOT %I2"); }},
      {"add a parallel branch", [](MainFrame&, ChartTool& tool) { tool.select({tool.add_parallel().front()}); }},
      {"add an action", [](MainFrame&, ChartTool& tool) { tool.set_action("%Q1"); }},
      {"add a selection", [](MainFrame&, ChartTool& tool) { tool.select({tool.add_selection().at(1)}); }},
      {"rename a step",
       [](MainFrame& frame, ChartTool& tool) {
         tool.set_text("Bench" + std::to_string(frame.workbench().document().revision()));
       }},
      {"copy and paste it", [](MainFrame&, ChartTool& tool) { tool.paste(tool.copy()); }},
      {"delete", [](MainFrame&, ChartTool& tool) { tool.erase(); }},
      {"undo", [](MainFrame& frame, ChartTool&) { frame.commands().run("undo"); }},
  };
  return all;
}

const Edits<LadderTool>& ladder_edits() {
  static const Edits<LadderTool> all = {
      {"add a contact", [](MainFrame&, LadderTool& tool) { tool.insert("NO"); }},
      {"set its operand", [](MainFrame&, LadderTool& tool) { tool.set_operand("%I1"); }},
      {"declare a tag in place",
       [](MainFrame& frame, LadderTool& tool) {
         const Tag tag{"Bench" + std::to_string(frame.workbench().document().revision())};
         tool.set_operand(tag.name, tag);
       }},
      {"add a branch", [](MainFrame& frame, LadderTool&) { frame.commands().run("branch"); }},
      {"undo", [](MainFrame& frame, LadderTool&) { frame.commands().run("undo"); }},
      {"paste a rung", [](MainFrame&, LadderTool& tool) { tool.paste("NO(%I1) OUT(%Q1)\n"); }},
      {"move a rung", [](MainFrame& frame, LadderTool&) { frame.commands().run("rung-up"); }},
      {"delete a rung", [](MainFrame&, LadderTool& tool) { tool.erase(); }},
  };
  return all;
}

class Bench final : public wxApp {
 public:
  bool OnInit() override {
    if (argc != 2) {
      fmt::print(stderr, "usage: bench-editing PROJECT\n");
      return false;
    }
    frame_ = new MainFrame(load_project(file_path(argv[1])));
    frame_->Show();
    // It is measured online, with the controller running and the background check at work.
    frame_->workbench().run();
    timer_.Bind(wxEVT_TIMER, [this](wxTimerEvent&) { step(); });
    timer_.Start(60);
    return true;
  }

 private:
  void step() {
    if (!frame_->workbench().connected()) return;
    if (ChartPage* page = frame_->tabs().current_chart()) {
      const auto start_afresh = [&] {
        while (frame_->workbench().document().can_undo()) frame_->workbench().document().undo();
        size_ = count_of(page->tool().chart().steps.size(), "step");
        page->tool().select({ChartItem::step(1 + random_() % (page->tool().chart().steps.size() - 1))});
      };
      return step(*page, chart_edits(), start_afresh);
    }
    LadderPage& page = *frame_->tabs().current_ladder();
    size_ = count_of(page.tool().rungs().size(), "rung");
    step(page, ladder_edits(), [&] { page.tool().select(1 + random_() % (page.tool().rungs().size() - 1), {}); });
  }

  template <typename Page, typename Tool>
  void step(Page& page, const Edits<Tool>& edits, const std::function<void()>& start_round) {
    constexpr std::size_t rounds = 40;
    if (done_ == rounds * edits.size()) return finish();
    if (done_ % edits.size() == 0) start_round();
    const std::size_t next = done_++ % edits.size();
    if (next == times_.size()) times_.emplace_back().first = edits[next].first;
    const auto start = std::chrono::steady_clock::now();
    edits[next].second(*frame_, page.tool());
    page.Update();
    // A round trip, so that the display has finished drawing too.
    wxGetMousePosition();
    times_[next].second.push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }

  void finish() {
    timer_.Stop();
    fmt::print("{}; milliseconds from edit to repainted\n{:24}{:>8}{:>8}{:>8}\n", size_, "", "median", "95 %", "worst");
    for (auto& [name, times] : times_) {
      std::sort(times.begin(), times.end());
      fmt::print("{:24}{:8.1f}{:8.1f}{:8.1f}\n", name, times[times.size() / 2], times[times.size() * 95 / 100],
                 times.back());
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    fmt::print("peak memory {} MB\n", usage.ru_maxrss * 1024 / 1'000'000);
    frame_->files().close(false);
    frame_->workbench().controllers().disconnect_all();
    frame_->Destroy();
  }

  MainFrame* frame_ = nullptr;
  wxTimer timer_;
  std::mt19937 random_{1};
  std::size_t done_ = 0;
  std::string size_;
  std::vector<std::pair<std::string, std::vector<double>>> times_;
};

}  // namespace
}  // namespace stile

wxIMPLEMENT_APP(stile::Bench);
