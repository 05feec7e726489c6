//===- Basics.h - Ids, kinds and references ---------------------*- C++ -*-===//

#ifndef MFDC_IR_BASICS_H
#define MFDC_IR_BASICS_H

#include "Support/Id.h"
#include <tuple>

namespace mfdc {

struct Module;
struct Channel;
struct ControlNet;
using ModuleId = Id<Module>;
using ChannelId = Id<Channel>;
using ControlId = Id<ControlNet>;

/// What a design is. Each layer has an interface for what differs between
/// these.
enum class DesignKind {
  /// A netlist of library modules.
  Chip,
  /// A protocol whose shares follow from drawn volumes.
  GeometricAssay,
  /// A protocol whose portions are pushed for a set time.
  TimedAssay,
  /// Outlines with ports, as ParchMint has them.
  BlackBoxes,
  /// Boxes whose inside is drawn from parts.
  Circuit,
  /// A state matrix with no chip to drive, which becomes a multiplexer.
  ValveStates,
  /// A protocol whose like rounds run side by side, each in a well.
  Plate
};

/// The kinds that a statement or an output format is for.
class KindSet {
public:
  constexpr KindSet() = default;
  constexpr KindSet(DesignKind Kind)
      : Bits(1U << static_cast<unsigned>(Kind)) {}

  constexpr KindSet operator|(KindSet Other) const {
    Other.Bits |= Bits;
    return Other;
  }
  constexpr bool operator==(KindSet Other) const { return Bits == Other.Bits; }
  bool contains(DesignKind Kind) const { return Bits & KindSet(Kind).Bits; }

private:
  unsigned Bits = 0;
};

namespace kinds {
constexpr KindSet Chips = DesignKind::Chip, States = DesignKind::ValveStates,
                  Assays = KindSet(DesignKind::GeometricAssay) |
                           DesignKind::TimedAssay | DesignKind::Plate,
                  Boxes = KindSet(DesignKind::BlackBoxes) | DesignKind::Circuit,
                  Valved = Chips | Assays, Layouts = Valved | Boxes,
                  All = Layouts | States;
} // namespace kinds

enum class ModuleKind {
  Inlet,
  Outlet,
  Mixer,
  Chamber,
  Heater,
  Detector,
  Filter,
  Switch,
  // Only an assay has drive and waste ports.
  Drive,
  Waste,
  // An assay or a netlist of black boxes.
  Junction,
  Box,
  // All the channels of a plate.
  Plate
};
enum class PumpKind { None, ThreePhase, Single };
enum class RingHalf { Upper, Lower };
enum class GroupKind { Parallel, Independent, Near };
enum class PlacerKind {
  SequencePair,
  Quadratic,
  Ladder,
  Directed,
  Milp,
  Facing,
  Tiers
};
/// Only a multiplexer has a select layer.
enum class Layer { Flow, Control, Select };
constexpr Layer AllLayers[] = {Layer::Flow, Layer::Control, Layer::Select};
enum class Side { Left, Right, Bottom, Top };

/// The words that the language has for an enumeration, in its order.
template <typename Enum> ArrayRef<StringRef> keywords();
template <> ArrayRef<StringRef> keywords<ModuleKind>();
template <> ArrayRef<StringRef> keywords<PumpKind>();
template <> ArrayRef<StringRef> keywords<RingHalf>();
template <> ArrayRef<StringRef> keywords<GroupKind>();
template <> ArrayRef<StringRef> keywords<Side>();
template <> ArrayRef<StringRef> keywords<Layer>();
template <> ArrayRef<StringRef> keywords<PlacerKind>();

template <typename Enum> StringRef keyword(Enum E) {
  return keywords<Enum>()[static_cast<size_t>(E)];
}
template <typename Enum> std::optional<Enum> parseKeyword(StringRef Word) {
  const auto *Found = llvm::find(keywords<Enum>(), Word);
  if (Found == keywords<Enum>().end())
    return std::nullopt;
  return static_cast<Enum>(Found - keywords<Enum>().begin());
}

/// Names a device's actuator, such as ring.pump1, or with no Owner a Valve.
struct ValveRef {
  ModuleId Owner;
  std::string Name;

  bool operator<(const ValveRef &Other) const {
    return std::tie(Owner, Name) < std::tie(Other.Owner, Other.Name);
  }
  bool operator==(const ValveRef &Other) const {
    return Owner == Other.Owner && Name == Other.Name;
  }
  bool operator!=(const ValveRef &Other) const { return !(*this == Other); }
};

/// A flow port, a chamber, or with Site "upper" or "lower" half of a ring.
struct Terminal {
  ModuleId Owner;
  std::string Site;

  bool operator<(const Terminal &Other) const {
    return std::tie(Owner, Site) < std::tie(Other.Owner, Other.Site);
  }
  bool operator==(const Terminal &Other) const {
    return Owner == Other.Owner && Site == Other.Site;
  }
};

} // namespace mfdc

#endif // MFDC_IR_BASICS_H
