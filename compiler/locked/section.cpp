#include "compiler/locked/section.hpp"

#include "runtime/image/unit_fields.hpp"

namespace stile {

constexpr BinaryFormat section_format{"STILESEC", 1, "the compiled form of a locked program"};

void fields(auto& io, Either<Tag> auto& tag) {
  io(tag.name, tag.type, tag.address, tag.initial, tag.comment, tag.retain, tag.constant, tag.direction, tag.safe);
}
void fields(auto& io, Either<Section::Need> auto& need) { io(need.key, need.signature, need.initial); }
void fields(auto& io, Either<Section::Relocation> auto& relocation) { io(relocation.instruction, relocation.need); }
void fields(auto& io, Either<Section> auto& section) {
  io(section.tags, section.signature, section.unit, section.names, section.needs, section.relocations);
}

std::string encode_section(const Section& section) { return to_base64(encode_record(section_format, section)); }

Section decode_section(const Lock& lock) { return decode_record<Section>(section_format, from_base64(lock.compiled)); }

Section readable_section(const Lock& lock) {
  try {
    return decode_section(lock);
  } catch (const Error&) {
    return {};
  }
}

}  // namespace stile
