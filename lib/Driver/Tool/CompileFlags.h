//===- CompileFlags.h - The flags of a compile ------------------*- C++ -*-===//

#ifndef MFDC_DRIVER_TOOL_COMPILEFLAGS_H
#define MFDC_DRIVER_TOOL_COMPILEFLAGS_H

#include "Driver/Compile.h"
#include "Driver/Tool/Options.h"

namespace mfdc {

/// The flags that the command and the Python package share. They are registered
/// for as long as this lives, and Common parses them.
class CompileFlags {
public:
  explicit CompileFlags(CommonOptions &Common);
  ~CompileFlags();

  /// The result refers to Common.
  CompileOptions options() const;

private:
  struct Flags;
  std::unique_ptr<Flags> Given;
};

} // namespace mfdc

#endif // MFDC_DRIVER_TOOL_COMPILEFLAGS_H
