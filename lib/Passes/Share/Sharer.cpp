//===- Sharer.cpp - Wires that join control inlets ------------------------===//

#include "Passes/Share/Sharer.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

/// The tracks outside the layout in which wires may run.
constexpr Length Margin = ValveLead + 6;
/// For a cell that another valve may need to leave by, and one outside the
/// layout.
constexpr int WayOutPenalty = 3 * StepCost, OutsidePenalty = StepCost / 2;

/// The wires that are tried between two nets.
constexpr int MostTries = 3;

Sharer::Sharer(const Design &D, const PartSet &Parts, Length Span)
    : Needs(D, Parts), Span(Span * D.pitch()), Layout(occupiedArea(D, Parts)),
      G(D, Parts, Layout.grown((Margin + 1) * D.pitch())), Search(G),
      Nets(D.Controls.size()), WaysOut(G, Nets.size()), DoorOf(G.size()),
      Penalties(G.size(), PathSearch::Forbidden) {
  // The outermost track stays free, for the ways out to end on.
  G.forEachIn(Layout.grown(Margin * D.pitch()), [&](GridCell C) {
    Penalties[C] = (G.isFree(C) ? 0 : StepCost) +
                   (Layout.contains(G.point(C)) ? 0 : OutsidePenalty);
  });
  std::vector<std::vector<ValveRef>> Sets = lockstepSets(D, Parts);
  for (ControlId Id : D.Controls.ids()) {
    const ControlNet &Given = D.Controls[Id];
    Member &Net = Nets[Id];
    Net.Valves = Given.Valves;
    // What the user has shared or routed stays as it is.
    Net.MayShare = !Given.end() && is_contained(Sets, Given.Valves);
    if (!Net.MayShare)
      continue;
    Net.Tree = ControlTree(Given.Valves, Parts, G);
    claimDoors(Id);
    for (auto [Door, Valve] : Net.Tree.ValveAt)
      Penalties[2 * Door - G.cell(Valve)] += WayOutPenalty;
  }
  Trapped = countTrapped();
}

void Sharer::claimDoors(ControlId Net) {
  for (const AccessPoint &Door : Nets[Net].Tree.Doors) {
    DoorOf[Door.At] = Net;
    Nets[Net].Bounds.include(G.point(Door.At));
  }
}

size_t Sharer::countTrapped(size_t Most) {
  auto DoorsOf = [&](unsigned Net) -> ArrayRef<AccessPoint> {
    return Nets[ControlId(Net)].Tree.Doors;
  };
  size_t Count = 0;
  for (unsigned Net = 0; Net != Nets.size() && Count <= Most; ++Net)
    Count += !DoorsOf(Net).empty() && !WaysOut.ensure(Net, DoorsOf);
  return Count;
}

bool Sharer::tryJoin(ControlId Net, ControlId Other, ArrayRef<GridCell> Path) {
  Member &Into = Nets[Net], &From = Nets[Other];
  auto Old = std::tuple(Into, From);
  WaysOut.commit();
  size_t Added = Into.Tree.Wires.size();
  Into.Tree.graft(std::move(From.Tree), Path, G);
  Into.Links.push_back(Into.Tree.Wires[Added]);
  append_range(Into.Links, From.Links);
  append_range(Into.Valves, From.Valves);
  From = {};

  ArrayRef<GridCell> Between = Path.drop_front().drop_back();
  G.setTaken(Between, true);
  WaysOut.drop(Other.index());
  for (GridCell C : Between)
    WaysOut.clear(C);
  if (size_t Now = countTrapped(Trapped); Now <= Trapped) {
    Trapped = Now;
    Needs.merge(Net, Other);
    claimDoors(Net);
    return true;
  }
  std::tie(Into, From) = std::move(Old);
  WaysOut.rollBack();
  G.setTaken(Between, false);
  for (GridCell C : Between)
    Penalties[C] += StepCost;
  return false;
}

ControlId Sharer::netOf(const ValveRef &V) const {
  for (ControlId Net : Nets.ids())
    if (is_contained(Nets[Net].Valves, V))
      return Net;
  return {};
}

bool Sharer::mayJoin(ControlId Net, ControlId Other) const {
  Rect Both = Nets[Net].Bounds;
  Both.include(Nets[Other].Bounds);
  return (Span == 0 || Both.width() + Both.height() <= Span) &&
         Needs.agree(Net, Other) && failures(Net, Other) < MostTries;
}

int Sharer::penaltyOf(GridCell C, const WireCourse &Course) const {
  if (Course.Pull == 0 || Penalties[C] == PathSearch::Forbidden)
    return Penalties[C];
  const Point At = G.point(C);
  const auto Away =
      static_cast<int>(chebyshev(Course.Core.clamp(At), At) / G.pitch());
  return Course.Fence.contains(At) ? PathSearch::Forbidden
                                   : Penalties[C] + Course.Pull * Away;
}

bool Sharer::grow(ControlId Net, int64_t Reach,
                  function_ref<bool(ControlId)> Wanted,
                  const WireCourse &Course) {
  // Bends and crossings add about a half to the cost of a wire, and a pull
  // more.
  const int64_t Limit = Reach * StepCost * (Course.Pull == 0 ? 3 : 9) / 2;
  while (Nets[Net].MayShare) {
    const Rect Near = Nets[Net].Bounds.grown((Reach * 3 / 2 + 1) * G.pitch());
    Table<char, ControlNet> IsTarget(Nets.size());
    std::vector<AccessPoint> Ends;
    for (ControlId Other : Nets.ids()) {
      IsTarget[Other] = Other != Net && Nets[Other].MayShare &&
                        Near.touches(Nets[Other].Bounds) && Wanted(Other) &&
                        mayJoin(Net, Other);
      if (IsTarget[Other])
        append_range(Ends, Nets[Other].Tree.Doors);
    }
    std::vector<GridCell> Path = Search.find(
        Nets[Net].Tree.Doors, Ends,
        [&](GridCell To, Axis, GridCell From) {
          if (G.isTaken(From) && DoorOf[From] != Net)
            return PathSearch::Forbidden;
          return !G.isTaken(To) ? penaltyOf(To, Course)
                 : DoorOf[To].isValid() && IsTarget[DoorOf[To]]
                     ? 0
                     : PathSearch::Forbidden;
        },
        Limit);
    if (Path.empty())
      break;
    ControlId Other = DoorOf[Path.back()];
    bool IsSafe = Needs.keepPortsApart(Net, Other);
    if (IsSafe && tryJoin(Net, Other, Path))
      return true;
    Failures[std::minmax(Net, Other)] += IsSafe ? 1 : MostTries;
  }
  return false;
}

bool Sharer::join(const ValveRef &A, const ValveRef &B, int64_t Reach,
                  const WireCourse &Course) {
  const ControlId From = netOf(A), To = netOf(B);
  return From.isValid() &&
         grow(
             From, Reach, [&](ControlId Other) { return Other == To; }, Course);
}

void Sharer::write(Design &Target) const {
  Table<ControlNet> Old = std::exchange(Target.Controls, {});
  for (auto [Given, Net] : zip(Old, Nets))
    if (!Net.Valves.empty()) {
      ControlNet &Kept = Target.Controls.emplace_back(Given);
      Kept.Valves = Net.Valves;
      append_range(Kept.Wires, Net.Links);
      // The compiler's own names are given again, with no gaps.
      if (StringRef Name = Kept.Name;
          Name.consume_front("c") && all_of(Name, isDigit))
        Kept.Name.clear();
    }
  NameGenerator Names(Target, "c");
  for (ControlNet &Net : Target.Controls)
    Net.Name = Net.Name.empty() ? Names.next() : Net.Name;
  Target.Steps.clear();
}
