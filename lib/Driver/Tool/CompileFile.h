//===- CompileFile.h - From a file to a folder ------------------*- C++ -*-===//

#ifndef MFDC_DRIVER_TOOL_COMPILEFILE_H
#define MFDC_DRIVER_TOOL_COMPILEFILE_H

#include "Driver/Compile.h"

namespace mfdc {

struct FileCompile {
  bool Succeeded = false;
  /// The paths that were read.
  std::vector<std::string> Inputs;
};

/// Writes the files only if the design passes every check, and then a summary
/// of it to Out. Messages go to Log.
FileCompile compileFile(StringRef Input, StringRef Folder,
                        CompileOptions Options, raw_ostream &Out,
                        raw_ostream &Log);

/// Writes all of a compile's Files or none, and puts Folder in their paths.
/// Warns of files from earlier runs that stay, unless they equal one of Extras.
Error store(MutableArrayRef<OutputFile> Files, ArrayRef<OutputFile> Extras,
            ArrayRef<std::string> Inputs, StringRef Folder, StringRef Stem,
            Diagnostics &Diags);

} // namespace mfdc

#endif // MFDC_DRIVER_TOOL_COMPILEFILE_H
