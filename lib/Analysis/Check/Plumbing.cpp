//===- Plumbing.cpp - What a valve setting joins --------------------------===//

#include "Analysis/Check/Plumbing.h"
#include "IR/Library/PartSet.h"
#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace mfdc;

Plumbing::Plumbing(const Design &D, const Mask &M, const Network &Net)
    : Nodes(Net.Pieces.shapes().size()), GatesOf(Nodes) {
  StringMap<ModuleId> Modules;
  StringMap<ControlId> Controls;
  PartSet Parts(D);
  for (ModuleId Id : D.Modules.ids()) {
    Modules[D.Modules[Id].Name] = Id;
    Rings[Id] = Parts[Id].Ring;
  }
  for (ControlId Id : D.Controls.ids())
    Controls[D.Controls[Id].Name] = Id;

  for (auto [P, Piece] : zip(M.Punches, Net.PunchPiece))
    if (P.On == Layer::Flow) {
      Touches.emplace_back(Terminal{Modules.lookup(P.Name), ""}, Piece);
      Places[Touches.back().first] = P.At;
      Pieces[Touches.back().first] = Piece;
    }
  std::map<unsigned, Terminal> SiteIn;
  for (auto [S, Piece] : zip(M.Sites, Net.SitePiece)) {
    SiteIn[Piece] = S.Id;
    Pieces[S.Id] = Piece;
    Places[S.Id] = S.Bounds.centre();
  }
  for (const Network::Gate &G : Net.Gates) {
    for (unsigned Piece : G.Sides)
      GatesOf[Piece].push_back(Gates.size());
    Gates.push_back({Controls.lookup(G.Driver),
                     G.Bounds.centre(),
                     {G.Sides[0], G.Sides[1]},
                     {G.Sides[0], G.Sides[1]}});
    for (unsigned &Side : Gates.back().Sides)
      if (auto Site = SiteIn.find(Side); Site != SiteIn.end()) {
        Side = Nodes++;
        Touches.emplace_back(Site->second, Side);
      }
  }
}

std::vector<Terminals>
Plumbing::junctions(const std::set<ControlId> &Closed) const {
  IntEqClasses Joined(Nodes);
  for (const Gate &G : Gates)
    if (!Closed.count(G.Driver))
      Joined.join(G.Sides[0], G.Sides[1]);
  Joined.compress();
  std::vector<unsigned> Sizes(Joined.getNumClasses());
  for (const auto &[T, Node] : Touches)
    ++Sizes[Joined[Node]];
  std::map<unsigned, Terminals> ByClass;
  for (const auto &[T, Node] : Touches)
    if (Sizes[Joined[Node]] > 1)
      ByClass[Joined[Node]].insert(T);
  std::vector<Terminals> Junctions;
  for (auto &[Class, Members] : ByClass)
    if (Members.size() > 1)
      Junctions.push_back(std::move(Members));
  return Junctions;
}

std::vector<unsigned>
Plumbing::poolAround(const Terminal &T,
                     const std::set<ControlId> &Closed) const {
  std::vector<unsigned> Pool{pieceOf(T)};
  std::vector<bool> IsReached(pieces());
  IsReached[Pool.front()] = true;
  for (size_t I = 0; I != Pool.size(); ++I)
    for (unsigned G : GatesOf[Pool[I]])
      for (unsigned Next : Gates[G].Pieces)
        if (!IsReached[Next] && !Closed.count(Gates[G].Driver)) {
          IsReached[Next] = true;
          Pool.push_back(Next);
        }
  return Pool;
}

Pools Plumbing::pools(const std::set<ControlId> &Closed) const {
  IntEqClasses Joined(pieces());
  for (const Gate &G : Gates)
    if (!Closed.count(G.Driver))
      Joined.join(G.Pieces[0], G.Pieces[1]);
  Joined.compress();
  Pools Result;
  Result.Members.resize(Joined.getNumClasses());
  for (unsigned Piece = 0; Piece != pieces(); ++Piece)
    Result.Members[Result.PoolOf.emplace_back(Joined[Piece])].push_back(Piece);
  return Result;
}

std::vector<unsigned> Plumbing::route(const Terminal &From, const Terminal &To,
                                      const std::set<ControlId> &Closed) const {
  std::map<unsigned, unsigned> Next{{pieceOf(To), pieceOf(To)}};
  std::vector<unsigned> Queue{pieceOf(To)};
  for (size_t I = 0; I != Queue.size(); ++I)
    for (unsigned Index : GatesOf[Queue[I]])
      for (unsigned Piece : Gates[Index].Pieces)
        if (!Closed.count(Gates[Index].Driver) &&
            Next.emplace(Piece, Queue[I]).second)
          Queue.push_back(Piece);
  if (!Next.count(pieceOf(From)))
    return {};
  std::vector<unsigned> Route{pieceOf(From)};
  while (Route.back() != pieceOf(To))
    Route.push_back(Next.at(Route.back()));
  return Route;
}

std::vector<ControlId> Plumbing::ringDrivers(ModuleId Mixer) const {
  std::vector<ControlId> Drivers;
  for (const Gate &G : Gates)
    if (Rings.at(Mixer).grown(Tolerance).contains(G.At))
      Drivers.push_back(G.Driver);
  return Drivers;
}

std::vector<Terminals> mfdc::poolsOf(ArrayRef<Terminals> Junctions,
                                     const Terminals &Flowing) {
  std::vector<Terminals> Pools;
  for (const Terminals &Junction : Junctions) {
    auto Meets = [&](const Terminals &Other) {
      return any_of(Junction,
                    [&](const Terminal &T) { return Other.count(T); });
    };
    if (Meets(Flowing))
      continue;
    Terminals Merged = Junction;
    for (const Terminals &Pool : Pools)
      if (Meets(Pool))
        Merged.insert(Pool.begin(), Pool.end());
    erase_if(Pools, Meets);
    Pools.push_back(std::move(Merged));
  }
  return Pools;
}
