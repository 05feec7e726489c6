//===- SharePressure.cpp - Fewer control inlets ---------------------------===//
//
// After Columba 2.0, section V-B2: valves share an inlet where no state needs
// them apart.
//
// Departures: this goes valve by valve and not module by module, and two inlets
// become one only once a wire between them has been found that leaves every
// other a way out. The channels of bundles come first, then short wires, and
// among them those that cost no freedom to share further.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Crossings.h"
#include "Passes/Control/Escapes.h"
#include "Passes/Passes.h"
#include "Passes/Share/Demands.h"
#include "Support/Random.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

/// In tracks: the first reach, which then doubles, and how far outside the
/// layout a wire may run.
constexpr int64_t FirstReach = 12, Margin = ValveLead + 2;
/// For a cell that another valve may need to leave by, and one outside the
/// layout.
constexpr int WayOutPenalty = 3 * StepCost, OutsidePenalty = StepCost / 2;

/// The wires that are tried between two nets.
constexpr int MostTries = 3;

namespace {
class Sharer {
public:
  Sharer(const Design &D, const PartSet &Parts);
  /// Joins Net to the nearest that it can share with, or else to Only. Returns
  /// whether it did.
  bool grow(ControlId Net, int64_t Reach, bool OnlyAlike, ControlId Only = {});
  /// Grows each net for as long as it can. Returns the number of joins.
  size_t growAll(std::vector<ControlId> Order, int64_t Reach, bool OnlyAlike);
  /// The net that has a valve now; invalid if none has.
  ControlId netOf(const ValveRef &V) const;
  void write(Design &Target) const;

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
  void claimDoors(ControlId Net);
  int failures(ControlId A, ControlId B) const {
    auto Found = Failures.find(std::minmax(A, B));
    return Found == Failures.end() ? 0 : Found->second;
  }

  Demands Needs;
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
} // namespace

Sharer::Sharer(const Design &D, const PartSet &Parts)
    : Needs(D, Parts), Layout(occupiedArea(D, Parts)),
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

bool Sharer::grow(ControlId Net, int64_t Reach, bool OnlyAlike,
                  ControlId Only) {
  while (Nets[Net].MayShare) {
    const Rect Near = Nets[Net].Bounds.grown((Reach * 3 / 2 + 1) * G.pitch());
    Table<char, ControlNet> IsTarget(Nets.size());
    std::vector<AccessPoint> Ends;
    for (ControlId Other : Nets.ids()) {
      IsTarget[Other] = Other != Net && Nets[Other].MayShare &&
                        (!Only.isValid() || Other == Only) &&
                        Near.touches(Nets[Other].Bounds) &&
                        Needs.agree(Net, Other) &&
                        (!OnlyAlike || Needs.areAlike(Net, Other)) &&
                        failures(Net, Other) < MostTries;
      if (IsTarget[Other])
        append_range(Ends, Nets[Other].Tree.Doors);
    }
    std::vector<GridCell> Path = Search.find(
        Nets[Net].Tree.Doors, Ends,
        [&](GridCell To, Axis, GridCell From) {
          if (G.isTaken(From) && DoorOf[From] != Net)
            return PathSearch::Forbidden;
          return !G.isTaken(To) ? Penalties[To]
                 : DoorOf[To].isValid() && IsTarget[DoorOf[To]]
                     ? 0
                     : PathSearch::Forbidden;
        },
        Reach * StepCost * 3 / 2);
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

size_t Sharer::growAll(std::vector<ControlId> Order, int64_t Reach,
                       bool OnlyAlike) {
  // A search starts from the whole of a net, so a large one waits for the small
  // ones to come to it.
  constexpr size_t ManyValves = 64;
  size_t Joins = 0;
  while (!Order.empty())
    erase_if(Order, [&](ControlId Net) {
      for (; grow(Net, Reach, OnlyAlike); ++Joins)
        if (Nets[Net].Valves.size() > ManyValves) {
          ++Joins;
          return false;
        }
      return true;
    });
  return Joins;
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

/// A lower bound for any layout with these switches and no code. It is the
/// largest of the greedy cliques, and leaves out channels that cross.
static size_t countUnsharable(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const Demands Needs(D, Analyses.get<PartSet>());
  std::vector<ControlId> Nets = D.Controls.ids();
  erase_if(Nets, [&](ControlId Net) {
    return any_of(D.Valves, [&](const Valve &V) {
      return D.Controls[Net].Valves.front() == ValveRef{{}, V.Name} &&
             !Analyses.get<Crossings>().on(V.On).empty();
    });
  });
  size_t Most = 0;
  for (size_t Turn = 0; Turn != Nets.size(); ++Turn) {
    std::rotate(Nets.begin(), Nets.begin() + 1, Nets.end());
    std::vector<ControlId> Clique;
    for (ControlId Net : Nets)
      if (none_of(Clique,
                  [&](ControlId Other) { return Needs.agree(Net, Other); }))
        Clique.push_back(Net);
    Most = std::max(Most, Clique.size());
  }
  return Most;
}

static Error sharePressure(Design &D, const SharePressureOptions &Options,
                           PassContext &Context) {
  if (Error E = requireProgram(D, "share-pressure"))
    return E;
  if (Options.CountsBound)
    Context.count("inlets that can never share",
                  countUnsharable(Context.Analyses));
  Sharer S(D, Context.Analyses.get<PartSet>());
  std::vector<ControlId> Order = D.Controls.ids();
  Random(Context.Seed).shuffle(Order);
  size_t Saved = 0;
  const int64_t Most = Options.Reach;
  for (const Bundle &B : std::exchange(D.Bundles, {}))
    for (auto [Feeding, Fed] : zip(B.Feeding, B.Fed))
      if (ControlId From = S.netOf(Feeding), To = S.netOf(Fed);
          From.isValid() && To.isValid())
        Saved += S.grow(From, Most, /*OnlyAlike=*/false, To);
  if (Saved != 0)
    Context.count("inlets saved by bundles", Saved);
  for (int64_t Reach = FirstReach; Reach / 2 < Most && !Options.OnlyBundles;
       Reach *= 2)
    for (auto [Tracks, OnlyAlike] :
         {std::pair(2 * Reach, true), std::pair(Reach, false)})
      Saved += S.growAll(Order, std::min(Tracks, Most), OnlyAlike);
  if (Saved != 0)
    S.write(D);
  Context.count("inlets saved", Saved);
  return Error::success();
}

const PassWith<SharePressureOptions> mfdc::SharePressurePass = {
    "share-pressure",
    "joins valves that no state needs apart to one inlet, and drops the "
    "program",
    Stage::InletsAssigned, withOptions<sharePressure>,
    PassInfo::Seeded | PassInfo::ForChips | PassInfo::ForAssays |
        PassInfo::NotForBatches};
