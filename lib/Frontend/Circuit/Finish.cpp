//===- Finish.cpp - From parts and nets to a circuit ----------------------===//

#include "Frontend/Circuit/Finish.h"
#include "IR/Library/Part.h"
#include "IR/Verifier.h"
#include "Support/Region.h"
#include "llvm/ADT/StringExtras.h"
#include <map>
#include <set>

using namespace llvm;
using namespace mfdc;

/// Between routed channels, and at least half the widest.
constexpr Length LeastWall = 100 * Micrometre;
constexpr Length MaxChannelWidth = 20 * Millimetre;
constexpr size_t MostPinsListed = 6;

Module mfdc::boxModule(std::string Name, BoxInfo Inside, SMLoc Loc) {
  Module M;
  M.Name = std::move(Name);
  M.Kind = ModuleKind::Box;
  M.Black = std::move(Inside);
  M.Loc = Loc;
  return M;
}

/// Channels keep their centre lines a track from a box, so its figures may
/// overhang it as far as their edges overhang those.
static void frame(Module &M, Length Overhang) {
  Rect Drawn;
  for (const Figure &F : M.Black.Figures)
    Drawn.include(Rect::around(F.Outline));
  Rect Frame = Rect::around(Drawn.centre(), 0), Inner = Drawn.grown(-Overhang);
  Frame.Low = {std::min(Frame.Low.X, Inner.Low.X),
               std::min(Frame.Low.Y, Inner.Low.Y)};
  Frame.High = {std::max(Frame.High.X, Inner.High.X),
                std::max(Frame.High.Y, Inner.High.Y)};
  for (const BoxPort &P : M.Black.Ports)
    Frame.include(P.At);
  M.Width = Frame.width();
  M.Height = Frame.height();
  M.Black.shift(Point() - Frame.Low);
}

/// A slightly coarser grid may put more pins on its tracks, and save their
/// jogs.
static Length choosePitch(const Design &D, Length Least) {
  std::vector<Length> Strides;
  for (const Module &M : D.Modules)
    for (size_t I = 1; I < M.Black.Ports.size(); ++I)
      if (const BoxPort &A = M.Black.Ports[I - 1], &B = M.Black.Ports[I];
          A.Towards && A.Towards == B.Towards)
        Strides.push_back(Arm{*A.Towards}.hasRow() ? A.At.Y - B.At.Y
                                                   : A.At.X - B.At.X);
  for (const Bank &B : D.boxes().Banks)
    Strides.insert(Strides.end(), B.Members.size() / 2, B.Pitch);
  auto Cost = [&](Length Pitch) {
    auto Jogs =
        count_if(Strides, [&](Length Stride) { return Stride % Pitch != 0; });
    return Pitch *
           (static_cast<Length>(Strides.size() + D.boxes().Nets.size()) + Jogs);
  };
  Length Best = Least;
  for (Length Pitch = Least; Pitch <= Least * 3 / 2; Pitch += 10 * Micrometre)
    Best = Cost(Pitch) < Cost(Best) ? Pitch : Best;
  return Best;
}

namespace {
/// Distances along the flow layer, in boxes and nets passed.
class FlowGraph {
public:
  explicit FlowGraph(const Design &D)
      : Next(D.Modules.size() + D.boxes().Nets.size()) {
    auto Join = [&](ModuleId M, NetId N) {
      Next[M.index()].push_back(D.Modules.size() + N.index());
      Next[D.Modules.size() + N.index()].push_back(M.index());
    };
    for (NetId N : D.boxes().Nets.ids())
      if (D.boxes().Nets[N].On == Layer::Flow)
        for (const NetEnd &End : D.boxes().Nets[N].Ends)
          Join(End.Box, N);
    for (ModuleId M : D.Modules.ids())
      if (D.Modules[M].Black.Closes.isValid())
        Join(M, D.Modules[M].Black.Closes);
  }

  /// Compares ends by how far they are from Start.
  auto nearerTo(const NetEnd &Start) const {
    std::vector<size_t> Steps(Next.size(), SIZE_MAX), Queue{Start.Box.index()};
    Steps[Queue.front()] = 0;
    for (size_t I = 0; I != Queue.size(); ++I)
      for (size_t Each : Next[Queue[I]])
        if (Steps[Each] == SIZE_MAX) {
          Steps[Each] = Steps[Queue[I]] + 1;
          Queue.push_back(Each);
        }
    return [Steps](const NetEnd &A, const NetEnd &B) {
      return Steps[A.Box.index()] < Steps[B.Box.index()];
    };
  }

private:
  std::vector<std::vector<size_t>> Next;
};
} // namespace

/// A control channel can run on through a valve. So a net of valves becomes a
/// chain, from one end of their row to the other, in place of a star.
static void chainValves(Design &D) {
  const FlowGraph Flow(D);
  Table<Net> &Nets = D.boxes().Nets;
  for (NetId Id : Nets.ids()) {
    Net Link = Nets[Id];
    std::vector<NetEnd> Left(Link.Ends.begin() + 1, Link.Ends.end());
    if (Left.size() < 2 || Link.On != Layer::Control ||
        !all_of(Left, [&](const NetEnd &End) {
          return D.Modules[End.Box].Black.Closes.isValid();
        }))
      continue;
    auto Next = Left.begin();
    for (int Round = 0; Round != 2; ++Round)
      Next = std::max_element(Left.begin(), Left.end(), Flow.nearerTo(*Next));
    Nets[Id].Ends = Link.Ends = {Link.Ends.front(), *Next};
    for (Left.erase(Next); !Left.empty(); Left.erase(Next)) {
      Next = std::min_element(Left.begin(), Left.end(),
                              Flow.nearerTo(Link.Ends.back()));
      Link.Ends = {Link.Ends.back(), *Next};
      Link.Id.clear();
      Nets.add(Link);
    }
  }
}

Error mfdc::refuseSize(SMLoc Loc, const Twine &Fault, bool MayResize,
                       Diagnostics &Diags) {
  if (!MayResize)
    return errorAt(Loc, Fault + "; --allow-resize accepts that");
  Diags.warn(Loc, Fault);
  return Error::success();
}

/// A control channel that is wider than its valve would be a longer valve.
static Error fitToValves(Design &D, ArrayRef<char> IsStated,
                         Diagnostics &Diags) {
  bool HasWarned = false;
  for (auto [N, Stated] : zip(D.boxes().Nets, IsStated))
    for (const NetEnd &End : N.Ends) {
      const Module &M = D.Modules[End.Box];
      if (!M.Black.Closes.isValid() || N.On != Layer::Control)
        continue;
      Rect Valve;
      for (const Figure &F : M.Black.Figures)
        if (F.Kind == FigureKind::Membrane)
          Valve.include(Rect::around(F.Outline));
      if (Valve.isEmpty() || N.Width <= std::min(Valve.width(), Valve.height()))
        continue;
      N.Width = std::min(Valve.width(), Valve.height());
      const bool MayResize = D.boxes().MayResize || !Stated;
      if (!std::exchange(HasWarned, true) || !MayResize)
        if (Error E = refuseSize(
                N.Loc,
                "this control channel is wider than the valve " +
                    quote(M.Name) +
                    "; such channels are narrowed to their valves, here to " +
                    formatLength(N.Width),
                MayResize, Diags))
          return E;
    }
  return Error::success();
}

/// The least distance from a membrane's corner to the flow that it covers;
/// nothing if it covers none.
static std::optional<double> overhangOf(const Polygon &Membrane,
                                        const Region &Flow) {
  const Region Covered = Flow.intersect(Region(Membrane));
  std::optional<double> Least;
  for (const Shape &S : Covered.shapes())
    S.forEachEdge([&](Point A, Point B) {
      for (Point Corner : Membrane)
        Least = std::min(Least.value_or(INFINITY),
                         distance(Corner, nearestOnSegment(Corner, A, B)));
    });
  return Least;
}

/// A valve must still close its channel when the layers are out of line.
static Error checkOverhangs(const Design &D, Diagnostics &Diags) {
  const Length Needed = std::max(D.Deck.ValveOverhang, D.Deck.Misalignment);
  for (const Module &M : D.Modules) {
    if (!M.Black.has(FigureKind::Membrane) || M.Black.has(FigureKind::Seat))
      continue;
    std::vector<Polygon> Under = M.Black.outlinesOn(Layer::Flow);
    if (M.Black.Closes.isValid() && !M.Black.Ports.empty()) {
      const Point Reach{MaxSide, D.boxes().Nets[M.Black.Closes].Width / 2},
          At = M.Black.Ports.front().At;
      Under.push_back(rectangle({At - Reach, At + Reach}));
    }
    const Region Flow(Under);
    for (const Figure &F : M.Black.Figures)
      if (const std::optional<double> Own = F.Kind == FigureKind::Membrane
                                                ? overhangOf(F.Outline, Flow)
                                                : std::nullopt;
          Own && *Own < static_cast<double>(Needed - Micrometre)) {
        const std::string Reach = "a valve of " + quote(M.Name) + " reaches " +
                                  formatLength(std::llround(*Own)) +
                                  " past its flow channel";
        if (*Own < static_cast<double>(D.Deck.Misalignment))
          return errorAt(M.Loc, Reach + ", so a misalignment of " +
                                    formatLength(D.Deck.Misalignment) +
                                    " would leave it open; make it reach " +
                                    formatLength(Needed));
        Diags.warn(M.Loc,
                   Reach + ", and valve_overhang is " + formatLength(Needed));
        break;
      }
  }
  return Error::success();
}

/// Keeps other punches at the punch_pitch, and the other layer at the
/// punch_clearance.
static void makeRoomForPunches(BoxInfo &Box, const Rules &R, Length Clearance,
                               Length Overhang) {
  const Length Room =
      Overhang + std::max(divideUp(R.PunchPitch - Clearance, 2),
                          R.PunchClearance + Overhang - Clearance);
  for (size_t I = 0, Count = Box.Figures.size(); I != Count; ++I)
    if (const Rect Pad = Rect::around(Box.Figures[I].Outline);
        Box.Figures[I].isPunch() && Pad.width() < 2 * Room)
      Box.Figures.push_back(
          {FigureKind::Room, rectangle(Rect::around(Pad.centre(), Room))});
}

/// Channels leave neighbouring pins side by side.
static Error checkPinsApart(const Design &D, ArrayRef<char> IsStated) {
  std::map<std::pair<ModuleId, unsigned>, NetId> Widest;
  const Table<Net> &Nets = D.boxes().Nets;
  for (NetId Id : Nets.ids())
    for (const NetEnd &End : Nets[Id].Ends)
      if (End.Port && *End.Port < D.Modules[End.Box].Black.Ports.size())
        if (NetId &Old = Widest[{End.Box, *End.Port}];
            !Old.isValid() || Nets[Old].Width < Nets[Id].Width)
          Old = Id;
  for (auto A = Widest.begin(); A != Widest.end(); ++A)
    for (auto B = std::next(A);
         B != Widest.end() && B->first.first == A->first.first; ++B) {
      const Module &M = D.Modules[A->first.first];
      const BoxPort &P = M.Black.Ports[A->first.second],
                    &Q = M.Black.Ports[B->first.second];
      if (!P.Towards || P.Towards != Q.Towards || P.On != Q.On)
        continue;
      const Length Apart = std::abs(Arm{*P.Towards}.hasRow() ? P.At.Y - Q.At.Y
                                                             : P.At.X - Q.At.X);
      const NetId Wide =
          Nets[A->second].Width < Nets[B->second].Width ? B->second : A->second;
      if (2 * Apart < Nets[A->second].Width + Nets[B->second].Width)
        return errorAt(Nets[Wide].Loc,
                       "this channel is " + formatLength(Nets[Wide].Width) +
                           " wide" +
                           (IsStated[Wide.index()] ? "" : " by default") +
                           ", which is too wide for the pins " +
                           quote(P.Label) + " and " + quote(Q.Label) + " of " +
                           quote(M.Name) + ", " + formatLength(Apart) +
                           " apart; give the channels there a smaller width");
    }
  return Error::success();
}

static void makeNetNamesUnique(Design &D) {
  StringSet<> Given, Taken;
  for (const Net &N : D.boxes().Nets)
    Given.insert(N.Name);
  StringMap<unsigned> Repeats;
  for (Net &N : D.boxes().Nets) {
    const std::string Base = N.Name;
    while (!Taken.insert(N.Name).second ||
           (N.Name != Base && Given.contains(N.Name)))
      N.Name = Base + "_" + std::to_string(++Repeats[Base] + 1);
  }
}

static void warnOfOpenPins(const Design &D, Diagnostics &Diags) {
  std::set<std::pair<ModuleId, unsigned>> Named;
  std::map<std::pair<ModuleId, Layer>, int> Unnamed;
  for (const Net &N : D.boxes().Nets)
    for (const NetEnd &End : N.Ends)
      if (End.Port)
        Named.emplace(End.Box, *End.Port);
      else
        ++Unnamed[{End.Box, N.On}];
  std::vector<std::string> Open;
  SMLoc First;
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    for (unsigned I = 0; I != M.Black.Ports.size(); ++I)
      // A valve that has a control pin on each side needs only one.
      if (!(M.Black.Part == "seat_gate" &&
            M.Black.Ports[I].On == Layer::Control) &&
          !Named.count({Id, I}) && Unnamed[{Id, M.Black.Ports[I].On}]-- <= 0) {
        Open.push_back(M.Black.Ports.size() == 1
                           ? M.Name
                           : M.Name + "." + M.Black.Ports[I].Label);
        First = First.isValid() ? First : M.Loc;
      }
  }
  if (!Open.empty())
    Diags.warn(First,
               "nothing is connected to " +
                   join(makeArrayRef(Open).take_front(MostPinsListed), ", ") +
                   (Open.size() > MostPinsListed
                        ? " and " +
                              std::to_string(Open.size() - MostPinsListed) +
                              " more"
                        : ""));
}

Error mfdc::finishCircuit(Design &D, Diagnostics &Diags) {
  BoxNetlist &B = D.boxes();

  if (D.Modules.empty())
    return errorAt(D.Loc, "the design has no components");
  const Rules &R = D.Deck;
  std::vector<char> IsStated;
  for (Net &N : B.Nets) {
    IsStated.push_back(N.Width != UnstatedWidth);
    if (!IsStated.back())
      N.Width = !B.HasRules           ? DefaultChannelWidth
                : N.On == Layer::Flow ? R.FlowWidth
                                      : R.ControlWidth;
    if (N.Width < Micrometre || N.Width > MaxChannelWidth)
      return errorAt(N.Loc, "a channel must be from 1 um to 20 mm wide");
  }
  if (Error E = fitToValves(D, IsStated, Diags))
    return E;
  if (Error E = checkPinsApart(D, IsStated))
    return E;
  if (Error E = B.HasRules ? checkOverhangs(D, Diags) : Error::success())
    return E;
  Length Widest = 0;
  for (const Net &N : B.Nets)
    Widest = std::max(Widest, N.Width);
  const Length Wall =
      std::max({LeastWall, Widest / 2, B.HasRules ? R.Spacing : 0});
  B.Clearance = divideUp(Widest + Wall, 10 * Micrometre) * 10 * Micrometre;
  B.Pitch = choosePitch(D, B.Clearance);
  for (Module &M : D.Modules) {
    if (B.HasRules)
      makeRoomForPunches(M.Black, R, B.Clearance, Widest / 2);
    if (M.Black.isDrawn())
      frame(M, Widest / 2);
  }
  if (!B.Nets.empty())
    warnOfOpenPins(D, Diags);
  chainValves(D);
  makeNetNamesUnique(D);
  return Error::success();
}
