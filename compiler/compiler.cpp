#include "compiler/compiler.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "common/text.hpp"
#include "compiler/ladder/ladder_compiler.hpp"
#include "compiler/tags.hpp"
#include "compiler/unknown_content.hpp"

namespace stile {
namespace {

class ProjectCompiler {
 public:
  explicit ProjectCompiler(Build& build) : build_(build), project_(build.project) {}

  void compile() {
    image_.name = project_.settings.name;
    image_.target = project_.settings.target;
    if (!same_name(image_.target, "soft-plc")) {
      reporter_.report(Code::UnknownTarget, "there is no controller model '{}'; use soft-plc", excerpt(image_.target));
    }
    warn_of_unknown_content(project_, reporter_);
    declare_tags(project_, checker_, image_);

    Task task{"Main", default_interval};
    for (std::uint32_t index = 0; index < project_.programs.size(); ++index) {
      reporter_.place = {.program = index};
      compile(project_.programs[index]);
      task.units.push_back(index);
    }
    image_.tasks.push_back(std::move(task));
    usage_.report(project_);
    build_.io_points = declarations_.io_points();

    if (reporter_.error_count() == 0) {
      build_.image = encode_image(image_);
      build_.fingerprint = fingerprint_of(build_.image);
    }
    build_.problems = reporter_.finish();
  }

 private:
  void compile(const Program& program) {
    if (const std::string fault = fault_in_name(program.name); !fault.empty()) {
      reporter_.report(Code::BadName, "{}", fault);
    } else if (!program_names_.insert(fold_case(program.name)).second) {
      reporter_.report(Code::DuplicateName, "there is already a program '{}'", program.name);
    }
    Unit& unit = image_.units.emplace_back(Unit{program.name, "rung"});
    CodeWriter code(unit, declarations_);
    ProgramProbes& probes = build_.probes.emplace_back();
    if (program.is_ladder()) {
      probes = compile_ladder(program, {checker_, code, usage_});
    } else {
      reporter_.report(Code::UnknownLanguage, "this version cannot compile the language '{}'",
                       excerpt(program.language));
    }
    code.emit({.opcode = Opcode::End});
  }

  Build& build_;
  const Project& project_;
  Image image_ = empty_image();
  Reporter reporter_;
  Declarations declarations_{image_, reporter_};
  ExpressionChecker checker_{declarations_, reporter_};
  Usage usage_{image_.map, reporter_};
  std::unordered_set<std::string> program_names_;
};

}  // namespace

std::size_t Build::error_count() const {
  return std::count_if(problems.begin(), problems.end(), [](const Problem& problem) { return problem.is_error(); });
}

Build compile(Project project) {
  Build build{std::move(project)};
  ProjectCompiler(build).compile();
  return build;
}

}  // namespace stile
