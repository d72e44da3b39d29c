#include "workbench/workbench.hpp"

#include <algorithm>
#include <utility>

#include "common/text.hpp"
#include "scripting/plant.hpp"

namespace stile {

Workbench::Workbench(Project project, Post post)
    : document_(std::move(project)),
      post_(std::move(post)),
      on_change_(document_.changed.connect([this](const Edit&) {
        // An edit made after Run was pressed is not what the user meant to run.
        waiting_for_check_ = nullptr;
        check();
      })),
      compiler_(check_project,
                [this, weak = std::weak_ptr(self_)](std::shared_ptr<const Build> build, std::uint64_t revision) {
                  post_([weak, build = std::move(build), revision] {
                    if (const auto self = weak.lock()) (*self)->take_build(build, revision);
                  });
                }) {
  check();
}

// Copying the project for the compiler is the one cost of an edit that grows with the project, so it is
// done only when the compiler is free.
void Workbench::check() {
  if (!std::exchange(compiling_, true)) compiler_.request(document_.project(), document_.revision());
}

void Workbench::replace(Project project, std::filesystem::path path) {
  closing.emit();
  document_.replace(std::move(project), std::move(path));
  opened_revision_ = document_.revision();
  build_ = std::make_shared<const Build>();
  rung_problems_ = {};
  clear_tests();
  disconnect();
  check();
  opened.emit();
  checked.emit();
}

void Workbench::take_build(std::shared_ptr<const Build> build, std::uint64_t revision) {
  compiling_ = false;
  if (revision != document_.revision()) check();
  if (revision < opened_revision_) return;
  build_ = std::move(build);
  build_revision_ = revision;
  rung_problems_ = RungProblems(build_);
  if (live_.running() && live_.running()->fingerprint == build_->fingerprint) live_.set_running(build_);
  checked.emit();
  if (waiting_for_check_ && !checking()) std::exchange(waiting_for_check_, nullptr)();
}

Workbench::Match Workbench::match() const {
  if (!connected()) return Match::Offline;
  if (checking()) return Match::Checking;
  return build_->succeeded() && build_->fingerprint == live_.status().fingerprint ? Match::Equal : Match::NotEqual;
}

void Workbench::when_built(std::string what, const std::function<void()>& action) {
  if (checking()) {
    waiting_for_check_ = [this, what = std::move(what), action] { when_built(what, action); };
  } else if (build_->succeeded()) {
    action();
  } else {
    noticed.emit(Tone::Trouble, what + ": the project has " + count_of(build_->error_count(), "error") + ".");
    run_blocked.emit();
  }
}

void Workbench::start(Mode mode) {
  when_built("Not downloaded", [this, mode] {
    if (!session_) connect();
    live_.set_running(build_);
    session_->set_plant(nullptr);
    session_->send([build = build_, mode](ControllerApi& controller) {
      if (controller.sample({}).status.fingerprint != build->fingerprint) controller.download(build->image);
      controller.set_mode(mode);
    });
    restart_plant();
  });
}

void Workbench::restart_plant() {
  if (session_) session_->set_plant(uses_plant_ && has_plant(live_.running()->project) ? live_.running() : nullptr);
}

void Workbench::use_plant(bool wanted) {
  uses_plant_ = wanted;
  restart_plant();
}

void Workbench::run_tests() {
  when_built("Not tested", [this] {
    test_run_ = std::make_unique<TestRun>(build_, post_, [this] { tested.emit(); });
    tested.emit();
  });
}

void Workbench::clear_tests() {
  test_run_.reset();
  tested.emit();
}

void Workbench::set_mode(Mode mode) {
  waiting_for_check_ = nullptr;
  if (session_) return session_->send([mode](ControllerApi& controller) { controller.set_mode(mode); });
  if (mode != Mode::Idle) start(mode);
}

void Workbench::connect() {
  session_ = std::make_unique<ControllerSession>(
      post_,
      ControllerSession::Listener{
          [this](const SampleRequest& request, Sample sample) { take_sample(request, std::move(sample)); },
          [this](const std::string& cause) { noticed.emit(Tone::Trouble, "The controller refused: " + cause + "."); },
          [this](const std::string& cause) {
            session_.reset();
            live_.mark_stale();
            noticed.emit(Tone::Trouble, "The simulator is gone (" + cause + "). Run starts a new one.");
            sampled.emit();
          },
          [this](const std::string& message, bool is_error) {
            noticed.emit(is_error ? Tone::Trouble : Tone::News, message);
          }});
  session_->sample({});
}

void Workbench::disconnect() {
  waiting_for_check_ = nullptr;
  session_.reset();
  live_ = {};
  sampled.emit();
}

void Workbench::take_sample(const SampleRequest& request, Sample sample) {
  const ControllerStatus before = live_.status();
  live_.update(request, std::move(sample));
  const ControllerStatus& now = live_.status();
  for (const std::string& line : now.diagnostics) {
    if (std::find(before.diagnostics.begin(), before.diagnostics.end(), line) == before.diagnostics.end())
      noticed.emit(Tone::Trouble, line);
  }
  if (now.fault && now.fault != before.fault)
    noticed.emit(Tone::Trouble, "The controller faulted. " + now.fault->message);
  sampled.emit();

  SampleRequest next;
  collecting.emit(next);
  std::sort(next.names.begin(), next.names.end());
  next.names.erase(std::unique(next.names.begin(), next.names.end()), next.names.end());
  next.names.resize(std::min(next.names.size(), max_sample_names));
  if (session_) session_->sample(std::move(next));
}

void Workbench::send(ControllerSession::Request request) {
  if (!session_) fail("No controller is running. Press Run first.");
  session_->send(std::move(request));
}

void Workbench::write(const Assignment& value) {
  send([value](ControllerApi& controller) { controller.write({value}); });
}

void Workbench::toggle(const std::string& name) {
  send([name](ControllerApi& controller) {
    const Reading reading = controller.sample({{name}}).readings[0];
    if (!reading.error.empty()) throw Error(reading.error);
    if (reading.type != name_of(Scalar::Bool)) fail("{} is not a BOOL, so it cannot be toggled", excerpt(name));
    const bool on = (reading.forced && !reading.terminal.empty() ? reading.terminal : reading.value) == "TRUE";
    controller.write({{name, on ? "FALSE" : "TRUE"}});
  });
}

}  // namespace stile
