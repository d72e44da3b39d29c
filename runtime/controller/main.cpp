#include <CLI/CLI.hpp>
#include <iostream>

#include "common/files.hpp"
#include "common/installation.hpp"
#include "runtime/controller/service.hpp"

namespace {

int run(int argc, char** argv) {
  CLI::App app("The Stile controller: runs a compiled program in real time.", "stile-runtime");
  app.set_version_flag("--version", std::string(stile::version()));
  stile::ServiceOptions options;
  std::string image;
  app.add_option("image", image, "A program image from 'stile build'; without one, wait for a download");
  app.add_option("--listen", options.listen, "Where to serve the link")->type_name("HOST:PORT");
  app.add_option("--state", options.state_folder, "The folder that keeps retained data")->type_name("DIR");
  app.add_flag("--attached", options.stop_at_end_of_input, "Stop when standard input closes");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? stile::exit_success : stile::exit_usage;
  }
  if (!image.empty()) {
    options.image = stile::read_file(image);
    if (options.image.empty()) throw std::runtime_error(image + " is empty");
  }
  return stile::run_controller_service(options);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "stile-runtime: " << error.what() << '\n';
    return stile::exit_usage;
  }
}
