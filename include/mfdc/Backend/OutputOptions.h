//===- OutputOptions.h - How the files are written --------------*- C++ -*-===//

#ifndef MFDC_BACKEND_OUTPUTOPTIONS_H
#define MFDC_BACKEND_OUTPUTOPTIONS_H

#include "Support/Units.h"

namespace mfdc {

struct OutputOptions {
  bool DxfInMillimetres = false;
  /// The diameter that the masks' dies are stepped over; 0 means one die.
  Length Wafer = 0;
  /// Whether 'open' puts pressure on a line of the user's ufcs controller.
  bool UfcsOpenPressurises = false;
  /// For a viewer that follows later compiles: the script that tells it of the
  /// latest, and what this compile is called there.
  std::string StatusScript = {}, Version = {};
  /// How many dies of the design the wafer has; 0 means as many as fit, or one
  /// beside other designs.
  unsigned Copies = 0;
  /// Is written on each film of a wafer.
  std::string Revision = "1";
};

} // namespace mfdc

#endif // MFDC_BACKEND_OUTPUTOPTIONS_H
