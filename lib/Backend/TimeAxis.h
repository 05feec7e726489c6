//===- TimeAxis.h - The time axis of the schedule chart ---------*- C++ -*-===//
//
// Where a few long stays would leave no room for the fills and mixes between
// them, those stays are drawn short.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_BACKEND_TIMEAXIS_H
#define MFDC_BACKEND_TIMEAXIS_H

#include "IR/Design.h"

namespace mfdc {

class TimeAxis {
public:
  explicit TimeAxis(const Design &D);

  /// From 0 at the start of the program to 1 at its end.
  double positionOf(Millis Time) const;
  /// The times to label, at least so far apart on the axis.
  std::vector<std::pair<Millis, std::string>> ticks(double Apart) const;

  /// The axis is straight between these times and positions.
  std::vector<std::pair<Millis, double>> Knots;
  /// The stretches that are drawn shorter than they are.
  std::vector<std::pair<Millis, Millis>> Shortened;
};

} // namespace mfdc

#endif // MFDC_BACKEND_TIMEAXIS_H
