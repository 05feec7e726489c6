//===- Sharer.h - Wires that join control inlets ----------------*- C++ -*-===//
//
// Two inlets become one only once a wire between them has been found that
// leaves every other a way out.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_SHARE_SHARER_H
#define MFDC_PASSES_SHARE_SHARER_H

#include "Passes/Control/Escapes.h"
#include "Passes/Share/Demands.h"

namespace mfdc {

/// How a wire should run, so that the next one can nest around it.
struct WireCourse {
  /// Each step costs Pull for every track that it lies from Core.
  Rect Core = {};
  int Pull = 0;
  /// No step may enter it.
  Rect Fence = {};
};

class Sharer {
public:
  /// No net grows wider and higher than Span tracks in sum, unless that is 0.
  Sharer(const Design &D, const PartSet &Parts, Length Span);

  /// Joins Net to the nearest of the Wanted that it can share with, by a wire
  /// of about Reach tracks at most. Returns whether it did.
  bool grow(ControlId Net, int64_t Reach, function_ref<bool(ControlId)> Wanted,
            const WireCourse &Course = {});
  /// Likewise for the nets that two valves have now.
  bool join(const ValveRef &A, const ValveRef &B, int64_t Reach,
            const WireCourse &Course = {});
  /// Lets the pairs that could not be joined be tried again.
  void forgetFailures() { Failures.clear(); }
  void write(Design &Target) const;

  const Demands &demands() const { return Needs; }
  /// Empty for a net that has become part of another.
  ArrayRef<ValveRef> valvesOf(ControlId Net) const { return Nets[Net].Valves; }
  const Rect &boundsOf(ControlId Net) const { return Nets[Net].Bounds; }

private:
  struct Member {
    ControlTree Tree;
    std::vector<ValveRef> Valves;
    /// The wires of the tree that this pass has drawn.
    std::vector<Polyline> Links;
    bool MayShare = false;
    /// Around the doors of the tree.
    Rect Bounds;
  };

  /// Gives each net that can have one a way out, and counts the others. Gives
  /// up beyond Most.
  size_t countTrapped(size_t Most = SIZE_MAX);
  bool tryJoin(ControlId Net, ControlId Other, ArrayRef<GridCell> Path);
  /// Invalid if no net has the valve.
  ControlId netOf(const ValveRef &V) const;
  bool mayJoin(ControlId Net, ControlId Other) const;
  int penaltyOf(GridCell C, const WireCourse &Course) const;
  void claimDoors(ControlId Net);
  int failures(ControlId A, ControlId B) const {
    auto Found = Failures.find(std::minmax(A, B));
    return Found == Failures.end() ? 0 : Found->second;
  }

  Demands Needs;
  Length Span;
  Rect Layout;
  ControlGrid G;
  PathSearch Search;
  Table<Member, ControlNet> Nets;
  Escapes WaysOut;
  size_t Trapped = 0;
  /// How often each pair has failed to be joined.
  std::map<std::pair<ControlId, ControlId>, int> Failures;
  std::vector<ControlId> DoorOf;
  std::vector<int> Penalties;
};

} // namespace mfdc

#endif // MFDC_PASSES_SHARE_SHARER_H
