//===- PinChoice.h - Which pin of a box each channel takes ------*- C++ -*-===//

#ifndef MFDC_PASSES_FLOORPLAN_PINCHOICE_H
#define MFDC_PASSES_FLOORPLAN_PINCHOICE_H

#include "IR/Library/PartSet.h"

namespace mfdc {

/// The pins that the channels at one box or junction may choose from. Pins are
/// positions in Part::Pins, which run anticlockwise.
class PinChoice {
public:
  struct End {
    ChannelId Of;
    bool IsStart;
    Layer On;
    /// Whether its place in the order around the box can affect planarity.
    bool IsOnCycle;
    SmallVector<unsigned, 4> Allowed;
  };
  /// A pin for each end.
  using Pins = SmallVector<unsigned, 8>;

  /// For each module; the ends are in the order of the channels.
  static Table<PinChoice, Module> of(const Design &D, const PartSet &Parts);

  ArrayRef<End> ends() const { return Ends; }
  bool isFixed() const {
    return llvm::all_of(Ends,
                        [](const End &E) { return E.Allowed.size() == 1; });
  }
  Pins current(const Design &D) const;
  void apply(const Pins &Chosen, Design &D) const;
  /// Moves an end to a pin, and whichever end is in its way to its old pin.
  /// Returns false, and changes nothing, if that is not allowed.
  bool move(Pins &Chosen, unsigned Which, unsigned Pin, bool KeepOrder) const;

private:
  std::vector<unsigned> cyclicOrder(const Pins &Chosen, Layer On) const;

  std::vector<End> Ends;
  std::vector<Arm> Arms;
  /// Only at a junction may two ends take one port; at a box that would join
  /// their nets.
  bool IsJunction = false;
};

} // namespace mfdc

#endif // MFDC_PASSES_FLOORPLAN_PINCHOICE_H
