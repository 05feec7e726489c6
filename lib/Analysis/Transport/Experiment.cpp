//===- Experiment.cpp - One run of a program on one chip ------------------===//

#include "Analysis/Transport/Experiment.h"
#include "Analysis/Physics/Reagents.h"
#include "Analysis/Physics/SoftChip.h"
#include "Analysis/Sites.h"
#include "IR/Library/PartSet.h"
#include "Support/Diagnostics.h"
#include "Support/RectIndex.h"
#include "llvm/ADT/StringMap.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// How far an input may miss its share over all the operations before, as a
/// part of that share.
constexpr double DriftTolerance = 0.15;
/// The same for an operand's share. A plate's doses below SmallShare have had
/// many rounds, and may drift so much further.
constexpr double ShareTolerance = 0.05, SmallShare = 1e-3, SmallDrift = 0.1;
/// A blank may hold this part of the lowest dose in any other well.
constexpr double BlankTolerance = 0.1;
/// An input that does not belong in a result is listed from this share on.
constexpr double Trace = 2e-5;
/// The limits on fluids that do not belong: in an operation, and for each part
/// that an outlet receives of its own.
constexpr double StrayTolerance = 0.002, OutletTolerance = 0.01;
/// The part of its solids that an operation may lose, and that may get past a
/// sieve.
constexpr double LossTolerance = 0.2, PassTolerance = 0.02;
/// In nanolitres; solids count as the suspension that brought them.
constexpr double LeastSolids = 1e-3, LeastWorkedOn = 1, LeastDelivered = 2;
constexpr double CubicMicrometresPerNanolitre = 1e6;

namespace {
enum Rank { OfShare, OfDrift, OfOther };

class Experiment {
public:
  Experiment(AnalysisManager &Analyses, const Conditions &Actual, bool Films);
  Outcome run();

private:
  Tracer standingAt(ArrayRef<ModuleId> Ports) const;
  Valving valvingOf(const Step &S) const;
  void findPump(ArrayRef<ControlId> Lines, Valving &V) const;
  void advance(const Step &S, const Valving &V);
  double viscosityIn(ArrayRef<unsigned> Pool) const;
  void film(ArrayRef<unsigned> Pool);
  void deviates(OperationId Of, SMLoc Loc, Rank Kind, double Excess,
                const Twine &Message);
  void judgeCells(OperationId Id, ArrayRef<unsigned> Cells);
  void judgeBlank(OperationId Id, ArrayRef<unsigned> Cells);
  std::vector<unsigned> judge(OperationId Id, const Valving &V);
  void relabel(OperationId Id, ArrayRef<unsigned> Pool);
  void judgeSolids(OperationId Id, ArrayRef<unsigned> Pool);
  void judgePassed(OperationId Id, SMLoc Loc, const std::string &What,
                   double Amount);
  void judgeOutlet(const Output &Out);
  unsigned portOf(ModuleId M) const {
    return find(Mesh.Ports, D.Modules[M].Name) - Mesh.Ports.begin();
  }
  std::string nameOf(OperationId Id) const {
    return quote(A.Operations[Id].label());
  }

  const Design &D;
  const Assay &A;
  const Network &Net;
  const DuctMesh &Mesh;
  const Recipes &Ideal;
  const OperationSites &Places;
  const Conditions &Actual;
  bool Films;
  Transport Physics;
  std::optional<SoftChip> Silicone;
  /// The gates that each control net drives.
  Table<std::vector<unsigned>, ControlNet> Gates;
  /// The gates around each piece.
  std::vector<SmallVector<unsigned, 2>> GatesAt;
  /// For each gate, whether it is a sieve, and the first valve of its actuator.
  std::vector<bool> IsSieve, IsFedFirst;

  /// The inputs are followed through all operations. Apart from that, each
  /// fluid is followed until an operation makes another of it, and for as long
  /// as anything awaits it.
  std::map<OperationId, Tracer> Inputs, Fluids;
  /// What each fluid is followed as. All wells of a plate share one tracer at a
  /// time, and their inputs show what passes from one to another.
  Table<OperationId, Operation> Label;
  /// For each such label, the lowest share of each input that any well has.
  std::map<OperationId, Shares> LowestDoses;
  Tracer Buffer;
  /// The solids of all inputs together, if there are any, and how much of them
  /// each operation has ended with.
  std::optional<Tracer> Solids;
  std::map<OperationId, double> SolidsIn;
  /// The same as a part of the strength of their inputs.
  std::map<OperationId, double> SolidsLevel;
  const Table<char, Operation> HasSolids = A.solids();
  /// How many operations and outputs use up some of each fluid. A reading uses
  /// up none.
  Table<unsigned, Operation> Takers;
  Table<unsigned, Operation> Awaiting;
  size_t Now = 0;
  Outcome Result;
};
} // namespace

double mfdc::toleranceOf(const Design &D, const Shares &Mix) {
  return ShareTolerance *
         (!D.isPlate() ? 1
          : any_of(make_second_range(Mix),
                   [](double Share) { return Share < SmallShare; })
              ? 4
              : 2);
}

static std::string percent(double Share) {
  return formatRounded(100 * std::max(0.0, Share < Recipes::LeastChecked / 10
                                               ? 0
                                               : Share),
                       3) +
         "%";
}

/// What clings to valves decides a very small share, and no time cures that.
static const char *remedyFor(double Share) {
  return Share < Trace
             ? " (so small a share is best diluted on the bench first)"
             : "";
}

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
      Places(Analyses.get<OperationSites>()), Actual(Actual), Films(Films),
      Physics(Mesh, D.Deck, Actual, drivenPorts(D, Mesh)),
      Gates(D.Controls.size()), Takers(A.Operations.size()),
      Awaiting(A.Operations.size()) {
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

  append_range(Label, A.Operations.ids());
  for (const Well &W : D.isPlate() ? makeArrayRef(D.plate().Wells) : None)
    for (auto [Own, First] : zip(W.Runs, D.plate().Wells.front().Runs)) {
      Label[Own] = First;
      for (auto [Input, Share] : Ideal.OfInputs[Own]) {
        double &Lowest =
            LowestDoses[First].try_emplace(Input, Share).first->second;
        Lowest = std::min(Lowest, Share);
      }
    }

  std::vector<ModuleId> Inlets, WithSolids;
  for (OperationId Id : A.Operations.ids()) {
    for (OperationId Operand : make_first_range(Ideal.OfOperands[Id]))
      ++Awaiting[Label[Operand]];
    if (Ideal.Fluid[Id] == Id)
      for (OperationId Operand : A.Operations[Id].Operands)
        ++Takers[Ideal.Fluid[Operand]];
    if (const Operation &Op = A.Operations[Id];
        Op.isInput() && Op.On.isValid()) {
      Inputs[Id] = Fluids[Id] = standingAt(Op.On);
      Inlets.push_back(Op.On);
      if (Op.IsSolid)
        WithSolids.push_back(Op.On);
    }
  }
  for (const Output &Out : A.Outputs) {
    ++Awaiting[Ideal.Fluid[Out.Fluid]];
    ++Takers[Ideal.Fluid[Out.Fluid]];
  }
  if (!WithSolids.empty())
    Solids = standingAt(WithSolids);
  Buffer = standingAt(Inlets);
  for (double &Level : Buffer.Levels)
    Level = 1 - Level;
  Result.Found.resize(A.Operations.size());
  Result.Misses.resize(A.Operations.size());
  Result.Volumes.resize(A.Operations.size());
  Result.WaterLost.resize(A.Operations.size());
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
      if (IsSieve[Gate] && Solids)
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
  for (const auto &[Input, T] : Inputs)
    if (const double Own = viscosityOf(D, Input); Own != 1) {
      Held += (Own - 1) * Physics.meanOf(Pool, T);
      if (is_contained(Pool, portOf(A.Operations[Input].On)))
        Arriving = std::max(Arriving, Own);
    }
  return std::max(Held, Arriving);
}

/// Fluid that only waits is not followed as it diffuses, which leaves it as
/// uneven as it was.
void Experiment::advance(const Step &S, const Valving &V) {
  std::vector<Tracer *> Tracers{&Buffer};
  for (auto &Entry :
       concat<std::pair<const OperationId, Tracer>>(Inputs, Fluids))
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
    if (Physics.advance(Pool, V, static_cast<double>(S.Time) / Second, Tracers,
                        Solids ? &*Solids : nullptr, AlsoAtRest) &&
        Films)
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
    for (const auto &[Input, T] : Inputs)
      if (double Share = Physics.meanOf(Cells, T); Share > Visible)
        Held[Input] = Share;
  }
}

void Experiment::deviates(OperationId Of, SMLoc Loc, Rank Kind, double Excess,
                          const Twine &Message) {
  Result.Deviations.push_back(
      {Of,
       Now,
       Kind,
       Excess,
       {"concentration", (Message + Actual.Description).str(), {}, Loc}});
}

void Experiment::judgeBlank(OperationId Id, ArrayRef<unsigned> Cells) {
  for (auto [Input, Lowest] : LowestDoses.at(Label[Id]))
    if (const double Most = std::min(StrayTolerance, BlankTolerance * Lowest),
        Found = Physics.meanOf(Cells, Inputs.at(Input));
        Found > Most && !Ideal.OfInputs[Id].count(Input))
      deviates(Id, A.Operations[Id].Loc, OfOther, Found / Most,
               A.Operations[Id].describe() + " should have no " +
                   nameOf(Input) + ", and gets " + percent(Found) + " where " +
                   percent(Most) + " is allowed");
}

void Experiment::judgeCells(OperationId Id, ArrayRef<unsigned> Cells) {
  const Operation &Op = A.Operations[Id];
  const Shares &Wanted = Ideal.OfOperands[Id];
  const double Tolerance = toleranceOf(D, Wanted);
  double Stray = 1 - Physics.meanOf(Cells, Buffer);
  for (const auto &[Fluid, Share] : Wanted) {
    auto Own = Fluids.find(Label[Fluid]);
    const double Found = Own == Fluids.end()
                             ? 0
                             : Physics.meanOf(Cells, Own->second),
                 Error = std::abs(Found / Share - 1);
    Stray -= Found;
    Result.ShareError = std::max(Result.ShareError, Error);
    Result.Misses[Id][Fluid] = Found / Share - 1;
    if (!(Error <= Tolerance))
      deviates(Id, Op.Loc, OfShare, Error / Tolerance,
               Op.describe() + " gets " + percent(Found) + " of " +
                   nameOf(Fluid) + ", not " + percent(Share) +
                   remedyFor(Share));
  }
  for (const auto &[Input, Share] : Ideal.OfInputs[Id]) {
    const double Found = Physics.meanOf(Cells, Inputs.at(Input)),
                 Error = std::max(Found, Share) < Recipes::LeastChecked
                             ? 0
                             : std::abs(Found / Share - 1);
    Result.Drift = std::max(Result.Drift, Error);
    if (const double Most =
            DriftTolerance +
            (D.isPlate() && Share < SmallShare ? SmallDrift : 0);
        Error > Most)
      deviates(Id, Op.Loc, OfDrift, Error / Most,
               Op.describe() + " holds " + percent(Found) + " of input " +
                   nameOf(Input) + ", not " + percent(Share) +
                   remedyFor(Share));
  }
  if (D.isPlate())
    judgeBlank(Id, Cells);
  Result.Stray = std::max(Result.Stray, Stray);
  if (Stray <= StrayTolerance)
    return;
  std::string Culprit = "fluids that were used before";
  for (const auto &[Fluid, T] : Fluids)
    if (Label[Fluid] != Label[Op.Operands.front()] && !Wanted.count(Fluid) &&
        Physics.meanOf(Cells, T) > Stray / 2)
      Culprit = nameOf(Fluid);
  deviates(Id, Op.Loc, OfOther, Stray / StrayTolerance,
           Op.describe() + " gets " + percent(Stray) + " of " + Culprit +
               ", where " + percent(StrayTolerance) + " is allowed");
}

void Experiment::judgePassed(OperationId Id, SMLoc Loc, const std::string &What,
                             double Amount) {
  double Most = LeastWorkedOn;
  for (double Each : make_second_range(SolidsIn))
    Most = std::max(Most, Each);
  if (Amount > PassTolerance * Most)
    deviates(Id, Loc, OfOther, Amount / Most / PassTolerance,
             What + " gets " + percent(Amount / Most) +
                 " of the solids, where " + percent(PassTolerance) +
                 " is allowed");
}

void Experiment::judgeSolids(OperationId Id, ArrayRef<unsigned> Pool) {
  const Operation &Op = A.Operations[Id];
  const double Level = SolidsLevel[Id] = Physics.meanOf(Pool, *Solids);
  const double Amount = SolidsIn[Id] =
      Level * Physics.volumeOf(Pool) / CubicMicrometresPerNanolitre;
  if (none_of(Op.Operands, [&](OperationId Each) { return HasSolids[Each]; }))
    return judgePassed(Id, Op.Loc, Op.describe(), Amount);
  // A mix, and each of several takers, is meant to take only a part.
  const OperationId Carrier = Op.Operands.front();
  if (Op.Kind == OperationKind::Mix || Op.Kind == OperationKind::Filter ||
      Takers[Ideal.Fluid[Carrier]] > 1 || !SolidsIn.count(Carrier)) {
    // A protocol may dilute its solids until next to none are left.
    double Due = 0;
    for (size_t I = 0; I != Op.Operands.size(); ++I)
      if (const OperationId Each = Op.Operands[I]; HasSolids[Each])
        Due += (SolidsLevel.count(Each) ? SolidsLevel[Each] : 1) *
               (Op.Kind == OperationKind::Mix ? Op.shareOf(I) : 1);
    if (Amount < LeastSolids && Level <= Due / 10)
      deviates(Id, Op.Loc, OfShare, INFINITY,
               Op.describe() + " has lost its solids");
    return;
  }
  const double Kept = Amount / std::max(SolidsIn[Carrier], LeastSolids);
  if (Op.replacesLiquid())
    Result.SolidsKept[Id] = std::clamp(Kept, 0.0, 1.0);
  if (1 - Kept > LossTolerance)
    deviates(Id, Op.Loc, OfShare, (1 - Kept) / LossTolerance,
             Op.describe() + " loses " + percent(1 - Kept) +
                 " of its solids, where " + percent(LossTolerance) +
                 " is allowed");
}

/// Returns the cells that hold the operation's result.
std::vector<unsigned> Experiment::judge(OperationId Id, const Valving &V) {
  const Operation &Op = A.Operations[Id];
  std::vector<unsigned> Pool;
  for (const Terminal &Site : Places.sitesOf(Id)) {
    ArrayRef<unsigned> Cells = Mesh.SiteCells.at(Site);
    judgeCells(Id, Cells);
    if (!is_contained(Pool, Cells.front()))
      append_range(Pool, Physics.poolOf(Cells.front(), V));
  }
  if (auto Port = find_if(Pool, [&](unsigned C) { return Mesh.isPort(C); });
      Port != Pool.end())
    deviates(Id, Op.Loc, OfShare, INFINITY,
             Op.describe() + " is open to port " + quote(Mesh.Ports[*Port]));
  erase_if(Pool, [&](unsigned C) { return Mesh.isPort(C); });
  judgeCells(Id, Pool);
  if (Solids)
    judgeSolids(Id, Pool);
  if (Silicone)
    Result.WaterLost[Id] = Physics.meanOf(Pool, Silicone->Dryness);
  if (const double Volume = Result.Volumes[Id] =
          Physics.volumeOf(Pool) / CubicMicrometresPerNanolitre;
      Volume < LeastWorkedOn)
    deviates(Id, Op.Loc, OfOther, LeastWorkedOn / Volume,
             Op.describe() + " works on " + formatRounded(Volume, 2) +
                 " nl, and needs " + formatExactly(LeastWorkedOn) + " nl");
  for (const auto &[Input, T] : Inputs)
    if (double Share = Physics.meanOf(Pool, T);
        Share > Trace || Ideal.OfInputs[Id].count(Input))
      Result.Found[Id][Input] = std::max(0.0, Share);
  return Pool;
}

void Experiment::relabel(OperationId Id, ArrayRef<unsigned> Pool) {
  for (OperationId Operand : make_first_range(Ideal.OfOperands[Id]))
    if (--Awaiting[Label[Operand]] == 0)
      Fluids.erase(Label[Operand]);
  if (Ideal.Fluid[Id] != Id)
    return;
  if (Awaiting[Label[Id]] != 0 && !Fluids.count(Label[Id]))
    Fluids[Label[Id]] = standingAt({});
  for (unsigned C : Pool) {
    Buffer.Levels[C] = 0;
    for (auto &[Fluid, T] : Fluids)
      T.Levels[C] = Fluid == Label[Id];
  }
}

void Experiment::judgeOutlet(const Output &Out) {
  const Module &Outlet = D.Modules[Out.Outlet];
  const unsigned Port = portOf(Out.Outlet);
  auto Own = Fluids.find(Ideal.Fluid[Out.Fluid]);
  const double Wanted = Own == Fluids.end() ? 0
                                            : Own->second.Received[Port] /
                                                  CubicMicrometresPerNanolitre,
               Others = (Physics.received(Port) - Buffer.Received[Port]) /
                            CubicMicrometresPerNanolitre -
                        Wanted;
  auto Receives = [&](double Volume) {
    return "output " + quote(Outlet.Name) + " receives " +
           formatThousandths(std::llround(1000 * Volume)) + " nl of ";
  };
  if (Solids && !HasSolids[Out.Fluid])
    judgePassed(Out.Fluid, Outlet.Loc, "output " + quote(Outlet.Name),
                Solids->Received[Port] / CubicMicrometresPerNanolitre);
  if (Wanted < LeastDelivered)
    deviates(Out.Fluid, Outlet.Loc, OfOther, LeastDelivered / std::abs(Wanted),
             Receives(Wanted) + nameOf(Out.Fluid) + ", and needs " +
                 formatExactly(LeastDelivered) + " nl");
  else if (Others > OutletTolerance * Wanted)
    deviates(Out.Fluid, Outlet.Loc, OfOther, Others / Wanted / OutletTolerance,
             Receives(Others) + "other fluids with " +
                 formatRounded(Wanted, 3) + " nl of " + nameOf(Out.Fluid));
}

Outcome Experiment::run() {
  Table<size_t, Operation> LastStep(A.Operations.size());
  for (size_t I = 0; I != D.Steps.size(); ++I)
    for (OperationId Op : D.Steps[I].Running)
      LastStep[Op] = I;
  for (; Now != D.Steps.size(); ++Now) {
    const Step &S = D.Steps[Now];
    const Valving V = valvingOf(S);
    if (Films)
      Result.Changes.emplace_back();
    advance(S, V);
    if (Silicone) {
      Result.PumpHead.include(Physics.takePumpHead(), Now);
      Result.Swelling.include(Silicone->pass(Now, V), Now);
    }
    std::map<OperationId, std::vector<unsigned>> Ending;
    for (OperationId Op : S.Running)
      if (LastStep[Op] == Now)
        Ending[Op] = judge(Op, V);
    for (const auto &[Op, Pool] : Ending)
      relabel(Op, Pool);
  }
  for (const Output &Out : A.Outputs)
    judgeOutlet(Out);
  return std::move(Result);
}

Outcome mfdc::runExperiment(AnalysisManager &Analyses, const Conditions &Actual,
                            bool Films) {
  return Experiment(Analyses, Actual, Films).run();
}
