//===- Blocks.h - What a placer moves ---------------------------*- C++ -*-===//
//
// A block is what a placer moves as one: a bank of parallel lanes, or any other
// single module. Its pose is its turn and its choice of pins. All lengths
// here are in tracks.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_FLOORPLAN_BLOCKS_H
#define MFDC_PASSES_FLOORPLAN_BLOCKS_H

#include "IR/PlacementRules.h"
#include "Passes/Floorplan/Links.h"
#include "Passes/Floorplan/PinChoice.h"
#include "Support/Random.h"

namespace mfdc {

/// The choices that a block leaves open.
struct Pose {
  unsigned QuarterTurns = 0;
  /// The least distance between lanes, or between a switch's rows.
  Length Stride = 0;
  /// For a switch, the arm of each of the block's ends. Rows count strides.
  SmallVector<Arm, 8> Arms;
  /// For a black box, the pin of each.
  PinChoice::Pins Pins;
  /// A part of a circuit may be flipped from top to bottom.
  bool IsMirrored = false;
  /// If not 0, a switch's arms to a bank are this far apart, as its lanes are.
  Length LaneStride = 0;
};

/// A block in one pose, measured from its lower left corner.
struct Outline {
  /// The number of tracks that it covers.
  Point Size;
  /// A pin for each of the block's ends; At is where the straight line that
  /// stands for its channel starts. A port's pin has no direction.
  SmallVector<Pin, 8> Pins;
  /// The origin of each module.
  SmallVector<Point, 2> Origins;
  /// For each module, a line across which no channel can pass.
  SmallVector<std::pair<Point, Point>, 2> Barriers;
  /// Differs for each outline that a set has made, so that costs can be kept.
  uint64_t Serial = 0;
};

struct Block {
  /// One end of a link.
  struct End {
    unsigned Of;
    bool IsStart;
    /// A position in Members.
    unsigned Member;
  };

  std::vector<ModuleId> Members;
  std::vector<End> Ends;
  bool IsPort = false, IsSwitch = false;
  /// A port, or a black box that stands for one.
  bool IsTerminal = false;
  /// Whether flipping it keeps the layers planar.
  bool MayMirror = false;
  /// For a switch, its ends that lead to its widest bank, and how far apart
  /// that bank's lanes are.
  SmallVector<unsigned, 4> LaneEnds = {};
  Length LaneStride = 0;

  /// A switch's arms with rows that count tracks.
  SmallVector<Arm, 8> armsInTracks(const Pose &P) const;
};

/// A pose and a position for every block.
struct Arrangement {
  std::vector<Pose> Poses;
  std::vector<Outline> Shapes;
  std::vector<Point> Corners;
  /// The size of the whole.
  Point Extent;
};

class BlockSet {
public:
  /// Gap is the least spacing that the placer will leave between blocks.
  BlockSet(const Design &D, Length Gap);

  ArrayRef<Block> blocks() const { return Blocks; }
  const LinkSet &links() const { return Links; }
  Pose firstPose(unsigned B) const;
  Outline outline(unsigned B, const Pose &P) const;
  /// With every block in its first pose, at the origin.
  Arrangement firstArrangement() const;
  bool mayTurn(unsigned B, unsigned QuarterTurns) const {
    return D.Modules[Blocks[B].Members.front()].Black.mayTurnBy(QuarterTurns);
  }
  const PinChoice &choiceOf(unsigned B) const {
    return Choices[Blocks[B].Members.front()];
  }
  /// Changes a pose at random.
  void vary(unsigned B, Pose &P, Random &Rng) const;
  /// Gives an end of a black box the allowed pin of the least cost, unless that
  /// would move one of Settled.
  void choosePin(unsigned B, Pose &P, unsigned End,
                 function_ref<Length(const Pin &)> Cost,
                 ArrayRef<unsigned> Settled = {}) const;
  const PlacementRules &rules() const { return Asked; }
  Length gap() const { return Gap; }
  /// All sizes, gaps and positions are multiples of this.
  Length unit() const { return Unit; }
  Length roundUp(Length Tracks) const { return divideUp(Tracks, Unit) * Unit; }
  /// Writes an arrangement into the design that the set was made from.
  void apply(const Arrangement &A, Design &Target) const;

private:
  void findMirrors();
  void findLaneEnds();
  Rect addBox(const Block &B, const Pose &P, Outline &Result) const;
  Rect addLanes(const Block &B, const Pose &P, Outline &Result) const;
  Rect addSlot(const Block &B, Outline &Result) const;
  Length laneDistance(ModuleId Above, ModuleId Below) const;

  const Design &D;
  PartSet Parts;
  LinkSet Links;
  PlacementRules Asked;
  Table<PinChoice, Module> Choices;
  /// With the pins in the order of the unflipped part.
  Table<Part, Module> Mirrored;
  Length Pitch, Unit, Gap;
  std::vector<Block> Blocks;
  /// The strides that let a switch's rows line up with ports or with some
  /// bank's lanes.
  std::vector<Length> Strides;
  mutable uint64_t Outlines = 0;
};

} // namespace mfdc

#endif // MFDC_PASSES_FLOORPLAN_BLOCKS_H
