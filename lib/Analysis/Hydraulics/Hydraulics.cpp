//===- Hydraulics.cpp - The flow layer as ducts ---------------------------===//

#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/ControlFlow.h"
#include "Analysis/DeepChannels.h"
#include "Analysis/Physics/DuctModel.h"
#include "Analysis/Physics/Reagents.h"
#include "IR/Library/PartSet.h"
#include "IR/Library/PlateCell.h"
#include "IR/Library/PlateLayout.h"
#include "IR/Library/RingCapacity.h"
#include "IR/Library/WellChain.h"
#include <cmath>
#include <numeric>

using namespace llvm;
using namespace mfdc;

Hydraulics::Figures
Hydraulics::addLine(ArrayRef<Point> Points, const Module *Chamber,
                    const DeepChannels &Deep,
                    const std::map<Point, unsigned> &Nodes) {
  const Rules &R = D.Deck;
  DuctModel Model(R);
  const DuctModel::PerMetre Channel =
      Model.of(metres(R.FlowWidth), Model.channel());
  Figures Total;
  unsigned Last = Nodes.at(Points.front());
  double Run = 0, DeepRun = 0;
  for (size_t I = 1; I != Points.size(); ++I) {
    Run += distance(Points[I - 1], Points[I]) * 1e-9;
    DeepRun += metres(Deep.lengthBetween(Points[I - 1], Points[I]));
    auto Node = Nodes.find(Points[I]);
    if (Node == Nodes.end())
      continue;
    for (unsigned End : {Last, Node->second})
      Run = Ports.count(End)
                ? std::max(Run - metres(R.Pad / 2), metres(Micrometre))
                : Run;
    Duct New{Last, Node->second, Channel.Resistance * Run,
             Channel.Volume * Run};
    if (Chamber) {
      // The body may be a little longer than its line, or shorter.

      double Rest = std::max(0.0, Run - metres(Chamber->Width));
      New.Resistance =
          Model.of(metres(Chamber->Height), Profile::Deep).Resistance *
              metres(Chamber->Width) +
          Channel.Resistance * Rest;
      New.Volume = bodyArea(*Chamber, R) * 1e-18 * metres(R.ChamberHeight) +
                   Channel.Volume * Rest;
    } else if (DeepRun != 0) {
      const DuctModel::PerMetre Own =
          Model.of(metres(R.FlowWidth), Profile::Deep);
      New.Resistance +=
          (Own.Resistance - Channel.Resistance) * std::min(Run, DeepRun);
      New.Volume += (Own.Volume - Channel.Volume) * std::min(Run, DeepRun);
    }
    Total = {Total.Drawn + std::llround(Run * 1e9),
             Total.Resistance + New.Resistance, Total.Volume + New.Volume};
    for (unsigned End : {New.A, New.B})
      DuctsAt[End].push_back(Ducts.size());
    Ducts.push_back(New);
    Last = Node->second;
    Run = DeepRun = 0;
  }
  DeadVolume += Total.Volume;
  return Total;
}

/// No channel branches off between the two valves of a site.
void Hydraulics::findSite(const Terminal &Site,
                          const std::map<ValveRef, unsigned> &Seals) {
  std::string Prefix = Site.Site.empty() ? "" : Site.Site + "_";
  unsigned In = Seals.at({Site.Owner, Prefix + "in"}),
           Out = Seals.at({Site.Owner, Prefix + "out"});
  Ends[Site] = {In, Out};
  for (unsigned Through : DuctsAt[In]) {
    double Volume = 0;
    unsigned Node = In;
    do {
      Volume += Ducts[Through].Volume;
      Node = Ducts[Through].A == Node ? Ducts[Through].B : Ducts[Through].A;
      Through = DuctsAt[Node].front() == Through ? DuctsAt[Node].back()
                                                 : DuctsAt[Node].front();
    } while (Node != Out && Node != In && DuctsAt[Node].size() == 2);
    if (Node == Out &&
        Volume < SiteVolumes.try_emplace(Site, INFINITY).first->second)
      SiteVolumes[Site] = Volume;
  }
  DeadVolume -= SiteVolumes[Site];
}

/// The ring lies between its taps, and each loop between its two valves.
void Hydraulics::findLoopSites(ModuleId Id, const Part &Ring,
                               const std::map<Point, unsigned> &Nodes) {

  auto Add = [&](StringRef Site, StringRef Gates, Length Size) {
    ArrayRef<Membrane> Valves = Ring.findActuator(Gates)->Valves;
    const Terminal T{Id, Site.str()};
    Ends[T] = {Nodes.at(Valves.front().At), Nodes.at(Valves.back().At)};
    SiteVolumes[T] = metres(Size) * D.Deck.channelSection() * 1e-12;
    DeadVolume -= Site == FilterSite ? 0 : SiteVolumes[T];
  };
  if (D.isChain()) {
    Add("", TapValves, D.Modules[Id].FirstWell);
    for (const Loop &L : D.assay().Loops)
      Add(L.Name, tapOf(L), L.Size);
    return;
  }
  for (StringRef Site : {StringRef(), StringRef(FilterSite)})
    Add(Site, TapValves, ringCapacity(D));
  for (const Loop &L : D.assay().Loops)
    Add(L.Name, L.Name, capacityOf(L, ringStyleOf(D), D.Deck));
}

Hydraulics::Hydraulics(AnalysisManager &Analyses) : D(Analyses.design()) {
  const PartSet &Parts = Analyses.get<PartSet>();
  // Nodes are the valves, and the points at which lines end or meet.
  std::map<Point, unsigned> Visits, Nodes;
  auto Visit = [&](ArrayRef<Point> Points) {
    for (Point P : Points)
      ++Visits[P];
    ++Visits[Points.front()];
    ++Visits[Points.back()];
  };
  for (ModuleId M : D.Modules.ids())
    for (const Polyline &Line : Parts[M].Flow)
      Visit(Parts[M].stopsOf(Line, D.pitch()));
  for (const Channel &C : D.Channels)
    Visit(sample(C.Route, D.pitch()));
  auto NodeAt = [&](Point P) {
    return Nodes.emplace(P, Nodes.size()).first->second;
  };
  for (auto [P, Count] : Visits)
    if (Count > 1)
      NodeAt(P);
  std::map<ValveRef, unsigned> Seals;
  for (ControlId C : D.Controls.ids())
    for (const ValveRef &V : D.Controls[C].Valves)
      // A sieve that the program closes still passes liquid.
      if (const Actuator &A = Parts.actuators().at(V);
          !A.IsSieve || A.Role == Actuator::Use::Manual)
        for (const Membrane &M : A.Valves)
          Gates.push_back({Seals[V] = NodeAt(M.At), C, V});
  for (ModuleId Id : D.Modules.ids())
    if (const Module &M = D.Modules[Id]; M.isPort()) {
      unsigned Node = NodeAt(M.Place->Offset);
      Ends[{Id, ""}] = {Node, Node};
      Ports[Node] =
          M.isSource() ? static_cast<double>(D.Deck.DrivePressure) : 0;
    }

  DuctsAt.resize(Nodes.size());
  const DeepChannels &Deep = Analyses.get<DeepChannels>();
  for (ModuleId M : D.Modules.ids())
    for (const Polyline &Line : Parts[M].Flow)
      addLine(Parts[M].stopsOf(Line, D.pitch()),
              !Parts[M].Body.empty() &&
                      Parts[M].Solid.contains(Rect::around(Line))
                  ? &D.Modules[M]
                  : nullptr,
              Deep, Nodes);
  for (const Channel &C : D.Channels)
    Channels.add(addLine(sample(C.Route, D.pitch()), nullptr, Deep, Nodes));
  if (D.isPlate()) {
    for (Compartment C : drop_begin(AllCompartments))
      if (const double Volume = nanolitresIn(D, C) * Nanolitre;
          hasCompartment(D.plate().Cell, C))
        for (const Well &W : D.plate().Wells)
          DeadVolume -= SiteVolumes[siteOf(D, W, C)] = Volume;
    return;
  }
  if (D.ring().isValid()) {
    for (ModuleId Ring : D.rings())
      findLoopSites(Ring, Parts[Ring], Nodes);
    return;
  }
  for (ModuleId M : D.Modules.ids())
    for (const Site &S : Parts[M].Sites)
      findSite({M, S.Name}, Seals);
}

SteadyFlow Hydraulics::flowIn(const Step &S) const {
  Table<char, ControlNet> IsPressurised(D.Controls.size());
  for (ControlId C : S.Pressurised)
    IsPressurised[C] = true;
  std::vector<bool> IsShut(DuctsAt.size());
  for (const Gate &G : Gates)
    IsShut[G.Node] = IsPressurised[G.Driver];
  std::vector<Duct> Open;
  copy_if(Ducts, std::back_inserter(Open),
          [&](const Duct &Each) { return !IsShut[Each.A] && !IsShut[Each.B]; });
  return {DuctsAt.size(), std::move(Open), Ports};
}

std::pair<unsigned, unsigned> Hydraulics::endsOf(const Terminal &T,
                                                 const SteadyFlow &Flow) const {
  auto [First, Second] = Ends.at(T);
  return Flow.pressure(First) < Flow.pressure(Second)
             ? std::pair(Second, First)
             : std::pair(First, Second);
}

double Hydraulics::flowThrough(const Terminal &Site,
                               const SteadyFlow &Flow) const {
  const unsigned Valve = Ends.at(Site).first;
  return std::abs(Flow.rate(Ducts[DuctsAt[Valve].front()], Valve));
}

double Hydraulics::pressureAround(unsigned Node, const SteadyFlow &Flow) const {
  double Highest = 0;
  for (unsigned I : DuctsAt[Node])
    for (unsigned End : {Ducts[I].A, Ducts[I].B})
      Highest = std::max(Highest, Flow.pressure(End).value_or(0));
  return Highest;
}

double Hydraulics::timeOf(ArrayRef<Terminal> Path,
                          const SteadyFlow &Flow) const {
  double Time = 0;
  for (size_t I = 1; I < Path.size(); ++I)
    Time += Flow.transit(endsOf(Path[I - 1], Flow).first,
                         endsOf(Path[I], Flow).first)
                .value_or(0);
  return Time;
}

double Hydraulics::timeOf(const Task &T, const SteadyFlow &Flow) const {
  if (T.Kind != TaskKind::Transport)
    return timeOf(D.pathOf(T), Flow);
  auto [Entry, Exit] = endsOf(T.To, Flow);
  double Time = Flow.transit(endsOf(T.From, Flow).first,
                             D.Modules[T.From.Owner].isPort() ? Exit : Entry)
                    .value_or(0);
  if (!isMetered(D, T) || Time == 0)
    return Time;
  // From the middle of one site to that of the other, whichever way it came in.
  return Time + (SiteVolumes.at(T.To) - SiteVolumes.at(T.From)) / 2 /
                    Flow.outflow(Ends.at({T.Drive, ""}).first);
}

bool mfdc::isMetered(const Design &D, const Task &T) {
  return T.Kind == TaskKind::Transport && D.needsDrive(T) && D.needsWaste(T);
}

Millis mfdc::durationFor(double Seconds, bool HasMargin, const Rules &R) {
  // Far beyond any use, and far from overflow.
  constexpr double Longest = 1e12;
  return R.SwitchingTime +
         static_cast<Millis>(std::ceil(std::min(
             Longest, Seconds * static_cast<double>(HasMargin ? R.TimeMargin
                                                              : Second))));
}

static double spreadIn(const Step &S, const Table<ModuleId, Module> &Leaders,
                       const Hydraulics &H, const SteadyFlow &Flow,
                       std::map<ModuleId, std::vector<double>> &Shares) {
  std::map<ModuleId, std::vector<double>> Rates;
  std::map<ModuleId, std::vector<ModuleId>> Lanes;
  for (ArrayRef<Terminal> Path : S.Flows)
    for (const Terminal &Site : Path.drop_front().drop_back()) {
      Rates[Leaders[Site.Owner]].push_back(H.flowThrough(Site, Flow));
      Lanes[Leaders[Site.Owner]].push_back(Site.Owner);
    }
  // A flow of less than a billionth of another's is lost in rounding.
  double Spread = 1;
  for (const auto &[Leader, Bank] : Rates) {
    const auto [Least, Most] = std::minmax_element(Bank.begin(), Bank.end());
    if (Bank.size() < 2 || *Most <= 0)
      continue;
    Spread = std::max(Spread, *Most / std::max(*Least, *Most * 1e-9));
    const double Mean = std::accumulate(Bank.begin(), Bank.end(), 0.0) /
                        static_cast<double>(Bank.size());
    for (auto [Lane, Rate] : zip(Lanes[Leader], Bank))
      Shares[Lane].push_back(Rate / Mean);
  }
  return Spread;
}

RunFigures::RunFigures(AnalysisManager &Analyses, const Workers &Threads) {
  const Design &D = Analyses.design();
  const Hydraulics &H = Analyses.get<Hydraulics>();
  Needed.resize(D.tasks().size());
  std::vector<double> GateLoads(H.Gates.size());
  const Table<ModuleId, Module> Leaders = D.bankLeaders();
  // The flows of a few steps at a time are solved side by side.
  constexpr size_t Batch = 16;
  std::optional<SteadyFlow> Flows[Batch];
  for (const Step &S : D.Steps) {
    if (Steps.size() % Batch == 0)
      Threads.forEach(
          std::min(Batch, D.Steps.size() - Steps.size()),
          [&](size_t I) { Flows[I] = H.flowIn(D.Steps[Steps.size() + I]); });
    const SteadyFlow &Flow = *Flows[Steps.size() % Batch];
    if (const double Spread =
            D.Protocol ? 1 : spreadIn(S, Leaders, H, Flow, LaneShares);
        Spread > LaneSpread)
      std::tie(LaneSpread, MostUneven) = std::pair(Spread, Steps.size());
    StepFigures &Now = Steps.emplace_back();
    std::vector<std::vector<Terminal>> Paths = S.Flows;
    for (const auto &Path : Paths)
      Now.Needed = std::max(Now.Needed, H.timeOf(Path, Flow));
    for (TaskId T : S.Tasks) {
      Needed[T] = H.timeOf(D.assay().Tasks[T], Flow);
      Paths.push_back(D.pathOf(D.assay().Tasks[T]));
    }
    for (const auto &Path : Paths)
      for (const Terminal &T : Path)
        if (auto [In, Out] = H.endsOf(T, Flow); In == Out)
          Now.Rates[T] = Flow.outflow(In);
        else
          Now.Pressures[T] =
              (Flow.pressure(In).value_or(0) + Flow.pressure(Out).value_or(0)) /
              2;
    for (const auto &[Port, Rate] : Now.Rates)
      if (D.Modules[Port.Owner].isSource())
        Used[Port.Owner] += Rate * static_cast<double>(S.Time * timesOf(D, S)) /
                            Second / viscosityAt(D, Port.Owner);
    for (auto [G, Load] : zip(H.Gates, GateLoads))
      if (!Flow.pressure(G.Node))
        Load = std::max(Load, H.pressureAround(G.Node, Flow));
  }
  for (auto [G, Load] : zip(H.Gates, GateLoads))
    Loads[G.Valve] = std::max(Loads[G.Valve], Load);
}

Spans::Spans(const Design &D)
    : Tasks(D.assay().Tasks.size()), Operations(D.assay().Operations.size()) {
  const ControlFlow Flow(D);
  End = Flow.Folded;
  for (size_t I = 0; I != D.Steps.size(); ++I) {
    const Step &S = D.Steps[I];
    auto Extend = [&](Span &Own) {
      Own = {Own.End == 0 ? Flow.Starts[I] : Own.Start,
             Flow.Starts[I] + S.Time};
    };
    for (TaskId T : S.Tasks)
      Extend(Tasks[T]);
    for (OperationId Op : S.Running)
      Extend(Operations[Op]);
  }
}
