#include "compiler/locked/locking.hpp"

#include "common/bytes.hpp"
#include "common/crypto.hpp"
#include "common/text.hpp"
#include "compiler/compiler.hpp"
#include "project/project_file.hpp"

namespace stile {
namespace {

/// What stays in the open, and so may be changed while it is locked.
Program with_outside_of(Program inside, const Program& outside) {
  inside.name = outside.name;
  inside.comment = outside.comment;
  inside.task = outside.task;
  inside.origin.leading_xml = outside.origin.leading_xml;
  return inside;
}

}  // namespace

Program locked(const Project& project, std::size_t index, std::string_view password) {
  const Program& open = project.programs.at(index);
  if (open.lock) fail("{} is already locked", excerpt(open.name));
  if (!open.is_logic()) fail("only a program, a function or a function block can be locked");
  require_usable_password(password);
  Program closed = with_outside_of({.language = open.language, .kind = open.kind, .returns = open.returns}, open);
  closed.lock = {to_base64(encrypt(project_xml({.programs = {open}}), password)), compile_section(project, index)};
  return closed;
}

Program unlocked(const Program& program, std::string_view password) {
  if (!program.lock) fail("{} is not locked", excerpt(program.name));
  const std::optional<std::string> xml = decrypt(from_base64(program.lock->source), password);
  if (!xml) fail("that is not the password of {}", excerpt(program.name));
  const Project inside = parse_project(*xml, program.name);
  if (inside.programs.size() != 1) fail("the encrypted source of {} is not one program", excerpt(program.name));
  return with_outside_of(inside.programs[0], program);
}

}  // namespace stile
