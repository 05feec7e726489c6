//===- JsonOutline.h - Where the parts of a JSON text are -------*- C++ -*-===//

#ifndef MFDC_FRONTEND_PARCHMINT_JSONOUTLINE_H
#define MFDC_FRONTEND_PARCHMINT_JSONOUTLINE_H

#include "Support/LLVM.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/JSON.h"

namespace mfdc {

/// A JSON object with the places of its arrays' items, which llvm::json
/// forgets.
struct JsonOutline {
  /// A syntax error has its line and column.
  static Expected<JsonOutline> parse(StringRef Text);

  /// Where an item of a member of the root stands, or failing that the root.
  SMLoc locate(StringRef Member, size_t Item) const;

  llvm::json::Object Root;
  SMLoc Start;
  llvm::StringMap<std::vector<SMLoc>> Items;
};

} // namespace mfdc

#endif // MFDC_FRONTEND_PARCHMINT_JSONOUTLINE_H
