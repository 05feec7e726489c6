//===- PlateSteps.cpp - The steps of a plate ------------------------------===//

#include "Passes/Plate/PlateSteps.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Physics/DuctModel.h"
#include "Analysis/Physics/LineDelays.h"
#include "Analysis/Physics/Reagents.h"
#include "IR/Library/PlateCell.h"
#include "IR/Library/PlateLayout.h"
#include "llvm/Support/MathExtras.h"

using namespace llvm;
using namespace mfdc;

/// In seconds: what the edges of a real channel need, and a vent.
constexpr double LeastFill = 8, VentTime = 2;
/// A flow is for so many volumes of each bus and each compartment, and for so
/// many nanolitres more in each cell, by its purpose, which sweep the stubs
/// before its valves.
constexpr double BusVolumes = 3, CellVolumes = 10,
                 StubNanolitres[] = {0, 110, 220};
/// A mix leaves so many powers of e less unevenness at half the flow.
constexpr double RoundFolds = 3, LastFolds = 4.5;
/// Laminar flow smears a solute as if it diffused at its speed times this.
constexpr double DispersionLength = 300 * Micrometre;

PlateSteps::PlateSteps(AnalysisManager &Analyses, double Slack)
    : Analyses(Analyses), D(Analyses.design()), P(D.plate()), R(D.Deck),
      Slack(Slack) {
  for (ControlId C : D.Controls.ids())
    for (const ValveRef &V : D.Controls[C].Valves)
      Nets[V.Name] = C;
  for (OperationId Id : D.operations().ids()) {
    Viscosity = std::max(Viscosity, viscosityOf(D, Id));
    Diffusion =
        std::min(Diffusion, D.operations()[Id].Diffusion.value_or(Diffusion));
  }
}

Millis PlateSteps::rounded(double Seconds) const {
  constexpr double Longest = 1e9;
  return divideUp(
             std::max<Millis>(std::llround(std::min(Seconds, Longest) * Second),
                              2 * D.switchingTime()),
             R.TimeStep) *
         R.TimeStep;
}

/// The pumps are open unless they run, since they are part of the rings.
Step PlateSteps::opening(std::vector<std::string> Lines,
                         const Compartments &Open) const {
  for (Compartment C : Open)
    Lines.push_back(gateOf(C).str());
  Lines.insert(Lines.end(), std::begin(PumpLines), std::end(PumpLines));
  if (!IsSieving)
    Lines.push_back(SieveLine.str());
  Step S;
  S.Loc = P.Loc;
  S.Pressurised = D.Controls.ids();
  for (const std::string &Line : Lines)
    erase_value(S.Pressurised, Nets.lookup(Line));
  return S;
}

double PlateSteps::resistanceOf(Compartment C) const {
  // A closed sieve resists as so many open valves do.
  constexpr Length SieveValves = 20;
  return static_cast<double>(lengthOf(P.Cell, C, R) -
                             deepLengthOf(P.Cell, C, R)) +
         (IsSieving && C == Compartment::Ring
              ? static_cast<double>(SieveValves * R.ValveWidth) +
                    bedResistance(D) * Micrometre
              : 0);
}

double PlateSteps::partInto(Compartment C) const {
  // The ring is beside most of the arc, and a side well beside two tracks of
  // it.
  const double Beside = C == Compartment::Ring
                            ? resistanceOf(Compartment::Arc) / 2
                            : 1.5 * static_cast<double>(R.pitch());
  return C == Compartment::Arc ? 1 : Beside / (Beside + resistanceOf(C));
}

Step PlateSteps::pour(const PlatePour &Pour, const Compartments &Into,
                      FillPurpose For) {
  std::vector<std::string> Lines{OwnLine.str()};
  if (Pour.From.isValid()) {
    Lines = inletLinesOf(P, find(P.Shared, Pour.From) - P.Shared.begin());
    Lines.push_back(FeedLine.str());
  }
  for (unsigned Line : Pour.Rows)
    append_range(Lines, rowLinesOf(P, Line));
  for (unsigned Line : Pour.Columns)
    append_range(Lines, columnLinesOf(P, Line));
  Lines.push_back(SealLine.str());
  Step S = opening(std::move(Lines), Into);
  const Terminal Waste{D.firstOf(ModuleKind::Waste), ""};
  for (ModuleId From :
       Pour.From.isValid() ? makeArrayRef(Pour.From) : makeArrayRef(P.Own))
    S.Flows.push_back({{From, ""}, Waste});

  const auto [Rate, IsNew] = Rates.try_emplace(S.Pressurised);
  if (IsNew) {
    const Hydraulics &H = Analyses.get<Hydraulics>();
    const SteadyFlow Flow = H.flowIn(S);
    Rate->second = -Flow.outflow(H.endsOf(Waste, Flow).first) / Nanolitre;
  }
  const Point Pitch = cellPitchOf(P, R);
  const double Track = toMicrometres(R.pitch()) * R.channelSection() *
                       R.deepVolumeRatio() / 1e6,
               Columns = P.ColumnsPerLine == 0
                             ? P.Columns
                             : 1.0 * P.ColumnsPerLine *
                                   static_cast<double>(Pour.Columns.size()),
               Buses =
                   static_cast<double>(
                       P.Columns * Pitch.X +
                       R.punchTracks() * static_cast<Length>(P.Shared.size())) +
                   Columns * static_cast<double>(P.Rows * Pitch.Y);
  double InCell = 0;
  if (!P.IsBare) {
    InCell = nanolitresIn(D, Compartment::Arc);
    for (Compartment C : Into)
      InCell = std::max(
          InCell,
          nanolitresIn(D, C) / partInto(C) *
              static_cast<double>(Into.size() - Into.count(Compartment::Arc)));
  }
  const double Needed =
      BusVolumes * Buses * Track * (P.IsBare ? 2 : 1) +
      Columns * P.RowsPerLine * static_cast<double>(Pour.Rows.size()) *
          (StubNanolitres[static_cast<size_t>(For)] +
           (For == FillPurpose::Rinse ? 0 : CellVolumes * InCell));
  S.Time =
      rounded(Slack * std::max(LeastFill, Viscosity * Needed / Rate->second));
  return S;
}

Step PlateSteps::vent(const Step &Flow) const {
  Step S = Flow;
  S.Flows.clear();
  std::set<ControlId> Closed(S.Pressurised.begin(), S.Pressurised.end());
  for (const auto &Net : Nets)
    if (Net.getKey() == OwnLine || Net.getKey().startswith(InletLines))
      Closed.insert(Net.second);
  S.Pressurised.assign(Closed.begin(), Closed.end());
  S.Time = rounded(Slack * Viscosity * VentTime);
  return S;
}

Step PlateSteps::pump(const Compartments &Pool, bool IsLast) const {
  Step S = opening({}, Pool);
  std::vector<ControlId> &Lines = S.Cycling.emplace_back();
  for (StringRef Line : PumpLines)
    Lines.push_back(Nets.lookup(Line));
  // How far the pump must move a rounded channel's fluid for one power of e.
  double Lap = 0, Rounded = 0, Whole = 0, Sides = 0;
  for (Compartment C : Pool) {
    Whole += capacityOf(P.Cell, C, R);
    if (C > Compartment::Ring) {
      Sides += 1 / partInto(C) /
               (1 / capacityOf(P.Cell, C, R) +
                1 / (capacityOf(P.Cell, Compartment::Ring, R) +
                     capacityOf(P.Cell, Compartment::Arc, R)));
      continue;
    }
    Lap += static_cast<double>(lengthOf(P.Cell, C, R));
    Rounded += metres(std::llround(resistanceOf(C)));
  }
  const double Fold =
      Sides + Whole * Lap / (4 * numbers::pi * numbers::pi * DispersionLength);
  DuctModel Model(R);
  const DuctModel::PerMetre Channel =
      Model.of(metres(R.FlowWidth), Model.channel());
  const double Head = Viscosity * Channel.Resistance * Rounded *
                      Channel.Volume * metres(cellPumpLength(R)) *
                      R.strokesPerSecond();
  const Millis Gentle =
      std::llround(Head * static_cast<double>(R.PumpPhase * R.TimeMargin) /
                   static_cast<double>(1000 * R.PumpHead));
  S.PumpPhase = std::max(Analyses.get<LineDelays>().phaseFor(Lines, R),
                         divideUp(Gentle, R.TimeStep) * R.TimeStep);
  const double Speed = static_cast<double>(cellPumpLength(R) * R.PumpPhase) *
                       R.strokesPerSecond() / static_cast<double>(S.PumpPhase),
               Across = std::pow(toMicrometres(R.FlowWidth), 2) / Diffusion;
  S.Time =
      rounded(Slack * std::max(Across, 2 * (IsLast ? LastFolds : RoundFolds) *
                                           Fold / Speed));
  return S;
}

Step PlateSteps::stand(const Compartments &Pool, Millis Time) const {
  Step S = opening({}, Pool);
  S.Time = Time;
  return S;
}
