//===- Extraction.cpp - The network in the polygons -----------------------===//

#include "Analysis/Check/Extraction.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

static void checkPunched(const Mask &M, const MergedLayers &Layers, Layer L,
                         Violations &Found) {
  std::vector<bool> Punched(Layers[L].shapes().size());
  auto Mark = [&](Point At) {
    if (std::optional<unsigned> S = Layers[L].shapeAt(At))
      Punched[*S] = true;
  };
  for (const Punch &P : M.Punches)
    if (P.On == L)
      Mark(P.At);
  for (const Rect &Via : M.Vias)
    Mark(Via.centre());
  for (unsigned S = 0; S != Punched.size(); ++S)
    if (!Punched[S])
      Found.push_back(
          {"open",
           "a piece of the " + keyword(L).str() + " layer reaches no punch",
           Layers[L].shapes()[S].Outer.front(),
           {}});
}

/// The one feed on each piece of the control layer that has any.
static std::map<unsigned, std::string>
findDrivers(const Mask &M, const Region &Control, Violations &Found) {
  std::map<unsigned, std::string> Drivers;
  for (const Feed &F : M.feeds()) {
    std::optional<unsigned> Piece = Control.shapeAt(F.At);
    if (!Piece)
      Found.push_back({"open", quote(F.Name) + " is not drawn", F.At, {}});
    else if (auto [First, IsNew] = Drivers.try_emplace(*Piece, F.Name); !IsNew)
      Found.push_back({"short",
                       "control inlet " + quote(First->second) +
                           " is joined to " + quote(F.Name),
                       F.At,
                       {}});
  }
  return Drivers;
}

Network mfdc::extractNetwork(const Mask &M, const MergedLayers &Layers,
                             const DrawnValves &Valves, Violations &Found) {
  const Region Control = cutAt(Layers.Control, Valves.OnControl);
  std::map<unsigned, std::string> Drivers = findDrivers(M, Control, Found);
  for (Layer L : AllLayers)
    checkPunched(M, Layers, L, Found);
  Network Net;
  if (!Found.empty())
    return Net;
  Net.Pieces = cutAt(Layers.Flow, Valves.OnFlow);
  auto PieceAt = [&](Point P) {
    std::optional<unsigned> Piece = Net.Pieces.shapeAt(P);
    if (!Piece)
      Found.push_back({"open", "the flow layer is missing", P, {}});
    return Piece.value_or(0);
  };

  for (const DrawnValve &V : Valves.OnFlow) {
    std::optional<unsigned> Piece = Control.shapeAt(V.Area.Bounds.centre());
    if (!Piece || !Drivers.count(*Piece))
      Found.push_back({"open",
                       "no control channel feeds the valve",
                       V.Area.Bounds.centre(),
                       {}});
    else
      Net.Gates.push_back({V.Area.Bounds,
                           Drivers[*Piece],
                           {PieceAt(V.Sides[0]), PieceAt(V.Sides[1])}});
  }
  for (const Punch &P : M.Punches)
    Net.PunchPiece.push_back(P.On == Layer::Flow ? PieceAt(P.At) : 0);
  for (const MaskSite &S : M.Sites)
    Net.SitePiece.push_back(PieceAt(S.Bounds.centre()));
  return Net;
}

DrawnNetwork::DrawnNetwork(AnalysisManager &Analyses) {
  const Mask &M = Analyses.get<Mask>();
  const MergedLayers &Layers = Analyses.get<MergedLayers>();
  const Rules &R = Analyses.design().Deck;

  Valves = {findValves(Layers.Flow, Layers.Control, R, Faults),
            findValves(Layers.Control, selectLines(M, Layers, R), R, Faults)};
  Net = extractNetwork(M, Layers, Valves, Faults);
}
