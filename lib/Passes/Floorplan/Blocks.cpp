//===- Blocks.cpp - What a placer moves -----------------------------------===//

#include "Passes/Floorplan/Blocks.h"
#include "IR/KindStructure.h"
#include "IR/Library/LatticeSlot.h"
#include "Passes/Solvers/Annealing.h"

using namespace llvm;
using namespace mfdc;

static bool isTerminal(const Module &M) {
  return M.isPort() ||
         is_contained(
             SmallVector<StringRef>{"input", "output", "port", "control_port"},
             StringRef(M.Black.Entity).lower());
}

BlockSet::BlockSet(const Design &D, Length Gap)
    : D(D), Parts(D, PartSet::Space::Local), Links(D),
      Asked(structureOf(D).placementRules(D)), Pitch(D.pitch()),
      Unit(Asked.Unit),
      Gap(roundUp(std::max(Gap, Asked.LeastGap))), Strides{
                                                       MinRowTracks,
                                                       D.Deck.punchTracks()} {
  if (Asked.ChoosesPins)
    Choices = PinChoice::of(D, Parts);
  Table<std::pair<unsigned, unsigned>, Module> Home(D.Modules.size());
  for (std::vector<ModuleId> &Members : D.blocks()) {
    for (unsigned I = 0; I != Members.size(); ++I)
      Home[Members[I]] = {Blocks.size(), I};
    if (Members.size() > 1 &&
        !is_contained(Strides, laneDistance(Members[0], Members[1])))
      Strides.push_back(laneDistance(Members[0], Members[1]));
    const Module &First = D.Modules[Members.front()];
    Blocks.push_back({std::move(Members),
                      {},
                      First.isPort(),
                      First.isSwitch(),
                      isTerminal(First)});
  }
  for (unsigned C = 0; C != Links.All.size(); ++C)
    for (bool IsStart : {true, false}) {
      auto [B, Member] = Home[IsStart ? Links.All[C].From : Links.All[C].To];
      Blocks[B].Ends.push_back({C, IsStart, Member});
    }
  if (Asked.MayMirror)
    findMirrors();
  if (!Asked.UsesLattice)
    findLaneEnds();
}

void BlockSet::findLaneEnds() {
  for (Block &Switch : Blocks)
    for (const Block &Bank : Switch.IsSwitch ? makeArrayRef(Blocks) : None) {
      if (Bank.Members.size() < 2)
        continue;
      SmallVector<unsigned, 4> Ends;
      for (const auto &Own : enumerate(Switch.Ends))
        if (any_of(Bank.Ends, [&](const Block::End &Far) {
              return Far.Of == Own.value().Of;
            }))
          Ends.push_back(Own.index());
      if (const Length Stride = laneDistance(Bank.Members[0], Bank.Members[1]);
          Ends.size() > 1 && Stride > Switch.LaneStride)
        std::tie(Switch.LaneEnds, Switch.LaneStride) = std::pair(Ends, Stride);
    }
}

void BlockSet::findMirrors() {
  Design Flipped = D;
  Mirrored.resize(D.Modules.size());
  for (Block &B : Blocks) {
    ModuleId M = B.Members.front();
    const BoxInfo &Inside = D.Modules[M].Black;
    auto OnCycles = [&](Layer On) {
      return count_if(Choices[M].ends(), [&](const PinChoice::End &E) {
        return E.IsOnCycle && E.On == On;
      });
    };
    B.MayMirror = Inside.isDrawn() && B.Ends.size() > 1 &&
                  OnCycles(Layer::Flow) < 3 && OnCycles(Layer::Control) < 3 &&
                  all_of(Inside.Ports, [](const BoxPort &P) {
                    return P.Towards.has_value();
                  });
    if (!B.MayMirror)
      continue;
    Flipped.mirrorBox(M);
    const Part Other = Mirrored[M] = layOutBox(Flipped.Modules[M], Pitch);
    for (auto [Own, Twin] : zip(Parts[M].Pins, Mirrored[M].Pins))
      Twin = *find_if(Other.Pins, [Port = Own.Of.port()](const BoxPin &P) {
        return P.Of.port() == Port;
      });
  }
}

Length BlockSet::laneDistance(ModuleId Above, ModuleId Below) const {
  // In a roomy layout, one track between lanes stays free for a channel.
  return (Parts[Below].Footprint.High.Y - Parts[Above].Footprint.Low.Y) /
             Pitch +
         (Gap > Asked.LeastGap ? 2 : 1);
}

Pose BlockSet::firstPose(unsigned B) const {
  Pose P{mayTurn(B, 0) ? 0U : 1U, MinRowTracks, {}, {}};
  if (Asked.ChoosesPins)
    P.Pins = Choices[Blocks[B].Members.front()].current(D);

  P.LaneStride = Blocks[B].LaneStride;
  unsigned Ins = 0, Outs = 0;
  if (Blocks[B].IsSwitch)
    for (const Block::End &E : Blocks[B].Ends)
      P.Arms.push_back(E.IsStart ? Arm{Side::Right, Outs++}
                                 : Arm{Side::Left, Ins++});
  return P;
}

Arrangement BlockSet::firstArrangement() const {
  Arrangement A;
  for (unsigned B = 0; B != Blocks.size(); ++B)
    A.Shapes.push_back(outline(B, A.Poses.emplace_back(firstPose(B))));
  A.Corners.resize(Blocks.size());
  return A;
}

static void moveArm(Pose &P, Random &Rng) {
  // Rows are numbered from 1 meanwhile, so that an arm can go below them all.
  unsigned Rows = 0;
  for (Arm &A : P.Arms)
    if (A.hasRow())
      Rows = std::max(Rows, ++A.Row);
  Arm Target{static_cast<Side>(Rng.below(Rng.below(2) ? 2 : 4)), 0};
  if (Target.hasRow())
    Target.Row = Rng.below(Rows + 2);
  Arm &Moved = P.Arms[Rng.below(P.Arms.size())];
  if (Arm *Taken = find(P.Arms, Target); Taken != P.Arms.end()) {
    if (!Target.hasRow() || Rng.below(2))
      *Taken = Moved;
    else
      for (Arm &A : P.Arms)
        A.Row += A.Towards == Target.Towards && A.Row >= Target.Row;
  }
  Moved = Target;

  SmallVector<unsigned, 16> Used;
  for (Arm A : P.Arms)
    if (A.hasRow() && !is_contained(Used, A.Row))
      Used.push_back(A.Row);
  for (Arm &A : P.Arms)
    A.Row = count_if(Used, [&](unsigned Row) { return Row < A.Row; });
}

void BlockSet::vary(unsigned B, Pose &P, Random &Rng) const {
  enum Move { Turn, MoveArm, Restride, ChangePin, Mirror, MirrorAndTurn };
  const Block &Own = Blocks[B];
  auto IfAllowed = [](bool IsAllowed, Move Wanted) {
    return IsAllowed ? Wanted : Turn;
  };
  const Move Picked =
      Own.IsSwitch || Own.Members.size() > 1
          ? pickMove<Move>(Rng, {{IfAllowed(Own.IsSwitch, MoveArm), 6},
                                 {Restride, 1},
                                 {Turn, 1}})
          : pickMove<Move>(
                Rng, {{IfAllowed(Asked.ChoosesPins && !choiceOf(B).isFixed(),
                                 ChangePin),
                       4},
                      {Turn, 1},
                      {IfAllowed(Own.MayMirror, Mirror), 2},
                      {IfAllowed(Own.MayMirror, MirrorAndTurn), 1}});
  if (Picked == Mirror || Picked == MirrorAndTurn) {
    P.IsMirrored = !P.IsMirrored;
    P.QuarterTurns += 2 * (Picked == MirrorAndTurn);
  } else if (Picked == ChangePin) {
    unsigned End = Rng.below(P.Pins.size());
    ArrayRef<unsigned> Allowed = choiceOf(B).ends()[End].Allowed;
    choiceOf(B).move(P.Pins, End, Allowed[Rng.below(Allowed.size())],
                     /*KeepOrder=*/true);
  } else if (Picked == MoveArm) {
    moveArm(P, Rng);
  } else if (Picked == Restride) {
    P.Stride = Strides[Rng.below(Strides.size())];

  } else {
    P.QuarterTurns += mayTurn(B, P.QuarterTurns + 1) ? Rng.between(1, 3) : 2;
  }
  P.QuarterTurns %= 4;
}

void BlockSet::choosePin(unsigned B, Pose &P, unsigned End,
                         function_ref<Length(const Pin &)> Cost,
                         ArrayRef<unsigned> Settled) const {
  if (!Asked.ChoosesPins)
    return;
  const PinChoice &Own = Choices[Blocks[B].Members.front()];
  const Pose First = P;
  for (unsigned Each : Own.ends()[End].Allowed)
    if (Pose Trial = First;
        Own.move(Trial.Pins, End, Each, /*KeepOrder=*/true) &&
        all_of(Settled,
               [&](unsigned I) { return Trial.Pins[I] == First.Pins[I]; }) &&
        Cost(outline(B, Trial).Pins[End]) < Cost(outline(B, P).Pins[End]))
      P = std::move(Trial);
}

SmallVector<Arm, 8> Block::armsInTracks(const Pose &P) const {
  SmallVector<Arm, 8> Result = P.Arms;
  for (Arm &A : Result)
    A.Row *= P.Stride;
  if (P.LaneStride == 0)
    return Result;
  SmallVector<unsigned, 8> LaneRows;
  for (unsigned End : LaneEnds)
    if (Result[End].hasRow())
      LaneRows.push_back(Result[End].Row);
  llvm::sort(LaneRows);
  // From the top down, so that the rows still to be compared have not moved.
  for (size_t I = LaneRows.size(); I > 1; --I) {
    const Length Lacking = P.LaneStride - (LaneRows[I - 1] - LaneRows[I - 2]);
    for (Arm &A : Result)
      if (Lacking > 0 && LaneRows[I - 1] != LaneRows[I - 2] &&
          A.Row >= LaneRows[I - 1])
        A.Row += Lacking;
  }
  return Result;
}

/// At the two ends of each device's barrier.
static void addPins(const Block &B, Outline &Result) {
  for (const Block::End &E : B.Ends) {
    Point Door = E.IsStart ? Result.Barriers[E.Member].second
                           : Result.Barriers[E.Member].first;
    Result.Pins.push_back({Door, Door, {E.IsStart ? 1 : -1, 0}});
  }
}

Rect BlockSet::addLanes(const Block &B, const Pose &P, Outline &Result) const {
  Rect Covered;
  Point Origin;
  for (size_t I = 0; I != B.Members.size(); ++I) {
    const Part &Lane = Parts[B.Members[I]];
    if (I != 0)
      Origin.Y -=
          std::max(P.Stride, laneDistance(B.Members[I - 1], B.Members[I]));
    Result.Origins.push_back(Origin);
    Result.Barriers.emplace_back(Origin + Lane.In.Door / Pitch,
                                 Origin + Lane.Out.Door / Pitch);
    Covered.include({Origin + Lane.Footprint.Low / Pitch,
                     Origin + Lane.Footprint.High / Pitch});
  }
  addPins(B, Result);

  return Covered;
}

Rect BlockSet::addBox(const Block &B, const Pose &P, Outline &Result) const {
  const Part &Own =
      P.IsMirrored ? Mirrored[B.Members.front()] : Parts[B.Members.front()];
  for (unsigned Each : P.Pins) {
    const Pin &Way = Own.Pins[Each].Way;
    Result.Pins.push_back({Way.At / Pitch, Way.Door / Pitch, Way.Outward});
  }
  Result.Origins.emplace_back();
  return {Own.Footprint.Low / Pitch, Own.Footprint.High / Pitch};
}

Rect BlockSet::addSlot(const Block &B, Outline &Result) const {
  LatticeSlot Nodes(Parts[B.Members.front()], D.Deck);
  Result.Origins.push_back(Nodes.Origin / Pitch);
  Result.Barriers.emplace_back(Point(), Point{Nodes.Span * Unit, 0});
  addPins(B, Result);
  return {Point{0, -Nodes.Below} * Unit,
          Point{Nodes.Span, Nodes.Bypass} * Unit};
}

Outline BlockSet::outline(unsigned Index, const Pose &P) const {
  const Block &B = Blocks[Index];
  Outline Result;
  Result.Serial = ++Outlines;
  if (B.IsPort) {
    // Blocks of this size keep their punches apart.
    Length Reach = Asked.PortReach;
    Length Side = roundUp(std::max(2 * Reach + 1, D.Deck.punchTracks() - Gap));
    Point Centre{Reach, Reach};
    return {{Side, Side},
            SmallVector<Pin, 8>(B.Ends.size(), {Centre, Centre, {}}),
            {Centre},
            {}};
  }
  Rect Covered;
  if (Asked.ChoosesPins) {
    Covered = addBox(B, P, Result);
  } else if (B.IsSwitch) {
    SmallVector<Arm, 8> Arms = B.armsInTracks(P);
    SwitchShape Shape(Arms, /*Pitch=*/1);
    Covered = Shape.footprint();
    Rect Spine{{}, Shape.spineEnd()};
    for (Arm A : Arms) {
      // Lines that start off the spine cross if the arms are in the wrong
      // order.
      Pin &Added = Result.Pins.emplace_back(Shape.pin(A));
      Added.At = A.hasRow() ? Added.At + Added.Outward : Added.Door;
      if (!A.hasRow())
        Spine.include(Added.At);
    }
    Result.Origins.emplace_back();
    Result.Barriers.emplace_back(Spine.Low, Spine.High);
  } else {
    Covered = Asked.UsesLattice ? addSlot(B, Result) : addLanes(B, P, Result);
  }

  Transform T{{}, P.QuarterTurns};
  Covered = T(Covered);
  T.Offset = Point() - Covered.Low;
  Result.Size = {Covered.width() + Unit, Covered.height() + Unit};
  for (Pin &Each : Result.Pins)
    Each.transform(T);
  for (Point &Origin : Result.Origins)
    Origin = T(Origin);
  for (auto &[From, To] : Result.Barriers)
    std::tie(From, To) = std::pair(T(From), T(To));
  return Result;
}

void BlockSet::apply(const Arrangement &A, Design &Target) const {
  for (auto [B, P, Shape, Corner] : zip(Blocks, A.Poses, A.Shapes, A.Corners)) {
    for (auto [M, Origin] : zip(B.Members, Shape.Origins))
      Target.Modules[M].Place =
          Transform{(Corner + Origin) * Pitch, P.QuarterTurns};
    if (Asked.ChoosesPins)
      Choices[B.Members.front()].apply(P.Pins, Target);
    if (P.IsMirrored)
      Target.mirrorBox(B.Members.front());
    SmallVector<Arm, 8> Arms = B.armsInTracks(P);
    for (auto [E, At] : zip(B.Ends, Arms)) {
      Channel &C = Target.Channels[ChannelId(E.Of)];
      (E.IsStart ? C.From : C.To).At = At;
    }
  }
}
