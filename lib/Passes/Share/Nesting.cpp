//===- Nesting.cpp - Shared lines that run side by side -------------------===//

#include "Passes/Share/Nesting.h"

using namespace llvm;
using namespace mfdc;

/// About the longest wires, in tracks, round a bank and from mixer to mixer.
constexpr int64_t BankReach = 128, RowReach = 96;

/// The routing valves on a lane's two channels.
static SmallVector<ValveRef, 2> valvesAround(const Design &D, ModuleId Lane) {
  SmallVector<ValveRef, 2> Found;
  for (const Valve &V : D.Valves)
    if (D.Channels[V.On].From.Node == Lane || D.Channels[V.On].To.Node == Lane)
      Found.push_back({{}, V.Name});
  return Found;
}

size_t mfdc::wrapBank(Sharer &S, const Design &D, const PartSet &Parts,
                      std::vector<ModuleId> Bank, bool RoundsTop) {
  const Point Open = rotate({0, RoundsTop ? -1 : 1},
                            D.Modules[Bank.front()].Place->QuarterTurns);
  auto TowardsOpen = [&](ModuleId Lane) {
    const Point At = D.Modules[Lane].Place->Offset;
    return At.X * Open.X + At.Y * Open.Y;
  };
  // The line of the farthest lane passes all the others, so it is innermost.
  llvm::sort(Bank, [&](ModuleId A, ModuleId B) {
    return TowardsOpen(A) > TowardsOpen(B);
  });
  // The fence runs across all lanes but the nearest, and on past the open end.
  const Part &Nearest = Parts[Bank.back()];
  const Point Middle =
      ((Nearest.In.At + Nearest.Out.At) / 2 / D.pitch() + Open * ValveLead) *
      D.pitch();
  WireCourse Course{
      {}, /*Pull=*/1, Rect::around({Middle, Middle + Open * MaxCoordinate})};
  for (ModuleId Lane : Bank)
    Course.Core.include(Parts[Lane].Footprint);

  size_t Saved = 0;
  for (auto [In, Out] : {std::pair("upper_in", "upper_out"),
                         {"lower_in", "lower_out"},
                         {"in", "out"}})
    Saved += S.join({Bank.front(), In}, {Bank.front(), Out}, BankReach, Course);
  for (ModuleId Lane : Bank)
    if (const auto Own = valvesAround(D, Lane); Own.size() == 2)
      Saved += S.join(Own[0], Own[1], BankReach, Course);
  return Saved;
}

/// The line of a row that a net belongs to; empty for none.
static StringRef lineOf(ArrayRef<ValveRef> Net, const PartSet &Parts) {
  if (Net.empty() || !Net.front().Owner.isValid())
    return "";
  const Actuator &A = Parts.actuators().at(Net.front());
  if (A.Role != Actuator::Use::Seal)
    return A.Name;
  return A.Half.empty() ? StringRef("ends") : A.Half;
}

size_t mfdc::threadRow(Sharer &S, const Design &D, const PartSet &Parts) {
  std::vector<ControlId> Nets = D.Controls.ids();
  llvm::stable_sort(Nets, [&](ControlId A, ControlId B) {
    return S.boundsOf(A).Low.X < S.boundsOf(B).Low.X;
  });
  size_t Saved = 0;
  auto Draw = [&](StringRef Line, bool StaysInModule) {
    constexpr Length FloorDepth = 6;
    auto IsOnLine = [&](ControlId Net) {
      return lineOf(S.valvesOf(Net), Parts) == Line;
    };
    for (ControlId Net : make_filter_range(Nets, IsOnLine)) {
      auto IsWanted = [&](ControlId Other) {
        return IsOnLine(Other) &&
               (!StaysInModule || S.valvesOf(Other).front().Owner ==
                                      S.valvesOf(Net).front().Owner);
      };
      auto Low = [&] {
        const Length Floor = S.boundsOf(Net).Low.Y - FloorDepth * D.pitch();
        return WireCourse{
            {{-MaxCoordinate, -MaxCoordinate}, {MaxCoordinate, Floor}},
            /*Pull=*/2};
      };
      while (S.grow(Net, RowReach, IsWanted, Low()))
        ++Saved;
    }
  };
  // Each device's own line lies lowest, where its way out stays free.
  Draw("ends", /*StaysInModule=*/true);
  for (StringRef Line : {"lower", "upper", "pump", "pump1", "pump2", "pump3"})
    for (bool StaysInModule : {true, false})
      Draw(Line, StaysInModule);
  return Saved;
}
