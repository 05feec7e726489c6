//===- ChipValving.cpp - The valves for a chip's commands -----------------===//

#include "Analysis/NetlistValves.h"
#include "Analysis/Physics/DuctModel.h"
#include "Analysis/Programs/Valving.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

constexpr size_t MostPathsOfFlow = 2000;

namespace {
class ChipValving : public Valving {
public:
  explicit ChipValving(AnalysisManager &Analyses)
      : D(Analyses.design()), Parts(Analyses.get<PartSet>()), Valves(D, Parts) {
    for (const auto &C : enumerate(D.Connections))
      Connections[{C.value().From, C.value().To}] = C.index();
  }
  Expected<Step> flow(const Command &C, const Flipped &Lines) const override;
  Expected<Step> mix(const Command &C, const Flipped &Lines) const override;
  Expected<Step> rest(const Flipped &Lines) const override {
    return opening({}, {}, Lines);
  }
  Expected<std::vector<ControlId>> linesOf(const ValveRef &V) const override;
  /// That of a sieve or a trap is.
  bool isUsuallyOpen(ControlId Net) const override {
    return Valves.firstOn(Net).Role == Actuator::Use::Manual;
  }
  Expected<ProgramPlan::Reading> read(const Terminal &T) const override;

private:
  using Paths = std::vector<std::vector<Terminal>>;
  Expected<Paths> pathsOf(const Command &C, StringRef Half) const;
  Step opening(Step S, NetlistValves::Inlets Open, const Flipped &Lines) const;

  const Design &D;
  const PartSet &Parts;
  const NetlistValves Valves;
  std::map<std::pair<ModuleId, ModuleId>, size_t> Connections;
};
} // namespace

Step ChipValving::opening(Step S, NetlistValves::Inlets Open,
                          const Flipped &Lines) const {
  Open.insert(Lines.begin(), Lines.end());
  S.Pressurised = Valves.closedBesides(Open);
  copy_if(Lines, std::back_inserter(S.Pressurised),
          [&](ControlId Net) { return isUsuallyOpen(Net); });
  return S;
}

/// Through this half of each mixer for which the flow names none.
Expected<ChipValving::Paths> ChipValving::pathsOf(const Command &C,
                                                  StringRef Half) const {
  auto Unconnected = [&](const Terminal &From, const Terminal &To) {
    return plainError("the chip has no connection from " +
                      quote(D.Modules[From.Owner].Name) + " to " +
                      quote(D.Modules[To.Owner].Name));
  };
  Paths All;
  for (const Terminal &Inlet : C.Stops.front())
    All.push_back({Inlet});
  for (ArrayRef<Terminal> Stop : drop_begin(C.Stops)) {
    Paths Longer;
    for (Terminal Next : Stop) {
      Next.Site = D.Modules[Next.Owner].isMixer() && Next.Site.empty()
                      ? Half.str()
                      : Next.Site;
      const size_t Before = Longer.size();
      for (const std::vector<Terminal> &Path : All)
        if (Connections.count({Path.back().Owner, Next.Owner}))
          Longer.emplace_back(Path).push_back(Next);
      if (Longer.size() == Before)
        return Unconnected(All.front().back(), Next);
      if (Longer.size() > MostPathsOfFlow)
        return plainError("a flow may have " + Twine(MostPathsOfFlow) +
                          " paths");
    }
    for (const std::vector<Terminal> &Path : All)
      if (none_of(Stop, [&](const Terminal &Next) {
            return Connections.count({Path.back().Owner, Next.Owner});
          }))
        return Unconnected(Path.back(), Stop.front());
    All = std::move(Longer);
  }
  return All;
}

Expected<Step> ChipValving::flow(const Command &C, const Flipped &Lines) const {
  std::set<std::vector<Terminal>> Both;
  for (StringRef Half : {"upper", "lower"}) {
    Expected<Paths> Own = pathsOf(C, Half);
    if (!Own)
      return Own.takeError();
    Both.insert(Own->begin(), Own->end());
  }
  NetlistValves::Inlets Open;
  for (ArrayRef<Terminal> Path : Both)
    for (auto [From, To] : zip(Path, Path.drop_front())) {
      Valves.openConnection(Connections.at({From.Owner, To.Owner}), Open);
      Valves.openDevice(To.Owner, To.Site, Open);
    }
  for (const Terminal &End : C.Stops.back())
    if (D.Modules[End.Owner].IsDeadEnd)
      Open.erase(Valves.Driver.at({End.Owner, "out"}));
  Step S;
  S.Flows.assign(Both.begin(), Both.end());
  return opening(std::move(S), std::move(Open), Lines);
}

Expected<Step> ChipValving::mix(const Command &C, const Flipped &Lines) const {
  Step S;
  NetlistValves::Inlets Open;
  for (const Terminal &Ring : C.Stops.front()) {
    S.Mixing.push_back(Ring.Owner);
    if (std::vector<ControlId> Pump = Valves.openRing(Ring.Owner, Open);
        !is_contained(S.Cycling, Pump))
      S.Cycling.push_back(std::move(Pump));
    // The chip's own step knows how slow the pump's lines are.
    for (const Step &Own : D.Steps)
      if (is_contained(Own.Mixing, Ring.Owner))
        S.PumpPhase = std::max(S.PumpPhase, Own.PumpPhase);
  }
  return opening(std::move(S), std::move(Open), Lines);
}

Expected<std::vector<ControlId>> ChipValving::linesOf(const ValveRef &V) const {
  const auto Found = Valves.Driver.find(V);
  if (Found == Valves.Driver.end()) {
    SmallVector<StringRef> Known;
    for (const ValveRef &Other : make_first_range(Valves.Driver))
      if (Other.Owner == V.Owner)
        Known.push_back(Other.Name);
    return plainError(
        D.Modules[V.Owner].describe() + " has no valve " + quote(V.Name) +
        (Known.empty() ? ""
                       : "; it has " + join(map_range(Known, quote), ", ")));
  }
  return std::vector{Found->second};
}

Expected<ProgramPlan::Reading> ChipValving::read(const Terminal &T) const {
  const Module &M = D.Modules[T.Owner];
  const ArrayRef<Site> Sites = Parts[T.Owner].Sites;
  const Site *Drawn = find_if(
      Sites, [&](const Site &S) { return T.Site.empty() || S.Name == T.Site; });
  const DuctModel Model(D.Deck);
  return ProgramPlan::Reading{
      "", M.Name, D.nameOf(Terminal{T.Owner, Drawn->Name}),
      Drawn->Bounds.centre(),
      Model.meanHeight(M.isMixer() && !M.IsDeep ? Model.channel()
                                                : Profile::Deep)};
}

std::unique_ptr<Valving> mfdc::valvingOfChip(AnalysisManager &Analyses) {
  return std::make_unique<ChipValving>(Analyses);
}

Step mfdc::asLiquidMeetsIt(Step S, const Design &D, const PartSet &Parts) {
  erase_if(S.Pressurised, [&](ControlId C) {
    return Parts.actuators().at(D.Controls[C].Valves.front()).IsSieve;
  });
  return S;
}
