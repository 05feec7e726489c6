//===- Connectivity.cpp - Opens and shorts --------------------------------===//

#include "Analysis/Check/Connectivity.h"
#include <set>

using namespace llvm;
using namespace mfdc;

void Intent::addEnds(unsigned Node, ArrayRef<Point> Line,
                     const std::string &Part, SMLoc Loc) {
  assert(Line.size() >= 2 && "a channel has two ends");
  for (auto [End, Next] : {std::pair(Line.front(), Line[1]),
                           std::pair(Line.back(), Line.end()[-2])})
    addProbe({Node, End, Part, Loc, stepTowards(End, Next) * Tolerance});
}

unsigned Intent::countNets() const {
  IntEqClasses Numbered = Nets;
  Numbered.compress();
  return Numbered.getNumClasses();
}

void Intent::compare(const Region &Drawn, Wording Open, Wording Short,
                     Violations &Found) const {
  // The first probe of each net, with its piece, and of each piece.
  std::map<unsigned, std::pair<const Probe *, unsigned>> OfNet;
  std::map<unsigned, const Probe *> OfPiece;
  std::set<std::pair<unsigned, unsigned>> Seen;
  for (const Probe &P : Probes) {
    const std::optional<unsigned> Piece = Drawn.shapeAt(P.At + P.Inward);
    const unsigned Net = Nets.findLeader(P.Node);
    if (!Piece)
      Found.push_back({"open", Open(P, nullptr), P.At, P.Loc});
    if (!Piece || !Seen.emplace(Net, *Piece).second)
      continue;
    if (auto [Mate, Own] = OfNet.try_emplace(Net, &P, *Piece).first->second;
        Own != *Piece)
      Found.push_back({"open", Open(P, Mate), P.At, P.Loc});
    if (const Probe *Other = OfPiece.try_emplace(*Piece, &P).first->second;
        Nets.findLeader(Other->Node) != Net)
      Found.push_back({"short", Short(P, Other), P.At, P.Loc});
  }
}
