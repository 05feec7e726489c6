//===- Crossings.cpp - Where flow channels cross --------------------------===//

#include "Analysis/Crossings.h"
#include "IR/Digraph.h"
#include "Support/RectIndex.h"

using namespace llvm;
using namespace mfdc;

Crossings::Crossings(const Design &D) : Along(D.Channels.size()) {
  std::vector<Rect> Segments;
  std::vector<ChannelId> Owners;
  for (ChannelId C : D.Channels.ids()) {
    const Polyline &Route = D.Channels[C].Route;
    for (size_t I = 1; I < Route.size(); ++I) {
      if (isDiagonal(Route[I] - Route[I - 1]))
        continue;
      Segments.push_back(Rect::around({Route[I - 1], Route[I]}));
      Owners.push_back(C);
    }
  }
  RectIndex Index(Segments);
  for (size_t I = 0; I != Segments.size(); ++I) {
    const Rect &Row = Segments[I];
    for (unsigned J : Index.touching(Row)) {
      const Rect &Column = Segments[J];
      Point At{Column.Low.X, Row.Low.Y};
      if (Owners[I] == Owners[J] || At.X <= Row.Low.X || At.X >= Row.High.X ||
          At.Y <= Column.Low.Y || At.Y >= Column.High.Y)
        continue;
      for (ChannelId C : {Owners[I], Owners[J]})
        Along[C].emplace_back(*positionAlong(D.Channels[C].Route, At),
                              All.size());
      All.push_back({At, Owners[I], Owners[J]});
    }
  }
  for (auto &List : Along)
    llvm::sort(List);
}

std::vector<Point> Crossings::findSelfCrossing(const Design &D) const {
  size_t Modules = D.Modules.size();
  Digraph G(Modules + All.size());
  for (ChannelId C : D.Channels.ids()) {
    unsigned Last = D.Channels[C].From.Node.index();
    for (unsigned Next : make_second_range(Along[C])) {
      G.addEdge(Last, Modules + Next);
      Last = Modules + Next;
    }
    G.addEdge(Last, D.Channels[C].To.Node.index());
  }
  std::vector<Point> Places;
  for (unsigned Node : G.findCycle())
    if (Node >= Modules)
      Places.push_back(All[Node - Modules].At);
  return Places;
}

std::vector<Stretch> Crossings::findUnguarded(const Design &D,
                                              const PartSet &Parts) const {
  enum class End { Junction, Port, OwnValve, SharedValve };
  auto Classify = [&](ModuleId M) {
    if (D.Modules[M].isDevice())
      return Parts.isInBank(M) ? End::SharedValve : End::OwnValve;
    return D.Modules[M].isPort() ? End::Port : End::Junction;
  };
  Table<std::vector<Length>, Channel> Valves(D.Channels.size());
  for (const Valve &V : D.Valves)
    Valves[V.On].push_back(*positionAlong(D.Channels[V.On].Route, V.At));

  std::vector<Stretch> Unguarded;
  for (ChannelId Id : D.Channels.ids()) {
    const Channel &C = D.Channels[Id];
    std::vector<std::pair<Length, End>> Ends{{0, Classify(C.From.Node)}};
    for (Length At : make_first_range(Along[Id]))
      Ends.emplace_back(At, End::Junction);
    Ends.emplace_back(endPosition(C.Route), Classify(C.To.Node));
    for (size_t I = 1; I != Ends.size(); ++I) {
      End A = Ends[I - 1].second, B = Ends[I].second;
      Stretch S{Id, Ends[I - 1].first, Ends[I].first,
                B != End::Junction || A == End::Junction};
      bool Needed = A == End::Junction || B == End::Junction ||
                    (A == End::Port && B == End::Port);
      if (Needed && A != End::OwnValve && B != End::OwnValve &&
          none_of(Valves[Id],
                  [&](Length At) { return S.Begin < At && At < S.End; }))
        Unguarded.push_back(S);
    }
  }
  return Unguarded;
}
