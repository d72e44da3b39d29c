#include "workbench/workbench.hpp"

#include <algorithm>
#include <utility>

#include "common/text.hpp"

namespace stile {

Workbench::Workbench(Project project, Post post)
    : document_(std::move(project)),
      post_(std::move(post)),
      on_change_(document_.changed.connect([this](const Edit&) {
        // An edit made after Run was pressed is not what the user meant to run.
        starting_.reset();
        check();
      })),
      compiler_([this, weak = std::weak_ptr(self_)](std::shared_ptr<const Build> build, std::uint64_t revision) {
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
  if (starting_ && !checking()) start(*std::exchange(starting_, std::nullopt));
}

Workbench::Match Workbench::match() const {
  if (!connected()) return Match::Offline;
  if (checking()) return Match::Checking;
  return build_->succeeded() && build_->fingerprint == live_.status().fingerprint ? Match::Equal : Match::NotEqual;
}

void Workbench::start(Mode mode) {
  if (checking()) {
    starting_ = mode;
    return;
  }
  if (!build_->succeeded()) {
    noticed.emit(Tone::Trouble, "Not downloaded: the project has " + count_of(build_->error_count(), "error") + ".");
    return run_blocked.emit();
  }
  if (!session_) connect();
  live_.set_running(build_);
  session_->send([build = build_, mode](ControllerApi& controller) {
    if (controller.sample({}).status.fingerprint != build->fingerprint) controller.download(build->image);
    controller.set_mode(mode);
  });
}

void Workbench::set_mode(Mode mode) {
  starting_.reset();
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
          }});
  session_->sample({});
}

void Workbench::disconnect() {
  starting_.reset();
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
