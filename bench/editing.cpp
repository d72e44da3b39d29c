// Times edits in the real IDE window, from the command to the finished repaint, and reports peak memory.
// Usage: bench-editing PROJECT, on a display. The project is not saved.

#include <sys/resource.h>
#include <wx/app.h>
#include <wx/timer.h>
#include <wx/utils.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <random>

#include "ide/main_frame.hpp"
#include "ide/widgets/look.hpp"
#include "project/project_file.hpp"
#include "workbench/project_edits.hpp"

namespace stile {
namespace {

struct Step {
  std::string name;
  std::function<void(MainFrame&, LadderTool&)> edit;
};

const std::vector<Step>& steps() {
  static const std::vector<Step> all = {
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
    constexpr std::size_t rounds = 40;
    if (!frame_->workbench().connected()) return;
    if (done_ == rounds * steps().size()) return finish();
    LadderPage& page = *frame_->tabs().current_ladder();
    if (done_ % steps().size() == 0) page.tool().select(1 + random_() % (page.tool().rungs().size() - 1), {});
    const Step& next = steps()[done_++ % steps().size()];

    const auto start = std::chrono::steady_clock::now();
    next.edit(*frame_, page.tool());
    page.Update();
    // A round trip, so that the display has finished drawing too.
    wxGetMousePosition();
    times_[next.name].push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }

  void finish() {
    timer_.Stop();
    fmt::print("{} rungs; milliseconds from edit to repainted\n{:24}{:>8}{:>8}{:>8}\n",
               frame_->tabs().current_ladder()->tool().rungs().size(), "", "median", "95 %", "worst");
    for (const Step& step : steps()) {
      std::vector<double>& times = times_[step.name];
      std::sort(times.begin(), times.end());
      fmt::print("{:24}{:8.1f}{:8.1f}{:8.1f}\n", step.name, times[times.size() / 2], times[times.size() * 95 / 100],
                 times.back());
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    fmt::print("peak memory {} MB\n", usage.ru_maxrss * 1024 / 1'000'000);
    frame_->workbench().controllers().disconnect_all();
    frame_->Destroy();
  }

  MainFrame* frame_ = nullptr;
  wxTimer timer_;
  std::mt19937 random_{1};
  std::size_t done_ = 0;
  std::map<std::string, std::vector<double>> times_;
};

}  // namespace
}  // namespace stile

wxIMPLEMENT_APP(stile::Bench);
