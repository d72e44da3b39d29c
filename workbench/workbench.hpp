#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>

#include "compiler/background_compiler.hpp"
#include "editors/ladder/ladder_scene.hpp"
#include "editors/live_values.hpp"
#include "project/document.hpp"
#include "workbench/controller_session.hpp"
#include "workbench/test_run.hpp"

namespace stile {

/// An open project, its latest check and its controller: all of the IDE's state that is not a window.
/// It belongs to the thread that `post` posts to.
class Workbench {
 public:
  enum class Match : std::uint8_t { Offline, Checking, Equal, NotEqual };
  enum class Tone : std::uint8_t { News, Trouble };

  Workbench(Project project, Post post);

  Document& document() { return document_; }
  const Document& document() const { return document_; }
  const Project& project() const { return document_.project(); }
  /// Closes the project and its simulator, and opens another.
  void replace(Project project, std::filesystem::path path);

  /// The latest finished check, which may be of an earlier state of the project.
  const Build& build() const { return *build_; }
  bool checking() const { return build_revision_ != document_.revision(); }
  const RungProblems& rung_problems() const { return rung_problems_; }

  const LiveValues& live() const { return live_; }
  bool connected() const { return session_ && live_.online() && !live_.stale(); }
  Match match() const;

  /// Checks the project, starts the simulator, downloads if the program differs, and goes to RUN.
  void run() { start(Mode::Run); }
  /// Starting from offline, downloads first.
  void set_mode(Mode mode);
  void disconnect();
  /// Throws Error when there is no controller.
  void send(ControllerSession::Request request);
  void write(const Assignment& value);
  /// For an input, it is the switch outside that turns over, whatever is forced.
  void toggle(const std::string& name);

  /// Whether the project's plant models drive the simulator's inputs.
  bool uses_plant() const { return uses_plant_; }
  void use_plant(bool wanted);

  void run_tests();
  void clear_tests();
  /// Null if no tests have been run.
  TestRun* test_run() const { return test_run_.get(); }

  Signal<> closing;
  Signal<> tested;
  Signal<> opened;
  Signal<> checked;
  /// Run was asked for, and the project has errors.
  Signal<> run_blocked;
  /// Views add what they want in the next sample.
  Signal<SampleRequest&> collecting;
  Signal<> sampled;
  Signal<Tone, const std::string&> noticed;

 private:
  void check();
  void take_build(std::shared_ptr<const Build> build, std::uint64_t revision);
  void start(Mode mode);
  /// Runs `action` once the project has been checked, unless it has errors or is edited first.
  void when_built(std::string what, const std::function<void()>& action);
  void restart_plant();
  void connect();
  void take_sample(const SampleRequest& request, Sample sample);

  Document document_;
  Post post_;
  std::shared_ptr<const Build> build_ = std::make_shared<const Build>();
  std::uint64_t build_revision_ = UINT64_MAX;
  /// Builds from before this are of another project.
  std::uint64_t opened_revision_ = 0;
  bool compiling_ = false;
  RungProblems rung_problems_;
  LiveValues live_;
  std::function<void()> waiting_for_check_;
  bool uses_plant_ = true;
  Connection on_change_;
  /// Posted calls hold this weakly, as they may outlive the workbench.
  std::shared_ptr<Workbench*> self_ = std::make_shared<Workbench*>(this);
  std::unique_ptr<ControllerSession> session_;
  std::unique_ptr<TestRun> test_run_;
  BackgroundCompiler compiler_;
};

}  // namespace stile
