//===- PortRows.cpp - Ports in rows around a window -----------------------===//

#include "Analysis/PortRows.h"
#include <set>

using namespace llvm;
using namespace mfdc;

Rect mfdc::sitesAreaOf(const Part &P) {
  Rect Area;
  for (const Site &S : P.Sites)
    Area.include(S.Bounds);
  Area.include(P.Ring);
  return Area;
}

Rect mfdc::windowOf(const Design &D, const PartSet &Parts) {
  Rect Window;
  for (ModuleId M : D.Modules.ids())
    Window.include(sitesAreaOf(Parts[M]));
  return Window;
}

bool mfdc::hasPortsInColumns(const Design &D) {
  const Rect Window = windowOf(D, PartSet(D));
  std::set<Length> Columns;
  for (const Module &M : D.Modules)
    if (M.isPort()) {
      Columns.insert(M.Place->Offset.X);
      if (!isClearOf(Window, M.Place->Offset))
        return false;
    }
  return Columns.size() <= 2;
}

/// Takes the fullest line first.
static size_t countLines(std::vector<Point> Punches) {
  size_t Lines = 0;
  for (; !Punches.empty(); ++Lines) {
    std::map<std::pair<bool, Length>, size_t> Counts;
    for (Point P : Punches) {
      ++Counts[{false, P.X}];
      ++Counts[{true, P.Y}];
    }
    const std::pair<bool, Length> Fullest =
        std::max_element(Counts.begin(), Counts.end(), less_second())->first;
    erase_if(Punches, [&](Point P) {
      return (Fullest.first ? P.Y : P.X) == Fullest.second;
    });
  }
  return Lines;
}

PortRows::PortRows(AnalysisManager &Analyses)
    : Window(windowOf(Analyses.design(), Analyses.get<PartSet>())) {
  const Design &D = Analyses.design();
  std::vector<Point> Punches;
  auto IsClear = [&](Point P) { return isClearOf(Window, P); };
  for (const Module &M : D.Modules)
    if (M.isPort())
      Punches.push_back(M.Place->Offset);

  for (const ControlNet &Net : D.Controls)
    append_range(Punches, Net.punches());
  AllAreClear = all_of(Punches, IsClear);
  for (const Channel &C : D.Channels) {
    const Rect Way = Rect::around(C.Route);
    Detours += AllAreClear && any_of(D.Modules, [&](const Module &M) {
                 return M.isPort() && Way.Low.X < M.Place->Offset.X &&
                        M.Place->Offset.X < Way.High.X;
               });
  }
  Lines = countLines(std::move(Punches));
}
