#include "tests/support/runtime.hpp"

#include "common/installation.hpp"
#include "project/project_file.hpp"

namespace stile::test {

ProgramPackage package_of(const Project& project) { return {image_of(project), project_xml(project)}; }

Runtime::Runtime(const Lines& options, const Credentials& credentials)
    : process(command(options)),
      endpoint(parse_endpoint(process.read_line(std::chrono::seconds(60)).value().substr(6))),
      link(endpoint, credentials) {}

Lines Runtime::command(Lines options) {
  for (const Lines& usual : {Lines{"--listen", "127.0.0.1:0"}, Lines{"--priority", "0"}}) {
    if (std::find(options.begin(), options.end(), usual[0]) == options.end())
      options.insert(options.begin(), usual.begin(), usual.end());
  }
  options.insert(options.begin(), {sibling_program("stile-runtime").string(), "--attached"});
  return options;
}

void Runtime::run(const Project& project) {
  link.download(package_of(project));
  link.set_mode(Mode::Run);
}

std::string Runtime::values(const std::string& names) {
  Lines texts;
  for (const Reading& reading : link.sample({split(names, ' ')}).readings)
    texts.push_back(reading.value + reading.error);
  return join(texts, " ");
}

bool Runtime::comes_to(const std::string& name, const std::string& value) {
  return eventually([&] { return read(name).value == value; });
}

Finished Runtime::stile(Lines arguments) const {
  const auto first = std::find_if(arguments.begin(), arguments.end(),
                                  [](const std::string& word) { return word.find('=') == std::string::npos; });
  arguments.insert(first, sibling_program("stile").string());
  arguments.insert(arguments.begin(),
                   {"env", "XDG_CONFIG_HOME=" + home / "", "STILE_CONTROLLER=" + to_string(endpoint)});
  return test::run(arguments);
}

void trust_new_key(const Scratch& scratch) {
  ASSERT_EQ(stile_command({"firmware", "keygen", scratch / "owner"}).status, 0);
  ASSERT_EQ(stile_command({"firmware", "trust", scratch / "owner.pub", "--state", scratch / "state"}).status, 0);
}

std::string stripped_runtime(const Scratch& scratch) {
  std::string copy = scratch / "stripped";
  const Finished stripping = run({"strip", "-o", copy, sibling_program("stile-runtime").string()});
  if (stripping.status != 0) fail("{}", stripping.err);
  return copy;
}

std::string pack(const Scratch& scratch, const std::string& program, const std::string& version, const Lines& options) {
  std::string package = scratch / (version + ".stilefw");
  Lines command{"firmware", "pack", program, "--key", scratch / "owner.key", "--version", version, "-o", package};
  command.insert(command.end(), options.begin(), options.end());
  if (const Finished packed = stile_command(command); packed.status != 0) fail("{}", packed.err);
  return package;
}

}  // namespace stile::test
