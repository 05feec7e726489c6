//===- VerifyLayout.cpp - Well-formedness of a layout ---------------------===//

#include "IR/KindStructure.h"
#include "IR/Library/Folds.h"
#include "IR/Library/LocalRoles.h"
#include "IR/Library/PartSet.h"
#include "IR/Verifier.h"
#include "Support/Diagnostics.h"
#include "Support/RectIndex.h"

using namespace llvm;
using namespace mfdc;

namespace {
class LayoutVerifier {
public:
  explicit LayoutVerifier(const Design &D) : D(D), Parts(D), Pitch(D.pitch()) {}
  Error run();

private:
  bool verifyOnGrid(ArrayRef<Point> Line, SMLoc Loc, const Twine &What,
                    bool MaySlant = false);
  void verifyPlacement();
  void verifyRoutes();
  void verifyControls();
  void verifySharing();
  void verifySteps();

  const Design &D;
  PartSet Parts;
  Length Pitch;
  std::map<ValveRef, const ControlNet *> Driver;
  ErrorLog Errors;
};
} // namespace

bool LayoutVerifier::verifyOnGrid(ArrayRef<Point> Line, SMLoc Loc,
                                  const Twine &What, bool MaySlant) {
  for (size_t I = 0; I != Line.size(); ++I) {
    Point P = Line[I];
    std::string Fault;
    if (!Rect::around(Point(), MaxReach).contains(P))
      Fault = "is about 2 m or more from the origin";
    else if (P.X % Pitch != 0 || P.Y % Pitch != 0)
      Fault = "is off the " + formatLength(Pitch) + " grid";
    else if (I != 0 && (P.X == Line[I - 1].X) == (P.Y == Line[I - 1].Y) &&
             !(MaySlant && isDiagonal(P - Line[I - 1])))
      Fault = "does not follow a grid line";
    if (!Fault.empty()) {
      Errors.add(Loc, What + " " + Fault + " at " + formatPoint(P));
      return false;
    }
  }
  return true;
}

void LayoutVerifier::verifyPlacement() {
  auto Placed =
      find_if(D.Modules, [](const Module &M) { return M.Place.has_value(); });
  if (Placed == D.Modules.end())
    return;
  if (stageOf(D) < Stage::Planarized)
    return Errors.add(
        Placed->Loc,
        Placed->describe() + " has a position, but the design has no " +
            structureOf(D).facts().Placeable +
            " yet; "
            "to move modules by hand, edit the IR of a placed design");
  std::vector<Rect> Footprints;
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    if (!M.Place)
      return Errors.add(M.Loc, M.describe() +
                                   " has no position, but other modules have");
    verifyOnGrid(M.Place->Offset, M.Loc, M.describe());
    Footprints.push_back(Parts[Id].Footprint);
  }
  RectIndex Index(Footprints);
  for (ModuleId Id : D.Modules.ids())
    for (unsigned Other : Index.touching(Parts[Id].Footprint))
      if (const Module &M = D.Modules[ModuleId(Other)]; Other < Id.index())
        Errors.add(D.Modules[Id].Loc,
                   D.Modules[Id].describe() + " overlaps " + M.describe(),
                   {{M.Loc, "which is placed here"}});
  for (const auto &Bank : D.banks())
    for (ModuleId Id : rowsOf(D, Bank).empty() ? makeArrayRef(Bank) : None) {
      const Module &First = D.Modules[Bank.front()], &M = D.Modules[Id];
      if (M.Place->QuarterTurns != First.Place->QuarterTurns ||
          rotate(M.Place->Offset - First.Place->Offset,
                 4 - M.Place->QuarterTurns)
                  .X != 0)
        Errors.add(M.Loc, M.describe() +
                              " does not line up with its parallel partner " +
                              quote(First.Name));
    }
}

void LayoutVerifier::verifyRoutes() {
  auto LeavesBy = [](ArrayRef<Pin> Pins, Point End, Point Next) {
    return any_of(Pins, [&](const Pin &P) {
      return P.At == End && !isDiagonal(End - Next) &&
             Rect::around({End, Next}).contains(P.Door) &&
             stepTowards(Next, End) != P.Outward;
    });
  };
  for (ChannelId Id : D.Channels.ids()) {
    const Channel &C = D.Channels[Id];
    const Polyline &Route = C.Route;
    if (Route.empty())
      continue;
    if (!D.Modules[C.From.Node].Place)
      return Errors.add(C.Loc,
                        D.describe(C) +
                            " has a route, but the modules have no positions");
    if (verifyOnGrid(Route, C.Loc, "the route of " + quote(C.Name),
                     structureOf(D).facts().AllowsDiagonals) &&
        (Route.size() < 2 ||
         !LeavesBy(Parts.startPins(Id), Route[0], Route[1]) ||
         !LeavesBy(Parts.endPins(Id), Route.back(), Route.end()[-2])))
      Errors.add(C.Loc, D.describe(C) +
                            " does not run straight out of its pins at " +
                            formatPoint(Parts.startPins(Id)[0].At) + " and " +
                            formatPoint(Parts.endPins(Id)[0].At) +
                            "; delete its route to have it routed again");
  }
  for (const Valve &V : D.Valves) {
    const Channel &C = D.Channels[V.On];
    if (verifyOnGrid(V.At, V.Loc, "valve " + quote(V.Name)) &&
        (manhattan(headingAt(C.Route, V.At), {}) != 1 ||
         is_contained(C.Route, V.At)))
      Errors.add(V.Loc, "valve " + quote(V.Name) +
                            " is not on a straight stretch of " +
                            quote(C.Name));
  }
}

void LayoutVerifier::verifyControls() {
  for (const ControlNet &Net : D.Controls) {
    std::string What = "control inlet " + quote(Net.Name);
    if (Net.Valves.empty())
      Errors.add(Net.Loc, What + " drives no valve");
    for (const ValveRef &V : Net.Valves)
      if (!Parts.actuators().count(V))
        Errors.add(Net.Loc, "there is no valve " + quote(D.nameOf(V)));
      else if (!Driver.emplace(V, &Net).second)
        Errors.add(Net.Loc, "valve " + quote(D.nameOf(V)) + " is driven twice");
    if (Net.Width > D.pitch())
      Errors.add(Net.Loc, "the wires of " + What + " are wider than a track");
    if (Net.end())
      verifyOnGrid(*Net.end(), Net.Loc, What);
    else if (!Net.Wires.empty() && Net.Valves.size() < 2)
      Errors.add(Net.Loc, What + " has wires but no punch");
    for (const Polyline &Wire : Net.Wires)
      verifyOnGrid(Wire, Net.Loc, "a wire of " + quote(Net.Name));
    for (const Polyline &Guard : Net.Guards)
      verifyOnGrid(Guard, Net.Loc, "a guard of " + quote(Net.Name));
    for (Point Punch : Net.MorePunches)
      verifyOnGrid(Punch, Net.Loc, What);
    if (!Net.Punch && !(Net.MorePunches.empty() && Net.Guards.empty()))
      Errors.add(
          Net.Loc,
          What +
              " has no 'punch', so delete its 'more_punches' and 'guards' too");
  }
}

void LayoutVerifier::verifySharing() {
  Table<ModuleId, Module> Leader = D.bankLeaders();
  auto RoleOf = [&](const ValveRef &V) {
    return ValveRef{V.Owner.isValid() ? Leader[V.Owner] : V.Owner, V.Name};
  };

  std::map<ValveRef, const ControlNet *> DriverOfRole;
  for (const auto &[V, Net] : Driver) {
    if (DriverOfRole.emplace(RoleOf(V), Net).first->second != Net)
      Errors.add(
          Net->Loc,
          "valve " + quote(D.nameOf(V)) +
              " must share an inlet with those of its parallel partners");
    if (!needsOwnInlet(D, Parts, V))
      continue;
    ValveRef Role = RoleOf(V);
    if (any_of(Net->Valves,
               [&](const ValveRef &Other) { return RoleOf(Other) != Role; }))
      Errors.add(Net->Loc,
                 "valve " + quote(D.nameOf(V)) +
                     " is the user's to operate and needs an inlet of its own");
  }
  for (const Group &G : D.Groups) {
    std::map<const ControlNet *, ModuleId> User;
    for (const auto &[V, Net] : Driver)
      if (G.Kind == GroupKind::Independent &&
          is_contained(G.Members, V.Owner) &&
          User.emplace(Net, V.Owner).first->second != V.Owner)
        Errors.add(Net->Loc,
                   "control inlet " + quote(Net->Name) +
                       " is shared by independent modules",
                   {{G.Loc, "they are declared independent here"}});
  }
}

void LayoutVerifier::verifySteps() {
  for (const Bundle &B : D.Bundles)
    if (B.From == B.To || B.Feeding.size() != B.Fed.size() ||
        B.Fed.size() > B.Lines)
      Errors.add(B.Loc, "a bundle joins two modules, and has as many valves in "
                        "'feeding' as in 'fed', up to its 'lines'");
  for (const Step &S : D.Steps) {
    if (S.Time <= 0)
      Errors.add(S.Loc, "a step needs a duration above 0");
    if (StringRef Fault = structureOf(D).faultOf(D, S); !Fault.empty())
      Errors.add(S.Loc, Fault);
    for (ControlId C : S.DontCare)
      if (!is_contained(S.Pressurised, C))
        Errors.add(S.Loc, quote(D.Controls[C].Name) +
                              " is in 'dont_care' but not in 'pressurised'");
    for (OperationId Op : S.Running)
      if (const Operation &Run = D.assay().Operations[Op]; Run.isInput())
        Errors.add(S.Loc,
                   "the input " + quote(Run.Name) + " is not an operation");
    for (OperationId Op : S.Read)
      if (!is_contained(S.Running, Op))
        Errors.add(S.Loc, quote(D.assay().Operations[Op].Name) +
                              " is in 'read' but not in 'running'");
    for (ModuleId M : S.Mixing)
      if (!D.Modules[M].isMixer())
        Errors.add(S.Loc, D.Modules[M].describe() + " cannot mix");
    auto IsPort = [&](const Terminal &T) {
      return D.Modules[T.Owner].isPort() && T.Site.empty();
    };
    auto IsSite = [&](const Terminal &T) {
      return any_of(Parts[T.Owner].Sites,
                    [&](const Site &Own) { return Own.Name == T.Site; });
    };
    for (ArrayRef<Terminal> Path : S.Flows)
      if (Path.size() < 2 || !IsPort(Path.front()) ||
          !(IsPort(Path.back()) ||
            (IsSite(Path.back()) && D.Modules[Path.back().Owner].IsDeadEnd)) ||
          !all_of(Path.drop_front().drop_back(), IsSite))
        Errors.add(S.Loc, "a flow must run from a port through sites to a "
                          "port, or into a 'dead_end'");
  }
}

Error LayoutVerifier::run() {
  for (auto Part :
       {&LayoutVerifier::verifyPlacement, &LayoutVerifier::verifyRoutes,
        &LayoutVerifier::verifyControls, &LayoutVerifier::verifySharing,
        &LayoutVerifier::verifySteps})
    if (Errors.empty())
      (this->*Part)();
  return Errors.take();
}

Error mfdc::verifyLayout(const Design &D) { return LayoutVerifier(D).run(); }
