//===- PairPlacer.cpp - Annealing a sequence pair -------------------------===//

#include "Passes/Place/PairPlacer.h"
#include "IR/KindStructure.h"
#include "Passes/Pass.h"
#include "Passes/Place/Pinning.h"
#include "Passes/Place/Slide.h"

#include "Passes/Place/LineUpPorts.h"
#include "Passes/Solvers/Annealing.h"
#include <numeric>

using namespace llvm;
using namespace mfdc;

namespace {
struct AnnealTuning {
  /// The first temperature, as a share of the first cost per block.
  static constexpr double FirstTemperature = 0.6;
  /// The last, in tracks of channel.
  static constexpr double LastTemperature = 0.7;
  /// Moves times the pairs of lines that each must compare, per unit of effort.
  static constexpr double WorkLimit = 2e5;
  static constexpr unsigned LargestBranch = 8;
  /// For each track by which a constraint is missed, in square tracks.
  static constexpr double PerMissedTrack = 1500;
};

class PairPlacer {
public:
  PairPlacer(const Design &D, const PlaceSequencePairOptions &Options,
             uint64_t Seed);
  size_t search(int64_t Effort);
  size_t searchAsPublished();
  Error finish(Design &D, bool Slides);

private:
  void reorder(unsigned B);
  void moveBranch(unsigned B);
  void respace(unsigned B);
  /// Whether a block is a port that stands in a column. Its turn says in which.
  bool isLinedUp(unsigned B) const {
    return LinesUpPorts && Set.blocks()[B].IsPort;
  }
  bool isOnRight(unsigned B) const {
    return IsOutlet.empty() ? State.Poses[B].QuarterTurns % 2 != 0
                            : IsOutlet[B];
  }
  void projectPorts();

  /// The cost of the present state, or anything above Limit if it is.
  double evaluate(double Limit);
  bool accepts(double Allowance) {
    const double Limit = Current + Allowance, Next = evaluate(Limit);
    Current = Next <= Limit ? Next : Current;
    return Next <= Limit;
  }

  BlockSet Set;
  Length MinGap, MaxGap;
  CostWeights Weights;
  PlacementCost Cost;
  Random Rng;
  size_t N;

  SequencePair Pair;
  std::vector<Point> Spacing;
  Arrangement State;

  Packer Pack;
  std::vector<Point> Sizes;
  std::optional<Pinning> Pins;
  std::vector<char> IsInBranch;
  /// The cost after the last move that was kept.
  double Current = 0;
  bool LinesUpPorts;
  /// For each block; empty unless inlets and outlets have a column each.
  std::vector<bool> IsOutlet;
  /// From one port of a column to the next, and from the modules to a column.
  Length PortPitch, PortsAway;
};
} // namespace

PairPlacer::PairPlacer(const Design &D, const PlaceSequencePairOptions &Options,
                       uint64_t Seed)
    : Set(D, Options.MinGap), MinGap(Set.gap()),
      MaxGap(std::max(MinGap, Set.roundUp(Options.MaxGap))),
      Weights{static_cast<double>(Options.LengthWeight),
              static_cast<double>(Options.CrossingWeight),
              static_cast<double>(Options.LeftwardWeight),
              D.Protocol ? 0 : static_cast<double>(Options.UnevenWeight)},
      Cost(D, Set, Weights), Rng(Seed), N(Set.blocks().size()),
      Spacing(N, {MinGap, MinGap}), State(Set.firstArrangement()), Sizes(N),
      LinesUpPorts(Options.Ports != PortPlacement::Packed),
      PortPitch(Set.roundUp(D.Deck.punchTracks())),
      PortsAway(Set.roundUp(MinGap + ValveLead)) {
  for (const Block &B : Options.Ports == PortPlacement::Sorted
                            ? makeArrayRef(Set.blocks())
                            : None)
    IsOutlet.push_back(!D.Modules[B.Members.front()].isSource());
  if (structureOf(D).layoutConstraints(D).shapeLayout()) {
    Pins.emplace(D, Set, Options.Inset, Options.Margin);
    for (unsigned B = 0; B != N; ++B) {
      Pins->fixTurn(B, State.Poses[B]);
      State.Shapes[B] = Set.outline(B, State.Poses[B]);
    }
  }
  Pair.Positive.resize(Pins ? Pins->size() : N);
  std::iota(Pair.Positive.begin(), Pair.Positive.end(), 0);
  Pair.Negative = Pair.Positive;
  IsInBranch.resize(Pair.Positive.size());
  Rng.shuffle(Pair.Positive);
  Rng.shuffle(Pair.Negative);
}

Error PairPlacer::finish(Design &D, bool Slides) {
  // The positions may still be those of a move that was undone.
  evaluate(INFINITY);
  if (Pins && Pins->collision())
    return stuckAt(Pins->collision()->Loc, Pins->collision()->Message);
  // Blocks slide within their own extent, not into the room for the ports.
  if (LinesUpPorts) {
    std::vector<Point> Corners(N);
    State.Extent = Pack.pack(Pair, Sizes, Corners);
  }
  if (Pins)
    Pins->centre(State);
  else if (Slides)
    slideBlocks(Set, Cost, State,
                LinesUpPorts ? PortRoom::InColumns : PortRoom::Anywhere);
  Set.apply(State, D);
  if (LinesUpPorts) {
    Table<char, Module> GoesRight(D.Modules.size());
    for (unsigned B = 0; B != N; ++B)
      GoesRight[Set.blocks()[B].Members.front()] = isOnRight(B);
    lineUpPorts(
        D, [&](ModuleId Port) { return GoesRight[Port]; },
        /*ClearsWindow=*/false);
  }
  D.PlacedBy = PlacerKind::SequencePair;
  return Error::success();
}

/// Puts each port straight beside the pin that its channel leads to, whether or
/// not that leaves it room. The extent then grows to what the columns need.
void PairPlacer::projectPorts() {
  Length Counts[2] = {0, 0};
  for (unsigned B = 0; B != N; ++B) {
    if (!isLinedUp(B))
      continue;
    ++Counts[isOnRight(B)];
    Length Y = 0;
    for (const Block::End &E : Set.blocks()[B].Ends)
      if (auto [Peer, Pin] = Cost.peer(E); !isLinedUp(Peer))
        Y += State.Corners[Peer].Y + State.Shapes[Peer].Pins[Pin].Door.Y;
    const Outline &Shape = State.Shapes[B];
    State.Corners[B] = {
        isOnRight(B) ? State.Extent.X + PortsAway : -PortsAway - Shape.Size.X,
        Y / std::max<Length>(1, static_cast<Length>(Shape.Pins.size())) -
            Shape.Origins.front().Y};
  }
  // A column may be as long as the modules with a row of punches above and
  // below.
  const Length Border = 2 * PortPitch;
  State.Extent = {State.Extent.X + Border,
                  std::max(State.Extent.Y + Border,
                           std::max(Counts[0], Counts[1]) * PortPitch)};
  // A narrow die is hard to handle, so it costs as much as a wider one.
  constexpr Length MostAspect = 3;
  State.Extent = {std::max(State.Extent.X, State.Extent.Y / MostAspect),
                  std::max(State.Extent.Y, State.Extent.X / MostAspect)};
}

double PairPlacer::evaluate(double Limit) {
  if (Pins) {
    double Missed = AnnealTuning::PerMissedTrack *
                    static_cast<double>(Pins->pack(Pair, Spacing, State));
    return Missed + Cost.of(State, Limit - Missed);
  }
  for (unsigned B = 0; B != N; ++B)
    Sizes[B] = isLinedUp(B) ? Point() : State.Shapes[B].Size + Spacing[B];
  State.Extent = Pack.pack(Pair, Sizes, State.Corners);
  for (unsigned B = 0; B != N; ++B)
    State.Corners[B] = State.Corners[B] + Spacing[B];
  if (LinesUpPorts)
    projectPorts();
  return Cost.of(State, Limit);
}

void PairPlacer::reorder(unsigned B) {
  const Block &Moved = Set.blocks()[B];
  enum Move { SwapInOne, InsertInOne, SwapInBoth, InsertInBoth, JoinPeer };
  unsigned Other = Rng.below(Pair.Positive.size());
  const Move Picked = pickMove<Move>(Rng, {{SwapInOne, 1},
                                           {InsertInOne, 2},
                                           {SwapInBoth, 1},
                                           {InsertInBoth, 1},
                                           {JoinPeer, 3}});
  if (Picked == JoinPeer && !Moved.Ends.empty())
    Other = Cost.peer(Moved.Ends[Rng.below(Moved.Ends.size())]).Block;
  if (Other == B)
    return;
  SmallVector<std::vector<unsigned> *, 2> Orders{&Pair.Positive,
                                                 &Pair.Negative};
  if (Picked == SwapInOne || Picked == InsertInOne)
    Orders = {Orders[Rng.below(2)]};
  for (std::vector<unsigned> *Order : Orders) {
    if (Picked == SwapInOne || Picked == SwapInBoth) {
      std::iter_swap(find(*Order, B), find(*Order, Other));
      continue;
    }
    Order->erase(find(*Order, B));
    Order->insert(find(*Order, Other) + Rng.below(2), B);
  }
}

/// Moves a block and a few that hang on it to beside another neighbour, in the
/// order that they have.
void PairPlacer::moveBranch(unsigned B) {
  ArrayRef<Block::End> Ends = Set.blocks()[B].Ends;
  unsigned Anchor = Cost.peer(Ends[Rng.below(Ends.size())]).Block;
  SmallVector<unsigned, 16> Branch{B};
  for (size_t I = 0, Most = 2 + Rng.below(AnnealTuning::LargestBranch);
       I != Branch.size() && Branch.size() < Most; ++I)
    for (const Block::End &E : Set.blocks()[Branch[I]].Ends)
      if (unsigned Next = Cost.peer(E).Block;
          Next != Anchor && !is_contained(Branch, Next))
        Branch.push_back(Next);
  if (Rng.below(3) == 0)
    Anchor = Rng.below(N);
  if (is_contained(Branch, Anchor))
    return;
  for (unsigned Each : Branch)
    IsInBranch[Each] = true;
  for (std::vector<unsigned> *Order : {&Pair.Positive, &Pair.Negative}) {
    SmallVector<unsigned, 16> Moved;
    erase_if(*Order, [&](unsigned Each) {
      if (IsInBranch[Each])
        Moved.push_back(Each);
      return IsInBranch[Each];
    });
    Order->insert(find(*Order, Anchor) + Rng.below(2), Moved.begin(),
                  Moved.end());
  }
  for (unsigned Each : Branch)
    IsInBranch[Each] = false;
}

void PairPlacer::respace(unsigned B) {
  Length &Gap = Rng.below(2) ? Spacing[B].X : Spacing[B].Y;
  Gap = std::clamp(Gap + (Rng.below(2) ? 1 : -1) * Set.unit(), MinGap, MaxGap);
}

/// Algorithm 1 of the paper, with the parameters of its experiments.
size_t PairPlacer::searchAsPublished() {
  auto Cooling = [Temperature = 1e4](size_t Move) mutable {
    constexpr double Last = 1e-4, Factor = 0.95;
    constexpr size_t MovesPerTemperature = 200;
    if (Move != 0 && Move % MovesPerTemperature == 0)
      Temperature *= Factor;
    return Temperature > Last ? std::optional(Temperature) : std::nullopt;
  };
  auto Old = std::pair(Pair, Spacing);
  auto Propose = [&] {
    enum Move { Respace, SwapPositive, SwapNegative };
    Old = {Pair, Spacing};
    const unsigned B = Rng.below(N), Other = Rng.below(N);
    const Move Picked = pickMove<Move>(
        Rng, {{Respace, 2}, {SwapPositive, 1}, {SwapNegative, 1}});
    auto &Order = Picked == SwapPositive ? Pair.Positive : Pair.Negative;
    if (Picked == Respace)
      respace(B);
    else
      std::swap(Order[B], Order[Other]);
    return true;
  };
  Current = evaluate(INFINITY);
  return anneal("sequence pair", Cooling, Rng, Propose, [&](double Allowance) {
    if (accepts(Allowance))
      return true;
    std::tie(Pair, Spacing) = Old;
    return false;
  });
}

size_t PairPlacer::search(int64_t Effort) {
  // A block is picked as often as it has channels.
  std::vector<unsigned> Picks;
  for (unsigned B = 0; B != N; ++B)
    Picks.insert(Picks.end(), std::max<size_t>(1, Set.blocks()[B].Ends.size()),
                 B);
  auto Lines = static_cast<double>(Cost.lines());
  auto Moves = static_cast<size_t>(
      static_cast<double>(Effort) *
      std::min(static_cast<double>(Picks.size()),
               AnnealTuning::WorkLimit * 2 / (Lines * Lines) + 1));

  Current = evaluate(INFINITY);
  const double First = AnnealTuning::FirstTemperature * Current /
                       static_cast<double>(N),
               Last = AnnealTuning::LastTemperature *
                      std::max(1.0, Weights.PerTrack);

  // The move, and what it has replaced.
  unsigned B = 0;
  bool Reposes = false, Reorders = false;
  SequencePair OldPair;
  Pose OldPose;
  Outline OldShape;
  Point OldSpacing;
  auto Propose = [&] {
    enum Move { ReposeAndReorder, Repose, Reorder, MoveBranch, Respace };
    B = Rng.below(2) ? Rng.below(N) : Picks[Rng.below(Picks.size())];
    const Move Picked = isLinedUp(B)
                            ? Repose
                            : pickMove<Move>(Rng, {{ReposeAndReorder, 2},
                                                   {Repose, 8},
                                                   {Reorder, 5},
                                                   {MoveBranch, 4},
                                                   {Respace, 1}});
    // A packed port has one pose, so it is reordered instead.
    Reposes = (Picked == Repose || Picked == ReposeAndReorder) &&
              (isLinedUp(B) || !Set.blocks()[B].IsPort);
    Reorders = Picked != Respace && !(Picked == Repose && Reposes);
    OldSpacing = Spacing[B];
    if (Reorders)
      OldPair = Pair;
    if (Reposes) {
      OldPose = State.Poses[B];
      OldShape = std::exchange(State.Shapes[B], {});
      Set.vary(B, State.Poses[B], Rng);
      if (Pins)
        Pins->fixTurn(B, State.Poses[B]);
      State.Shapes[B] = Set.outline(B, State.Poses[B]);
    }
    if (Picked == MoveBranch && Set.blocks()[B].Ends.size() > 1)
      moveBranch(B);
    else if (Reorders)
      reorder(B);
    else if (Picked == Respace)
      respace(B);
    return true;
  };
  auto Accept = [&](double Allowance) {
    if (accepts(Allowance))
      return true;
    if (Reorders)
      std::swap(Pair, OldPair);
    Spacing[B] = OldSpacing;
    if (Reposes) {
      State.Poses[B] = OldPose;
      State.Shapes[B] = std::exchange(OldShape, {});
    }
    return false;
  };
  const double Factor = std::pow(Last / First, 1 / static_cast<double>(Moves));
  return anneal("sequence pair", geometricCooling(First, Factor, Moves), Rng,
                Propose, Accept);
}

Expected<size_t> mfdc::placeByAnnealing(Design &D,
                                        const PlaceSequencePairOptions &Options,
                                        uint64_t Seed) {
  PairPlacer A(D, Options, Seed);
  const bool IsAsPublished = Options.Method == AnnealingMethod::Paper;
  size_t Moves =
      IsAsPublished ? A.searchAsPublished() : A.search(Options.Moves);
  if (Error E = A.finish(D, /*Slides=*/!IsAsPublished))
    return E;
  return Moves;
}
