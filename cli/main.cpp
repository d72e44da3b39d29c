#include <CLI/CLI.hpp>
#include <functional>
#include <iostream>

#include "cli/commands.hpp"
#include "cli/online/commands.hpp"
#include "cli/report_commands.hpp"
#include "cli/whole_number.hpp"
#include "common/installation.hpp"
#include "common/problem_codes.hpp"
#include "common/realtime.hpp"
#include "common/text.hpp"
#include "project/templates.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

/// What the commands that work on a project's file can be given.
struct ProjectArguments {
  std::string file;
  std::string output;
  std::string name;
  std::string new_name;
  std::vector<std::string> names;
  std::uint32_t count = 1;
  bool only_unused = false;
  PrintCommandOptions print;
  std::string template_name{empty_template};
  SimOptions sim;
  ServiceOptions service;
  TestCommandOptions tests;
  ReplayOptions replay;
  bool overwrites = false;
  TagsOptions tags;
  PointsOptions points;
  bool dark = false;
};

/// Declares those commands. Parsing leaves the one that was asked for in `chosen`.
class ProjectCommands : ProjectArguments {
 public:
  ProjectCommands(CLI::App& app, std::function<ExitStatus()>& chosen) : app_(app), chosen_(chosen) {
    add_building();
    add_running();
    add_replay();
    add_exchange();
    add_reports();
    add_finding();
  }

 private:
  CLI::App* command(const char* title, const char* description, const std::function<ExitStatus()>& action) {
    CLI::App* added = app_.add_subcommand(title, description);
    added->add_option("file", file, "The project file")->required()->type_name("FILE");
    added->callback([this, action] { chosen_ = action; });
    return added;
  }

  void add_building();
  void add_running();
  void add_replay();
  void add_exchange();
  void add_reports();
  void add_finding();

  CLI::App& app_;
  std::function<ExitStatus()>& chosen_;
};

void ProjectCommands::add_building() {
  command("new", "Start a project", [&] { return new_command(file, template_name); })
      ->add_option("--template", template_name, "One of: " + join(template_names(), ", "))
      ->type_name("NAME");

  command("check", "Report every problem", [&] { return check_command(file); });

  command("build", "Compile to a program image", [&] { return build_command(file, output); })
      ->add_option("-o,--output", output, "Where to write the image")
      ->required()
      ->type_name("IMAGE");

  CLI::App* convert = command("convert", "Write a copy in which charts are ladder",
                              [&] { return convert_command(file, names, output); });
  convert->add_option("names", names, "The charts to convert; all of them if none is named");
  convert->add_option("-o,--output", output, "Where to write the copy")->required()->type_name("FILE");

  for (const bool locking : {true, false}) {
    command(locking ? "lock" : "unlock",
            locking ? "Encrypt a program's source, and keep its compiled form" : "Bring a locked program's source back",
            [&, locking] { return lock_command(file, name, locking); })
        ->add_option("name", name, "The program, function or block")
        ->required();
  }
}

void ProjectCommands::add_running() {
  CLI::App* simulate = command("sim", "Run on a virtual clock and print CSV", [&] { return sim_command(file, sim); });
  simulate->add_option("--scans", sim.scans, "How many scans to run")
      ->required()
      ->transform(whole_number(0, INT64_MAX));
  simulate->add_option("--watch", sim.watch, "The names to print")->allow_extra_args(false)->type_name("A,B");
  simulate->add_option("--period", sim.period, "The time from one scan to the next, such as 10ms");
  simulate->add_option("--inputs", sim.inputs, "Values to write before scans")->type_name("CSV");
  simulate->add_option("--random-inputs", sim.random_seed, "Redraw all of %I before each scan")
      ->type_name("SEED")
      ->transform(whole_number(0, UINT64_MAX));
  simulate->add_option("--every", sim.every, "Print each Nth scan only")->transform(whole_number(1, INT64_MAX));
  simulate->add_option("--engine", sim.engine, "The engine that runs the program")
      ->check(CLI::IsMember({"fast", "reference"}))
      ->capture_default_str();

  simulate->add_option("--plot", sim.plot, "Also draw the watched names")->type_name("SVG");
  simulate->add_option("--record", sim.record, "Also save the run as a recording")->type_name("FILE");

  CLI::App* live = command("run", "Run in real time until interrupted",
                           [&] { return run_command(file, service, sim.without_plant); });
  for (CLI::App* either : {simulate, live})
    either->add_flag("--no-plant", sim.without_plant, "Leave out the project's plant models");
  live->add_option("--state", service.state_folder, "The folder that keeps retained data")->type_name("DIR");
  live->add_option("--listen", service.listen, "Where to serve the panel and the link")->type_name("HOST:PORT");

  live->add_option("--modbus", service.modbus, "Serve Modbus TCP there, whatever the project has")
      ->type_name("HOST:PORT");

  CLI::App* test = command("test", "Run the project's Lua tests", [&] { return test_command(file, tests); });
  test->add_option("--filter", tests.filter, "Only tests whose names hold this text");
  test->add_option("--junit", tests.junit, "Also write the results as JUnit XML")->type_name("FILE");
  test->add_flag("--coverage", tests.coverage, "List every rung and transition that no test reached");
}

void ProjectCommands::add_replay() {
  CLI::App* replaying = command("replay", "Check a recording, print or plot its values, or run it through a project",
                                [&] { return replay_command(file, replay); });
  replaying->get_option("file")->description("The recording");
  CLI::Option* watched =
      replaying->add_option("--watch", replay.watch, "The names to print")->allow_extra_args(false)->type_name("A,B");
  replaying->add_option("--from", replay.from, "A scan's number, or a time such as 10:42:07.310")->needs(watched);
  replaying->add_option("--to", replay.to, "The same")->needs(watched);
  CLI::Option* changes =
      replaying->add_flag("--changes", replay.only_changes, "Print only the scans that change one of them")
          ->needs(watched);
  replaying->add_option("--plot", replay.plot, "Draw them instead")
      ->type_name("SVG")
      ->needs(watched)
      ->excludes(changes);
  CLI::Option* edited =
      replaying->add_option("--what-if", replay.what_if, "Show where this project's outputs first differ")
          ->type_name("PROJECT")
          ->excludes(watched);
  replaying
      ->add_option("--save-test", replay.save_test,
                   "Add a test that holds this project to what it does with these inputs")
      ->type_name("PROJECT")
      ->excludes(watched)
      ->excludes(edited);
}

void ProjectCommands::add_exchange() {
  command("recipes", "Print the recipes as CSV, or import them", [&] { return recipes_command(file, output); })
      ->add_option("--import", output,
                   "A table of recipes, which add to the project's or replace those of the same name")
      ->type_name("CSV");

  CLI::App* importing = command("import", "Make a project of PLCopen XML or IEC 61131-3 text",
                                [&] { return import_command(file, output, overwrites); });
  importing->get_option("file")->description("The file to import");
  importing->add_option("-o,--output", output, "The project to write")->required()->type_name("FILE");
  importing->add_flag("--force", overwrites, "Replace it if it exists");
  command("export", "Write the project as PLCopen XML", [&] { return export_command(file, output); })
      ->add_option("-o,--output", output, "The file to write")
      ->required()
      ->type_name("XML");

  CLI::App* tagging =
      command("tags", "Print the tags as CSV, or import them", [&] { return tags_command(file, tags); });
  tagging->add_option("--program", tags.program, "Those of a program or a block, and not the global ones")
      ->type_name("NAME");
  tagging->add_option("--import", tags.table, "A table of tags")->type_name("CSV");
  tagging->add_option("--conflicts", tags.conflicts, "What to do with rows that differ from the project")
      ->check(CLI::IsMember({"take", "skip"}))
      ->needs("--import");

  CLI::App* listing = command("points", "Print a Modbus device's points as CSV, import them, or read them",
                              [&] { return points_command(file, points); });
  listing->add_option("device", points.device, "Its name")->required();
  listing
      ->add_option("--import", points.table,
                   "A table of points, which add to the device's or change those of the same name")
      ->type_name("CSV");
  listing->add_flag("--read", points.read, "Read each once from this computer")->excludes("--import");
}

void ProjectCommands::add_reports() {
  CLI::App* render =
      command("render", "Draw each program and screen as SVG", [&] { return render_command(file, output, dark); });
  render->add_option("-o,--output", output, "The folder for the drawings")->required()->type_name("DIR");
  render->add_flag("--dark", dark, "Light lines on a dark ground");

  CLI::App* printing =
      command("print", "Write the project as a PDF", [&] { return print_command(file, output, print); });
  printing->add_option("-o,--output", output, "The file to write")->required()->type_name("PDF");
  printing->add_option("--paper", print.paper, "A4, Letter or A3")->capture_default_str();
  printing->add_option("--only", print.only, "Some of: hardware, tags, logic, screens, scripts, cross-reference")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("A,B");
  printing->add_option("--language", print.language, "That of the headings, such as pl")->type_name("CODE");

  CLI::App* comparing = app_.add_subcommand("diff", "Show how two projects differ; git can call it");
  comparing->add_option("files", names, "The older and the newer, or the arguments that git gives")
      ->required()
      ->type_name("FILE");
  comparing->add_option("--svg", output, "Also draw them side by side")->type_name("FILE");
  comparing->callback([this] { chosen_ = [this] { return diff_command(names, output); }; });
}

void ProjectCommands::add_finding() {
  CLI::App* using_it = command("uses", "List every read and write of a name or an address; or of everything, as CSV",
                               [&] { return uses_command(file, name, only_unused); });
  CLI::Option* named = using_it->add_option("name", name, "Such as Motor, Main.Count or %R10");
  using_it->add_flag("--unused", only_unused, "List the tags that nothing uses")->excludes(named);

  CLI::App* renaming = command("rename", "Rename a tag, a step, a point, a program, a block or a type everywhere",
                               [&] { return rename_command(file, name, new_name); });
  renaming->add_option("old", name, "Such as Motor or Main.Count")->required();
  renaming->add_option("new", new_name, "Its new name")->required();

  CLI::App* moving =
      command("move", "Move addresses everywhere", [&] { return move_command(file, name, new_name, count); });
  moving->add_option("from", name, "The first address")->required();
  moving->add_option("to", new_name, "Where it goes")->required();
  moving->add_option("--count", count, "How many addresses")->transform(whole_number(1, 65535));
}

int run(int argc, char** argv) {
  CLI::App app("Stile's command line: check, build, simulate, test and draw PLC projects, and look after controllers.",
               "stile");
  app.set_version_flag("--version", std::string(version()));
  app.require_subcommand(0, 1);

  std::function<ExitStatus()> chosen;
  ProjectCommands project_commands(app, chosen);
  add_online_commands(app, chosen);

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (argc > 1 && argv[1][0] != '-' && app.get_subcommands().empty())
      fail("there is no command '{}'; `stile --help` lists them", excerpt(argv[1]));
    return app.exit(error) == 0 ? exit_success : exit_usage;
  }
  if (!chosen) {
    std::cerr << app.help();
    return exit_usage;
  }
  const ExitStatus status = chosen();
  if (!std::cout.flush()) fail("cannot write to standard output");
  return status;
}

}  // namespace
}  // namespace stile

int main(int argc, char** argv) {
  stile::expect_large_heap();
  try {
    return stile::run(argc, argv);
  } catch (const stile::FileError& error) {
    std::cerr << error.what() << '\n';
  } catch (const std::exception& error) {
    std::cerr << "stile: " << error.what() << '\n';
  }
  return stile::exit_usage;
}
