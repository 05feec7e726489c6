//===- PlacementCost.cpp - The energy of a placement ----------------------===//

#include "Passes/Floorplan/PlacementCost.h"

using namespace llvm;
using namespace mfdc;

/// Control punches and the die's margin will add about this many tracks each
/// way.
constexpr double PunchBorder = 20;
constexpr Length BendTracks = 2;
/// Going round a smaller box costs too little to be worth the look.
constexpr Length LeastObstacle = 12;
constexpr double PerSquaredTrack = 0.01;

PlacementCost::PlacementCost(const Design &D, const BlockSet &Set,
                             CostWeights Weights)
    : Set(Set), Weights(Weights), AreBoxes(Set.rules().ChoosesPins),
      Links(Set.links().All.size()) {
  Table<unsigned, Module> BlockOf(D.Modules.size());
  size_t Barriers = 0;
  for (unsigned B = 0; B != Set.blocks().size(); ++B) {
    const Block &Each = Set.blocks()[B];
    for (unsigned Pin = 0; Pin != Each.Ends.size(); ++Pin) {
      Wire &L = Links[Each.Ends[Pin].Of];
      L.Weight = Set.links().All[Each.Ends[Pin].Of].Weight;
      (Each.Ends[Pin].IsStart ? L.From : L.To) = {B, Pin};
    }
    for (ModuleId M : Each.Members)
      BlockOf[M] = B;
    if (!Each.IsPort && !AreBoxes)
      Barriers += Each.Members.size();
    if (Point Size = Set.outline(B, Set.firstPose(B)).Size;
        std::min(Size.X, Size.Y) >= LeastObstacle) {
      for (const Block::End &E : Each.Ends)
        (E.IsStart ? Links[E.Of].OwnObstacles.first
                   : Links[E.Of].OwnObstacles.second) =
            static_cast<int>(Obstacles.size());
      Obstacles.push_back(B);
    }
  }
  Spokes.resize(AreBoxes ? Set.blocks().size() : 0);
  for (unsigned B = 0; B != Spokes.size(); ++B)
    for (const auto &E : enumerate(Set.blocks()[B].Ends))
      if (D.Channels[ChannelId(E.value().Of)].On == Layer::Flow)
        Spokes[B].push_back(
            {peer(E.value()).Block, static_cast<unsigned>(E.index())});
  for (const Group &G : D.Groups)
    for (size_t I = 1; G.Kind == GroupKind::Near && I < G.Members.size(); ++I)
      Neighbours.emplace_back(BlockOf[G.Members[I - 1]], BlockOf[G.Members[I]]);

  Lines.resize(Links.size() + Barriers);
  Spans.resize(Links.size());
  Barring.resize(Obstacles.size());
  const size_t Row = paddedToVectors(Lines.Count);
  Penalties.resize(Links.size() * Row);
  for (size_t I = 0; I != Links.size(); ++I)
    for (size_t J = 0; J != Lines.Count; ++J)
      Penalties[I * Row + J] = J < Links.size() ? Set.links().OfCrossing[I][J]
                                                : Set.links().OfBarrier;
}

/// The extra length of a channel whose far end lies behind its pin.
static inline Length detour(const Pin &P, Point Size, Point Far) {
  // Without branches, which would be mispredicted.
  Point Way = Far - P.Door;
  Length IsBehind = Way.X * P.Outward.X + Way.Y * P.Outward.Y < 0,
         IsLevel = P.Outward.X != 0;
  auto Across = [&](Point At) { return At.X + IsLevel * (At.Y - At.X); };
  Length Near = Across(P.Door), Other = Across(Far);
  return IsBehind *
         (3 * BendTracks +
          2 * std::max<Length>(0,
                               std::min(std::min(Near, Other) + 1,
                                        Across(Size) - std::max(Near, Other))));
}

inline Length PlacementCost::lengthOf(const Wire &L, ArrayRef<Outline> Shapes,
                                      ArrayRef<Point> Corners) {
  const Outline &A = Shapes[L.From.Block], &B = Shapes[L.To.Block];
  const Pin &From = A.Pins[L.From.Pin], &To = B.Pins[L.To.Pin];
  Point Shift = Corners[L.To.Block] - Corners[L.From.Block];
  Point Way = To.Door + Shift - From.Door;
  auto Turns = [&](const Pin &P) {
    return Way.X * P.Outward.Y != Way.Y * P.Outward.X;
  };
  Length Bends =
      std::max(Turns(From) + Turns(To), static_cast<int>(Way.X * Way.Y != 0));
  return manhattan(Way, {}) + Bends * BendTracks +
         detour(From, A.Size, To.Door + Shift) +
         detour(To, B.Size, From.Door - Shift);
}

/// The most by which the ways from port to port through a bank's first and last
/// lanes differ. It counts only ports on the switches that both lanes share.
Length PlacementCost::unevenness(ArrayRef<Outline> Shapes,
                                 const Block &Bank) const {
  Length Least = 0, Most = 0;
  for (bool IsStart : {false, true}) {
    auto EndOf = [&](size_t Lane) {
      return *find_if(Bank.Ends, [&](const Block::End &E) {
        return E.IsStart == IsStart && E.Member == Lane;
      });
    };
    const Block::End First = EndOf(0), Last = EndOf(Bank.Members.size() - 1);
    const unsigned Switch = peer(First).Block;
    if (Switch != peer(Last).Block)
      return 0;
    auto WayTo = [&](const Block::End &Lane, const Pin &From) {
      return manhattan(From.At, Shapes[Switch].Pins[peer(Lane).Pin].At) +
             Links[Lane.Of].Estimate;
    };
    SmallVector<Length, 8> Leads;
    for (auto [Arm, Own] : zip(Set.blocks()[Switch].Ends, Shapes[Switch].Pins))
      if (Arm.IsStart == IsStart && Set.blocks()[peer(Arm).Block].IsPort)
        Leads.push_back(WayTo(First, Own) - WayTo(Last, Own));
    if (Leads.empty())
      return 0;
    Least += *std::min_element(Leads.begin(), Leads.end());
    Most += *std::max_element(Leads.begin(), Leads.end());
  }
  return std::max(Most, -Least);
}

double PlacementCost::size(ArrayRef<Outline> Shapes, ArrayRef<Point> Corners,
                           Point Extent) {
  double Tracks = 0, Squares = 0;
  Length Leftward = 0;
  for (Wire &L : Links) {
    // A move leaves most blocks as they were to their neighbours.
    if (const std::tuple Now{Shapes[L.From.Block].Serial,
                             Shapes[L.To.Block].Serial,
                             Corners[L.To.Block] - Corners[L.From.Block]};
        Now != L.FoundFor) {
      L.Estimate = lengthOf(L, Shapes, Corners);
      L.FoundFor = Now;
    }
    auto Estimate = static_cast<double>(L.Estimate);
    Tracks += L.Weight * Estimate;
    Squares += Estimate * Estimate;
    if (Weights.PerLeftwardTrack == 0)
      continue;
    const Outline &A = Shapes[L.From.Block];
    const Pin &From = A.Pins[L.From.Pin],
              &To = Shapes[L.To.Block].Pins[L.To.Pin];
    // The second term stands for a device that points to the left.
    Leftward += std::max<Length>(0, (Corners[L.From.Block] + From.Door -
                                     Corners[L.To.Block] - To.Door)
                                        .X) +
                (From.Outward.X < 0 && A.Barriers.size() == 1 ? A.Size.X : 0);
  }
  Length Uneven = 0;
  for (const Block &Bank : Weights.PerUnevenTrack != 0 ? Set.blocks() : None)
    if (Bank.Members.size() > 1)
      Uneven += unevenness(Shapes, Bank);
  for (auto [A, B] : Neighbours)
    Tracks += static_cast<double>(manhattan(Corners[A] * 2 + Shapes[A].Size,
                                            Corners[B] * 2 + Shapes[B].Size));
  auto Width = static_cast<double>(Extent.X),
       Height = static_cast<double>(Extent.Y);
  // A long thin die wastes a wafer even if its area is small.
  double Excess =
      std::max(0.0, std::max(Width, Height) - 2 * std::min(Width, Height));
  double Border = AreBoxes ? 0 : PunchBorder;
  return (Width + Border) * (Height + Border) + 0.1 * Excess * Excess +
         Weights.PerTrack * Tracks + PerSquaredTrack * Squares +
         Weights.PerLeftwardTrack * static_cast<double>(Leftward) +
         Weights.PerUnevenTrack * static_cast<double>(Uneven);
}

double PlacementCost::crossings(ArrayRef<Outline> Shapes,
                                ArrayRef<Point> Corners, double Limit) {
  size_t Count = 0;
  auto Add = [&](Point A, Point B) { Lines.set(Count++, A, B); };
  // Between the centres of boxes, with the pins in order, no crossing means
  // that the channels can follow the lines.
  auto Locate = [&](PinRef P) {
    return AreBoxes ? Corners[P.Block] * 2 + Shapes[P.Block].Size
                    : Corners[P.Block] + Shapes[P.Block].Pins[P.Pin].At;
  };
  for (const Wire &L : Links)
    Add(Locate(L.From), Locate(L.To));
  for (size_t B = 0; B != Shapes.size(); ++B)
    for (auto [From, To] : Shapes[B].Barriers)
      Add(Corners[B] + From, Corners[B] + To);

  // Lines that only touch count too, unless they share an end; annealing would
  // otherwise hide crossings at the ends of other lines.
  double PerPenalty = Weights.PerCrossing / static_cast<int>(LegalCrossing);
  return PerPenalty == 0
             ? 0
             : PerPenalty * sumCrossings(Lines, Penalties,
                                         static_cast<int>(std::min<double>(
                                             Limit / PerPenalty, INT32_MAX)));
}

/// The tracks that links spend on going round other blocks that stand right
/// across their way.
double PlacementCost::detours(const Arrangement &A) {
  for (size_t I = 0; I != Obstacles.size(); ++I)
    Barring.set(I, A.Corners[Obstacles[I]],
                A.Corners[Obstacles[I]] + A.Shapes[Obstacles[I]].Size);
  auto DoorOf = [&](PinRef P) {
    return A.Corners[P.Block] + A.Shapes[P.Block].Pins[P.Pin].Door;
  };
  SpanEnds.resize(Links.size());
  size_t Count = 0;
  for (const Wire &L : Links) {
    Rect Span{DoorOf(L.From), DoorOf(L.From)};
    Span.include(DoorOf(L.To));
    Spans.set(Count, Span.Low, Span.High);
    SpanEnds[Count] = L.OwnObstacles;
    Count += std::max(Span.width(), Span.height()) >= LeastObstacle;
  }
  return 2 * static_cast<double>(
                 sumDetours(Spans, makeArrayRef(SpanEnds).take_front(Count),
                            Barring, BendTracks));
}

/// Doubled, so that it is whole.
static Point centreOf(const Arrangement &A, unsigned B) {
  return A.Corners[B] * 2 + A.Shapes[B].Size;
}

/// Whether the three directions follow each other anticlockwise.
static bool areInOrder(Point A, Point B, Point C) {
  auto IsLeft = [](Point From, Point To) {
    return From.X * To.Y > From.Y * To.X;
  };
  return IsLeft(A, B) + IsLeft(B, C) + IsLeft(C, A) >= 2;
}

/// How many channels of a box lead off in another order than their pins have.
int PlacementCost::twists(const Arrangement &A, unsigned Of) const {
  ArrayRef<PinRef> Own = Spokes[Of];
  if (Own.size() < 3)
    return 0;
  auto Far = [&](size_t I) {
    return centreOf(A, Own[I].Block) - centreOf(A, Of);
  };
  auto Near = [&](size_t I) {
    return A.Shapes[Of].Pins[Own[I].Pin].Door * 2 + Point{1, 1} -
           A.Shapes[Of].Size;
  };
  int Wrong = 0;
  for (size_t I = 0; I != (Own.size() == 3 ? 1 : Own.size()); ++I) {
    size_t J = I + 1 == Own.size() ? 0 : I + 1,
           K = J + 1 == Own.size() ? 0 : J + 1;
    Wrong += areInOrder(Far(I), Far(J), Far(K)) !=
             areInOrder(Near(I), Near(J), Near(K));
  }
  return (Wrong + 1) / 2;
}

double PlacementCost::around(const Arrangement &A, ArrayRef<unsigned> Blocks) {
  SmallVector<unsigned, 32> Touched, Near;
  for (unsigned B : Blocks)
    for (const Block::End &E : Set.blocks()[B].Ends) {
      Touched.push_back(E.Of);
      Near.append({B, peer(E).Block});
    }
  for (SmallVector<unsigned, 32> *Each : {&Touched, &Near}) {
    llvm::sort(*Each);
    Each->erase(std::unique(Each->begin(), Each->end()), Each->end());
  }
  for (unsigned I : Touched)
    Lines.set(I, centreOf(A, Links[I].From.Block),
              centreOf(A, Links[I].To.Block));
  double Total = 0;
  for (unsigned I : Touched)
    Total += Weights.PerTrack *
                 static_cast<double>(lengthOf(Links[I], A.Shapes, A.Corners)) +
             Weights.PerCrossing / static_cast<int>(LegalCrossing) *
                 sumCrossingsOf(I, Lines, Penalties);
  for (unsigned B : Near)
    Total += Weights.PerCrossing * twists(A, B);
  return Total;
}

double PlacementCost::of(const Arrangement &A, double Limit) {
  double Total = size(A.Shapes, A.Corners, A.Extent);
  for (unsigned B = 0; B != Spokes.size() && Total <= Limit; ++B)
    if (Spokes[B].size() > 2)
      Total += Weights.PerCrossing * twists(A, B);
  if (AreBoxes && Total <= Limit)
    Total += Weights.PerTrack * detours(A);
  return Total > Limit ? Total
                       : Total + crossings(A.Shapes, A.Corners, Limit - Total);
}
