//===- BoxMetrics.cpp - The figures of a layout of black boxes ------------===//

#include "Analysis/BoxMetrics.h"
#include "Analysis/Crossings.h"
#include "IR/KindStructure.h"
#include "IR/PlacementRules.h"
#include "llvm/ADT/IntEqClasses.h"

using namespace llvm;
using namespace mfdc;

BoxChannels::BoxChannels(AnalysisManager &Analyses)
    : Widths(Analyses.design().Channels.size()) {
  const Design &D = Analyses.design();
  const PartSet &Parts = Analyses.get<PartSet>();
  for (const Channel &C : D.Channels) {
    Polyline Line = Parts[C.From.Node].findPin(C.From.At).Lead;
    append_range(Line, C.Route);
    append_range(Line, reverse(Parts[C.To.Node].findPin(C.To.At).Lead));
    Lines.add(simplify(Line));
  }
  for (const Net &N : D.boxes().Nets)
    for (const std::vector<ChannelId> &Way : N.Ways)
      for (ChannelId C : Way)
        Widths[C] = std::max(Widths[C], N.Width);
}

Polyline BoxChannels::path(const Design &D, ArrayRef<ChannelId> Way) const {
  Polyline Path;
  for (auto [C, Leg] : zip(Way, D.legsOf(Way)))
    if (const Endpoint &From = D.Channels[C].From;
        Leg.first.Node == From.Node && Leg.first.At == From.At)
      append_range(Path, Lines[C]);
    else
      append_range(Path, reverse(Lines[C]));
  return simplify(Path);
}

Length BoxChannels::lengthAround(const Design &D, ModuleId Box) const {
  Length Total = 0;
  for (const Net &N : D.boxes().Nets)
    if (any_of(N.Ends, [&](const NetEnd &End) { return End.Box == Box; }))
      Total += lengthOf(path(D, N.Ways.front()));
  return Total;
}

Table<Length, Channel> mfdc::weighChannels(const Design &D) {
  constexpr Length InManifold = 8;
  constexpr size_t LeastValves = 3;
  Table<Length, Channel> Weights(D.Channels.size(), 1);
  if (!D.isCircuit())
    return Weights;
  IntEqClasses Manifolds(D.Modules.size());
  std::map<ChannelId, ModuleId> NodeOf;
  std::vector<ModuleId> BesideValve;
  for (ChannelId Id : D.Channels.ids())
    for (ModuleId End : {D.Channels[Id].From.Node, D.Channels[Id].To.Node}) {
      const ModuleId Other = D.Channels[Id].otherEnd(End);
      if (D.Channels[Id].On != Layer::Flow || !D.Modules[End].isNode())
        continue;
      if (D.Modules[Other].isNode())
        Manifolds.join(End.index(), Other.index());
      else if (D.Modules[Other].Black.Closes.isValid())
        BesideValve.push_back(End);
      else
        continue;
      NodeOf[Id] = End;
    }
  std::map<unsigned, size_t> Valves;
  for (ModuleId Node : BesideValve)
    ++Valves[Manifolds.findLeader(Node.index())];
  for (auto [Id, Node] : NodeOf)
    if (Valves[Manifolds.findLeader(Node.index())] >= LeastValves)
      Weights[Id] = InManifold;
  return Weights;
}

BoxMetrics::BoxMetrics(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  for (ModuleId M : D.Modules.ids()) {
    const Rect &Body = Analyses.get<PartSet>()[M].Solid;
    Extent.include(Body);
    BoxArea += Body.area();
    const Transform Frame = frameOf(D.Modules[M], Analyses.get<PartSet>()[M]);
    for (const Figure &F : D.Modules[M].Black.Figures)
      Extent.include(Frame(Rect::around(F.Outline)));
  }
  Length Weighted = 0;
  for (auto [Line, Weight] :
       zip(Analyses.get<BoxChannels>().Lines, weighChannels(D))) {
    Weighted += Weight * lengthOf(Line);
    Extent.include(Rect::around(Line));
    TotalLength += lengthOf(Line);
    Bends += std::max<size_t>(Line.size(), 2) - 2;
  }
  MeanLength = TotalLength / std::max<Length>(1, D.boxes().Nets.size());
  Crossings = Analyses.get<mfdc::Crossings>().all().size();
  Cost = paddedArea(Extent) + static_cast<double>(LengthWeight * D.pitch()) *
                                  static_cast<double>(Weighted);
  Cost *= 1 + static_cast<double>(Crossings) /
                  structureOf(D).placementRules(D).CrossingsThatDoubleCost;
}
