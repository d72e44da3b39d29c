// Times searches and renames in the real IDE window, from the request to the finished repaint.
// Usage: bench-finding PROJECT, on a display. The project is not saved.

#include <wx/app.h>
#include <wx/timer.h>

#include <algorithm>
#include <chrono>

#include "common/text.hpp"
#include "ide/main_frame.hpp"
#include "ide/panes/find_pane.hpp"
#include "ide/widgets/look.hpp"
#include "project/project_file.hpp"
#include "search/address_move.hpp"
#include "workbench/project_edits.hpp"

namespace stile {
namespace {

class FindingBench final : public wxApp {
 public:
  bool OnInit() override {
    if (argc != 2) {
      fmt::print(stderr, "usage: bench-finding PROJECT\n");
      return false;
    }
    frame_ = new MainFrame(load_project(file_path(argv[1])));
    frame_->Show();
    frame_->show_pane("find");
    auto& pane = dynamic_cast<FindPane&>(*wxWindow::FindWindowByName("found")->GetParent());
    Document& document = frame_->workbench().document();
    const auto tag = [this, &document] { return document.project().tags[done_ % 64]; };
    jobs_ = {{"find a tag's name", [&pane, tag] { pane.find(tag().name, false); }},
             {"find NO, in every rung", [&pane] { pane.find("NO", false); }},
             {"list a tag's uses", [&pane, tag] { pane.list_uses(std::nullopt, tag().name); }},
             {"rename a tag",
              [this, &document] {
                set_tag_field(document, std::nullopt, done_ % 64, *tag_fields(document.project(), std::nullopt)[0],
                              fmt::format("Renamed{}", done_));
              }},
             {"undo that", [&document] { document.undo(); }},
             {"move an address",
              [this, &document, tag] {
                document.commit(move_addresses(document, parse_address(tag().address), 1,
                                               {Area::M, static_cast<std::uint32_t>(done_)}));
              }},
             {"undo that too", [&document] { document.undo(); }}};
    timer_.Bind(wxEVT_TIMER, [this](wxTimerEvent&) { step(); });
    timer_.Start(150);
    return true;
  }

 private:
  struct Job {
    std::string name;
    std::function<void()> run;
    std::vector<double> times = {};
  };

  void step() {
    constexpr std::size_t rounds = 21;
    if (done_ == rounds * jobs_.size()) return finish();
    Job& job = jobs_[done_++ % jobs_.size()];
    const auto start = std::chrono::steady_clock::now();
    job.run();
    frame_->Update();
    // A round trip, so that the display has finished drawing too.
    wxGetMousePosition();
    job.times.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }

  void finish() {
    timer_.Stop();
    fmt::print("{}; milliseconds to repainted\n{:26}{:>8}{:>8}\n",
               count_of(frame_->workbench().project().programs.at(0).rungs.size(), "rung"), "", "median", "worst");
    for (Job& job : jobs_) {
      std::sort(job.times.begin(), job.times.end());
      fmt::print("{:26}{:8.1f}{:8.1f}\n", job.name, job.times[job.times.size() / 2], job.times.back());
    }
    frame_->files().close(false);
    frame_->Destroy();
  }

  MainFrame* frame_ = nullptr;
  wxTimer timer_;
  std::vector<Job> jobs_;
  std::size_t done_ = 0;
};

}  // namespace
}  // namespace stile

wxIMPLEMENT_APP(stile::FindingBench);
