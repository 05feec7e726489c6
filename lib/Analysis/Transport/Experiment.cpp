//===- Experiment.cpp - One run of a program on one chip ------------------===//

#include "Analysis/Transport/Experiment.h"
#include "Analysis/ControlFlow.h"
#include "Analysis/Physics/Reagents.h"
#include "Analysis/Physics/SoftChip.h"
#include "Analysis/Sites.h"
#include "Analysis/Transport/Judge.h"
#include "IR/Library/PartSet.h"
#include "Support/RectIndex.h"
#include "llvm/ADT/StringMap.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// So many rounds of a section are run, and then its last, on a chip that is as
/// dry as it would be after all the others.
constexpr unsigned RoundsRun = 3;

namespace {
class Experiment {
public:
  Experiment(AnalysisManager &Analyses, const Conditions &Actual, bool Films);
  Outcome run();

private:
  Tracer standingAt(ArrayRef<ModuleId> Ports) const;
  Valving valvingOf(const Step &S) const;
  void findPump(ArrayRef<ControlId> Lines, Valving &V) const;
  void advance(size_t Index, const Valving &V);
  double viscosityIn(ArrayRef<unsigned> Pool) const;
  void film(ArrayRef<unsigned> Pool);
  void relabel(OperationId Id, ArrayRef<unsigned> Pool);
  void playStep(size_t Index);
  void play(ArrayRef<ProgramPart> Parts);
  void playWays(const ProgramPart &P);
  void playRounds(const ProgramPart &P);
  /// From now on, To means what From does.
  void standIn(OperationId From, OperationId To);
  std::vector<double> dryness() const {
    return Silicone ? Silicone->Dryness.Levels : std::vector<double>();
  }
  unsigned portOf(ModuleId M) const { return portCell(Mesh, D.Modules[M]); }

  const Design &D;
  const Assay &A;
  const Network &Net;
  const DuctMesh &Mesh;
  const Recipes &Ideal;
  const OperationSites &Places;
  const ControlFlow &Flow;
  bool Films;
  Transport Physics;
  std::optional<SoftChip> Silicone;
  /// The gates that each control net drives.
  Table<std::vector<unsigned>, ControlNet> Gates;
  /// The gates around each piece.
  std::vector<SmallVector<unsigned, 2>> GatesAt;
  /// For each gate, whether it is a sieve, and the first valve of its actuator.
  std::vector<bool> IsSieve, IsFedFirst;

  Contents Chip;
  Outcome Result;
  Judge Checks;
  /// The last step of each operation, and the last that needs each tracer.
  Table<size_t, Operation> LastStep, NeededUntil;
};
} // namespace

static std::vector<bool> drivenPorts(const Design &D, const DuctMesh &Mesh) {
  std::vector<bool> IsDriven(Mesh.Ports.size());
  for (const Module &M : D.Modules)
    if (M.isSource())
      IsDriven[find(Mesh.Ports, M.Name) - Mesh.Ports.begin()] = true;
  return IsDriven;
}

Experiment::Experiment(AnalysisManager &Analyses, const Conditions &Actual,
                       bool Films)
    : D(Analyses.design()), A(D.assay()), Net(Analyses.get<DrawnNetwork>().Net),
      Mesh(Analyses.get<DuctMesh>()), Ideal(Analyses.get<Recipes>()),
      Places(Analyses.get<OperationSites>()), Flow(Analyses.get<ControlFlow>()),
      Films(Films), Physics(Mesh, D.Deck, Actual, drivenPorts(D, Mesh)),
      Gates(D.Controls.size()), Checks(Analyses, Actual, Physics, Chip, Result),
      LastStep(A.Operations.size()), NeededUntil(A.Operations.size()) {
  StringMap<ControlId> Named;
  for (ControlId C : D.Controls.ids())
    Named[D.Controls[C].Name] = C;
  for (unsigned G = 0; G != Net.Gates.size(); ++G)
    if (ControlId C = Named.lookup(Net.Gates[G].Driver); C.isValid())
      Gates[C].push_back(G);

  GatesAt.resize(Net.Pieces.shapes().size());
  for (unsigned G = 0; G != Net.Gates.size(); ++G)
    for (unsigned Piece : Net.Gates[G].Sides)
      GatesAt[Piece].push_back(G);

  std::vector<Rect> Places;
  Places.reserve(Net.Gates.size());
  for (const Network::Gate &G : Net.Gates)
    Places.push_back(G.Bounds);
  const RectIndex Index(Places);
  IsSieve = IsFedFirst = std::vector<bool>(Places.size());
  for (const Actuator &Each :
       make_second_range(Analyses.get<PartSet>().actuators()))
    for (const Membrane &Valve : Each.Valves)
      for (unsigned G : Index.touching(Rect::around(Valve.At, 0))) {
        IsSieve[G] = Each.IsSieve;
        IsFedFirst[G] = &Valve == Each.Valves.data();
      }

  auto Need = [&](OperationId Fluid, size_t Until) {
    size_t &Own = NeededUntil[Checks.Label[Ideal.Fluid[Fluid]]];
    Own = std::max(Own, Until);
  };
  for (size_t I = 0; I != D.Steps.size(); ++I)
    for (OperationId Op : D.Steps[I].Running) {
      LastStep[Op] = I;
      for (OperationId Operand : make_first_range(Ideal.OfOperands[Op]))
        Need(Operand, I + 1);
    }
  for (const Output &Out : A.Outputs)
    Need(Out.Fluid, SIZE_MAX);
  for (const Section &S : reverse(A.Sections))
    for (const Tie &T : S.Ties)
      for (OperationId Fluid : {T.Own, T.Other})
        Need(Fluid, LastStep[T.Own] + 1);

  std::vector<ModuleId> Inlets, WithSolids;
  for (OperationId Id : A.Operations.ids())
    if (const Operation &Op = A.Operations[Id];
        Op.isInput() && Op.On.isValid()) {
      Chip.Inputs[Id] = Chip.Fluids[Id] = standingAt(Op.On);
      Inlets.push_back(Op.On);
      if (Op.IsSolid && !Op.Adheres)
        WithSolids.push_back(Op.On);
    }
  if (!WithSolids.empty())
    Chip.Solids = standingAt(WithSolids);
  Chip.Buffer = standingAt(Inlets);
  for (double &Level : Chip.Buffer.Levels)
    Level = 1 - Level;
  if (D.Deck.isSilicone() && Actual.Description.empty())
    Silicone.emplace(Analyses, Physics);
}

Tracer Experiment::standingAt(ArrayRef<ModuleId> Ports) const {
  std::vector<bool> IsFull(Net.Pieces.shapes().size());
  for (ModuleId Port : Ports)
    IsFull[Mesh.Cells[portOf(Port)].Piece] = true;
  Tracer T{{}, std::vector<double>(Mesh.Ports.size())};
  T.Levels.reserve(Mesh.Cells.size());
  for (const DuctMesh::Cell &C : Mesh.Cells)
    T.Levels.push_back(IsFull[C.Piece]);
  return T;
}

/// A pump is three of the cycling valves in a row, with nothing but channel
/// between them.
void Experiment::findPump(ArrayRef<ControlId> Lines, Valving &V) const {
  const ControlId First = Lines.front(), Middle = Lines[Lines.size() / 2],
                  Last = Lines.back();
  auto Beside = [&](unsigned Gate, int Side,
                    ControlId Line) -> const unsigned * {
    ArrayRef<unsigned> Around = GatesAt[Net.Gates[Gate].Sides[Side]];
    const unsigned *Found = find_if(Around, [&](unsigned Other) {
      return Other != Gate &&
             std::binary_search(Gates[Line].begin(), Gates[Line].end(), Other);
    });
    return Found == Around.end() ? nullptr : Found;
  };
  auto AreaOf = [&](unsigned Gate) {
    return 2 * Mesh.Cells[Mesh.Links[Mesh.GateLinks[Gate]].A].Area;
  };
  for (unsigned Gate : Gates[Middle])
    for (int From : {0, 1}) {
      const unsigned *Before = Beside(Gate, From, First),
                     *After = Beside(Gate, 1 - From, Last);
      // One line closes its valves in the order in which its pressure arrives.
      if (!Before || !After ||
          (First == Last && IsFedFirst[*After] && !IsFedFirst[*Before]) ||
          V.Pumps.count(Mesh.GateLinks[*Before]) ||
          V.Pumps.count(Mesh.GateLinks[*After]))
        continue;
      V.Pumps.try_emplace(
          Mesh.GateLinks[Gate],
          (From == 0 ? 1 : -1) *
              std::min({AreaOf(*Before), AreaOf(Gate), AreaOf(*After)}));
    }
}

Valving Experiment::valvingOf(const Step &S) const {
  Valving V{std::vector<bool>(Mesh.Links.size()), {}};
  for (ControlId C : S.Pressurised)
    for (unsigned Gate : Gates[C])
      if (IsSieve[Gate] && Chip.Solids)
        V.Sieves.push_back(Mesh.GateLinks[Gate]);
      else
        V.IsShut[Mesh.GateLinks[Gate]] = true;
  for (const std::vector<ControlId> &Lines : S.Cycling)
    if (!Lines.empty())
      findPump(Lines, V);
  V.Slowness = static_cast<double>(D.pumpPhaseOf(S)) /
               static_cast<double>(D.Deck.PumpPhase);
  V.Bed = V.Sieves.empty() ? 0 : bedResistance(D);
  return V;
}

/// The mean of what a pool holds, or what flows into it if that is thicker.
double Experiment::viscosityIn(ArrayRef<unsigned> Pool) const {
  double Held = 1, Arriving = 0;
  for (const auto &[Input, T] : Chip.Inputs)
    if (const double Own = viscosityOf(D, Input); Own != 1) {
      Held += (Own - 1) * Physics.meanOf(Pool, T);
      if (is_contained(Pool, portOf(A.Operations[Input].On)))
        Arriving = std::max(Arriving, Own);
    }
  return std::max(Held, Arriving);
}

/// Fluid that only waits is not followed as it diffuses, which leaves it as
/// uneven as it was.
void Experiment::advance(size_t Index, const Valving &V) {
  const Step &S = D.Steps[Index];
  // A step is filmed the first time that it runs.
  const bool IsFilmed = Films && Result.Changes.size() == Index;
  if (IsFilmed)
    Result.Changes.emplace_back();
  std::vector<Tracer *> Tracers{&Chip.Buffer};
  for (auto &Entry :
       concat<std::pair<const OperationId, Tracer>>(Chip.Inputs, Chip.Fluids))
    Tracers.push_back(&Entry.second);
  if (Silicone)
    Tracers.push_back(&Silicone->Dryness);
  std::vector<bool> IsDone(Mesh.Cells.size());
  auto Advance = [&](unsigned Cell, bool AlsoAtRest) {
    if (IsDone[Cell])
      return;
    const std::vector<unsigned> Pool = Physics.poolOf(Cell, V);
    for (unsigned C : Pool)
      IsDone[C] = true;
    Physics.setViscosity(viscosityIn(Pool));
    if (!Physics.advance(Pool, V, static_cast<double>(S.Time) / Second, Tracers,
                         Chip.Solids ? &*Chip.Solids : nullptr, AlsoAtRest))
      return;
    Checks.judgeShear(Pool, Index);
    if (IsFilmed)
      film(Pool);
  };
  for (OperationId Op : S.Running)
    for (const Terminal &Site : Places.sitesOf(Op))
      Advance(Mesh.SiteCells.at(Site).front(), true);
  for (unsigned Link : make_first_range(V.Pumps))
    Advance(Mesh.Links[Link].A, false);
  for (ModuleId M : D.Modules.ids())
    if (D.Modules[M].isPort() && !D.Modules[M].isSource())
      Advance(portOf(M), false);
}

void Experiment::film(ArrayRef<unsigned> Pool) {
  constexpr double Visible = 1e-7;
  std::map<unsigned, std::vector<unsigned>> Pieces;
  for (unsigned C : Pool)
    if (!Mesh.isPort(C))
      Pieces[Mesh.Cells[C].Piece].push_back(C);
  for (const auto &[Piece, Cells] : Pieces) {
    Shares &Held = Result.Changes.back()[Piece];
    for (const auto &[Input, T] : Chip.Inputs)
      if (double Share = Physics.meanOf(Cells, T); Share > Visible)
        Held[Input] = Share;
  }
}

void Experiment::relabel(OperationId Id, ArrayRef<unsigned> Pool) {
  if (Ideal.Fluid[Id] != Id)
    return;
  const OperationId Own = Checks.Label[Id];
  if (NeededUntil[Own] != 0 && !Chip.Fluids.count(Own))
    Chip.Fluids[Own] = standingAt({});
  for (unsigned C : Pool) {
    Chip.Buffer.Levels[C] = 0;
    for (auto &[Fluid, T] : Chip.Fluids)
      T.Levels[C] = Fluid == Own;
  }
}

void Experiment::playStep(size_t Index) {
  const Step &S = D.Steps[Index];
  const Valving V = valvingOf(S);
  advance(Index, V);
  if (Silicone) {
    Result.PumpHead.include(Physics.takePumpHead(), Index);
    Result.Swelling.include(Silicone->pass(Index, V), Index);
  }
  std::map<OperationId, std::vector<unsigned>> Ending;
  for (OperationId Op : S.Running)
    if (LastStep[Op] == Index)
      Ending[Op] = Checks.judge(Op, Index, V);
  for (const auto &[Op, Pool] : Ending) {
    if (Silicone)
      Result.WaterLost[Op] = std::max(Result.WaterLost[Op],
                                      Physics.meanOf(Pool, Silicone->Dryness));
    relabel(Op, Pool);
  }
}

void Experiment::standIn(OperationId From, OperationId To) {
  if (const auto Own = Chip.Fluids.find(Ideal.Fluid[From]);
      Own != Chip.Fluids.end())
    Chip.Fluids[Ideal.Fluid[To]] = Own->second;
  for (std::map<OperationId, double> *Each :
       {&Chip.SolidsIn, &Chip.SolidsLevel})
    if (Each->count(From))
      (*Each)[To] = Each->at(From);
}

/// An outlet is only served on one way.
static void keepCommon(Tracer &Own, const Tracer *Other) {
  for (size_t C = 0; C != Own.Levels.size(); ++C)
    Own.Levels[C] = Other ? std::min(Own.Levels[C], Other->Levels[C]) : 0;
  for (size_t Port = 0; Other && Port != Own.Received.size(); ++Port)
    Own.Received[Port] = std::max(Own.Received[Port], Other->Received[Port]);
}

void Experiment::playWays(const ProgramPart &P) {
  // The ties of the way that does not run.
  auto Skip = [&](ArrayRef<ProgramPart> Way) {
    SectionId In = Way.empty() ? SectionId() : D.Steps[Way.front().Step].In;
    while (In.isValid() && A.Sections[In].Within != A.Sections[P.Of].Within)
      In = A.Sections[In].Within;
    for (const Tie &T : In.isValid() ? makeArrayRef(A.Sections[In].Ties) : None)
      standIn(T.Other, T.Own);
  };
  Contents First = Chip;
  std::vector<double> Dryness = dryness();
  play(P.Body);
  Skip(P.Otherwise);
  std::swap(First, Chip);
  if (Silicone)
    std::swap(Dryness, Silicone->Dryness.Levels);
  play(P.Otherwise);
  Skip(P.Body);

  for (auto &[Fluid, T] : Chip.Fluids)
    if (!First.Fluids.count(Fluid))
      keepCommon(T, nullptr);
  for (auto &[Fluid, T] : First.Fluids) {
    const auto [Own, IsNew] = Chip.Fluids.emplace(Fluid, T);
    keepCommon(Own->second, IsNew ? nullptr : &T);
  }
  for (auto &[Input, T] : Chip.Inputs)
    keepCommon(T, &First.Inputs.at(Input));
  keepCommon(Chip.Buffer, &First.Buffer);
  if (Chip.Solids)
    keepCommon(*Chip.Solids, &*First.Solids);
  for (auto [Own, Other] : {std::pair(&Chip.SolidsIn, &First.SolidsIn),
                            {&Chip.SolidsLevel, &First.SolidsLevel}})
    for (auto [Op, Amount] : *Other)
      (*Own)[Op] = std::min(Own->emplace(Op, Amount).first->second, Amount);
  for (size_t C = 0; C != Dryness.size(); ++C)
    Silicone->Dryness.Levels[C] =
        std::max(Silicone->Dryness.Levels[C], Dryness[C]);
}

void Experiment::playRounds(const ProgramPart &P) {
  const Section &S = A.Sections[P.Of];
  std::vector<std::vector<double>> Dryness{dryness()};
  for (unsigned Round = 0; Round != std::min(S.Times, RoundsRun + 1); ++Round) {
    if (Round != 0) {
      for (const Tie &T : S.Ties)
        standIn(T.Own, T.Other);
      for (OperationId Id : A.Operations.ids())
        if (A.isWithin(A.Operations[Id].In, P.Of))
          Chip.Fluids.erase(Id);
    }
    // What each round adds to the loss of water falls by a steady factor.
    for (size_t C = 0; Round == RoundsRun && C != Dryness.back().size(); ++C) {
      const double Last = Dryness[Round][C] - Dryness[Round - 1][C],
                   Factor = std::min(1.0, Last / (Dryness[Round - 1][C] -
                                                  Dryness[Round - 2][C])),
                   Left = S.Times - Round - 1;
      if (double &Level = Silicone->Dryness.Levels[C]; Last > 0)
        Level = std::min(
            1.0, Level + Last * (Factor > 0 && Factor < 1
                                     ? Factor * (1 - std::pow(Factor, Left)) /
                                           (1 - Factor)
                                     : Left));
    }
    play(P.Body);
    Dryness.push_back(dryness());
  }
}

void Experiment::play(ArrayRef<ProgramPart> Parts) {
  for (const ProgramPart &P : Parts)
    if (!P.Of.isValid())
      playStep(P.Step);
    else if (A.Sections[P.Of].If)
      playWays(P);
    else
      playRounds(P);
}

Outcome Experiment::run() {
  for (const ProgramPart &P : Flow.Top) {
    for (auto It = Chip.Fluids.begin(); It != Chip.Fluids.end();)
      It = NeededUntil[It->first] <= P.Step ? Chip.Fluids.erase(It)
                                            : std::next(It);
    play(P);
  }
  for (const Output &Out : A.Outputs)
    Checks.judgeOutlet(Out);
  return std::move(Result);
}

Outcome mfdc::runExperiment(AnalysisManager &Analyses, const Conditions &Actual,
                            bool Films) {
  return Experiment(Analyses, Actual, Films).run();
}
