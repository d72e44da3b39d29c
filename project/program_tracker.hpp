#pragma once

#include <optional>

#include "project/document.hpp"

namespace stile {

/// Keeps hold of one program as others are added, moved and deleted.
class ProgramTracker {
 public:
  ProgramTracker(Document& document, std::size_t index)
      : index_(index), connection_(document.changed.connect([this, &document](const Edit& inverse) {
          for (std::size_t at = inverse.changes.size(); at-- > 0 && index_;) {
            if (const auto* splice = std::get_if<ProgramSplice>(&inverse.changes[at]))
              index_ = index_after(*index_, *splice, document.project().programs);
          }
        })) {}
  ProgramTracker(const ProgramTracker&) = delete;
  ProgramTracker& operator=(const ProgramTracker&) = delete;

  /// Nothing once it has been deleted.
  std::optional<std::size_t> index() const { return index_; }

 private:
  std::optional<std::size_t> index_;
  Connection connection_;
};

}  // namespace stile
