//===- Judge.cpp - What a run has against its protocol --------------------===//

#include "Analysis/Transport/Judge.h"
#include "Analysis/Sites.h"
#include "Support/Diagnostics.h"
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
/// The part of a precious sample that must reach each operation, and its
/// outlet.
constexpr double LeastCarried = 0.9, LeastCollected = 0.8;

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

unsigned mfdc::portCell(const DuctMesh &Mesh, const Module &Port) {
  return find(Mesh.Ports, Port.Name) - Mesh.Ports.begin();
}

Judge::Judge(AnalysisManager &Analyses, const Conditions &Actual,
             const Transport &Physics, Contents &Chip, Outcome &Result)
    : D(Analyses.design()), A(D.assay()), Mesh(Analyses.get<DuctMesh>()),
      Ideal(Analyses.get<Recipes>()), Places(Analyses.get<OperationSites>()),
      Actual(Actual), Physics(Physics), Chip(Chip), Result(Result),
      Takers(A.Operations.size()) {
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

  for (OperationId Id : A.Operations.ids())
    if (Ideal.Fluid[Id] == Id)
      for (OperationId Operand : A.Operations[Id].Operands)
        ++Takers[Ideal.Fluid[Operand]];
  for (const Output &Out : A.Outputs)
    ++Takers[Ideal.Fluid[Out.Fluid]];
  Result.Found.resize(A.Operations.size());
  Result.Misses.resize(A.Operations.size());
  Result.Volumes.resize(A.Operations.size());
  Result.WaterLost.resize(A.Operations.size());
}

std::string Judge::nameOf(OperationId Id) const {
  return quote(A.Operations[Id].label());
}

void Judge::deviates(OperationId Of, SMLoc Loc, Rank Kind, double Excess,
                     const Twine &Message) {
  Result.Deviations.push_back(
      {Of,
       Now,
       Kind,
       Excess,
       {"concentration", (Message + Actual.Description).str(), {}, Loc}});
}

void Judge::judgeBlank(OperationId Id, ArrayRef<unsigned> Cells) {
  for (auto [Input, Lowest] : LowestDoses.at(Label[Id]))
    if (const double Most = std::min(StrayTolerance, BlankTolerance * Lowest),
        Found = Physics.meanOf(Cells, Chip.Inputs.at(Input));
        Found > Most && !Ideal.OfInputs[Id].count(Input))
      deviates(Id, A.Operations[Id].Loc, OfOther, Found / Most,
               A.Operations[Id].describe() + " should have no " +
                   nameOf(Input) + ", and gets " + percent(Found) + " where " +
                   percent(Most) + " is allowed");
}

void Judge::judgeCells(OperationId Id, ArrayRef<unsigned> Cells) {
  const Operation &Op = A.Operations[Id];
  const Shares &Wanted = Ideal.OfOperands[Id];
  const double Tolerance = toleranceOf(D, Wanted);
  double Stray = 1 - Physics.meanOf(Cells, Chip.Buffer);
  for (const auto &[Fluid, Share] : Wanted) {
    auto Own = Chip.Fluids.find(Label[Fluid]);
    const double Found = Own == Chip.Fluids.end()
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
    const double Found = Physics.meanOf(Cells, Chip.Inputs.at(Input)),
                 Error = Ideal.Varies[Id] ||
                                 std::max(Found, Share) < Recipes::LeastChecked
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
  for (const auto &[Fluid, T] : Chip.Fluids)
    if (Label[Fluid] != Label[Op.Operands.front()] && !Wanted.count(Fluid) &&
        Physics.meanOf(Cells, T) > Stray / 2)
      Culprit = nameOf(Fluid);
  deviates(Id, Op.Loc, OfOther, Stray / StrayTolerance,
           Op.describe() + " gets " + percent(Stray) + " of " + Culprit +
               ", where " + percent(StrayTolerance) + " is allowed");
}

void Judge::judgePassed(OperationId Id, SMLoc Loc, const std::string &What,
                        double Amount) {
  double Most = LeastWorkedOn;
  for (double Each : make_second_range(Chip.SolidsIn))
    Most = std::max(Most, Each);
  if (Amount > PassTolerance * Most)
    deviates(Id, Loc, OfOther, Amount / Most / PassTolerance,
             What + " gets " + percent(Amount / Most) +
                 " of the solids, where " + percent(PassTolerance) +
                 " is allowed");
}

void Judge::judgeSolids(OperationId Id, ArrayRef<unsigned> Pool) {
  const Operation &Op = A.Operations[Id];
  const double Level = Chip.SolidsLevel[Id] =
      Physics.meanOf(Pool, *Chip.Solids);
  const double Amount = Chip.SolidsIn[Id] =
      Level * Physics.volumeOf(Pool) / CubicMicrometresPerNanolitre;
  if (none_of(Op.Operands, [&](OperationId Each) { return HasSolids[Each]; }))
    return judgePassed(Id, Op.Loc, Op.describe(), Amount);
  // A mix, and each of several takers, is meant to take only a part.
  const OperationId Carrier = Op.Operands.front();
  if (Op.Kind == OperationKind::Mix || Op.Kind == OperationKind::Filter ||
      Takers[Ideal.Fluid[Carrier]] > 1 || !Chip.SolidsIn.count(Carrier)) {
    // A protocol may dilute its solids until next to none are left.
    double Due = 0;
    for (size_t I = 0; I != Op.Operands.size(); ++I)
      if (const OperationId Each = Op.Operands[I]; HasSolids[Each])
        Due += (Chip.SolidsLevel.count(Each) ? Chip.SolidsLevel[Each] : 1) *
               (Op.Kind == OperationKind::Mix ? Op.shareOf(I) : 1);
    if (Amount < LeastSolids && Level <= Due / 10)
      deviates(Id, Op.Loc, OfShare, INFINITY,
               Op.describe() + " has lost its solids");
    return;
  }
  const double Kept = Amount / std::max(Chip.SolidsIn[Carrier], LeastSolids);
  if (Op.replacesLiquid())
    Result.SolidsKept[Id] = std::clamp(Kept, 0.0, 1.0);
  if (1 - Kept > LossTolerance)
    deviates(Id, Op.Loc, OfShare, (1 - Kept) / LossTolerance,
             Op.describe() + " loses " + percent(1 - Kept) +
                 " of its solids, where " + percent(LossTolerance) +
                 " is allowed");
}

std::vector<unsigned> Judge::judge(OperationId Id, size_t Step,
                                   const Valving &V) {
  Now = Step;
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
  if (Chip.Solids)
    judgeSolids(Id, Pool);

  if (const double Volume = Result.Volumes[Id] =
          Physics.volumeOf(Pool) / CubicMicrometresPerNanolitre;
      Volume < LeastWorkedOn)
    deviates(Id, Op.Loc, OfOther, LeastWorkedOn / Volume,
             Op.describe() + " works on " + formatRounded(Volume, 2) +
                 " nl, and needs " + formatExactly(LeastWorkedOn) + " nl");
  for (const auto &[Input, T] : Chip.Inputs)
    if (double Share = Physics.meanOf(Pool, T);
        Share > Trace || Ideal.OfInputs[Id].count(Input))
      Result.Found[Id][Input] = std::max(0.0, Share);
  if (Op.Kind != OperationKind::Detect)
    judgePrecious(Id, Op.Loc,
                  Result.Found[Id].count(Ideal.Sample[Id])
                      ? Result.Volumes[Id] * Result.Found[Id][Ideal.Sample[Id]]
                      : 0,
                  1, LeastCarried);
  Stuck.erase(Op.Index);
  if (Adheres[Id] && Takers[Ideal.Fluid[Id]] != 0 &&
      (Op.Kind != OperationKind::Mix))
    Stuck[Op.Index] = Id;
  return Pool;
}

void Judge::judgeShear(ArrayRef<unsigned> Pool, size_t Step) {
  const double Width = toMicrometres(D.Deck.FlowWidth),
               Height = toMicrometres(D.Deck.ChamberHeight),
               Most = static_cast<double>(D.Deck.AdhesionShear) / 1000,
               // The side walls of a narrow channel speed up its middle.
      PerFlux = 6e-6 * static_cast<double>(D.Deck.Viscosity) /
                (Width * Height * Height *
                 (1 - 0.63 * std::min(Height / Width, Width / Height)));
  Now = Step;
  for (OperationId Id : make_second_range(Stuck))
    for (const Terminal &Site : Places.sitesOf(Id))
      if (const unsigned Cell = Mesh.SiteCells.at(Site).front();
          std::binary_search(Pool.begin(), Pool.end(), Cell)) {
        const double Shear = PerFlux * Physics.fluxThrough(Cell);
        Result.Shear = std::max(Result.Shear, Shear);
        if (Shear > Most && Actual.Description.empty())
          deviates(Id, A.Operations[Id].Loc, OfShare, Shear / Most,
                   "a flow shears the cells of " + nameOf(Id) + " with " +
                       formatRounded(Shear, 2) + " Pa, and they bear " +
                       formatExactly(Most) + " Pa; lower drive_pressure");
      }
}

void Judge::judgePrecious(OperationId Id, SMLoc Loc, double Nanolitres,
                          double Part, double Least) {
  const OperationId Input = Ideal.Sample[Id], Origin = Ideal.Origin[Id];
  if (!A.Operations[Input].IsPrecious || !Origin.isValid())
    return;
  // Each taker is due an equal part.
  for (OperationId Own = Ideal.Fluid[Id]; Own != Origin; Part /= Takers[Own])
    Own =
        Ideal.Fluid[*find_if(A.Operations[Own].Operands, [&](OperationId Each) {
          return Ideal.Origin[Each] == Origin;
        })];
  const double Kept = Nanolitres / (Part * Result.Volumes[Origin] *
                                    Result.Found[Origin][Input]);
  if (Kept < Least)
    deviates(
        Id, Loc, OfOther, (1 - Kept) / (1 - Least),
        "only " + percent(Kept) + " of the precious " + nameOf(Input) +
            (Now == D.Steps.size() ? " leaves the chip with " : " reaches ") +
            nameOf(Id) + ", where " + percent(Least) + " must");
}

void Judge::judgeOutlet(const Output &Out) {
  Now = D.Steps.size();
  const Module &Outlet = D.Modules[Out.Outlet];
  const unsigned Port = portCell(Mesh, Outlet);
  auto Own = Chip.Fluids.find(Ideal.Fluid[Out.Fluid]);
  const double Wanted = Own == Chip.Fluids.end()
                            ? 0
                            : Own->second.Received[Port] /
                                  CubicMicrometresPerNanolitre,
               Others = (Physics.received(Port) - Chip.Buffer.Received[Port]) /
                            CubicMicrometresPerNanolitre -
                        Wanted;
  auto Receives = [&](double Volume) {
    return "output " + quote(Outlet.Name) + " receives " +
           formatThousandths(std::llround(1000 * Volume)) + " nl of ";
  };
  if (Chip.Solids && !HasSolids[Out.Fluid])
    judgePassed(Out.Fluid, Outlet.Loc, "output " + quote(Outlet.Name),
                Chip.Solids->Received[Port] / CubicMicrometresPerNanolitre);
  Outcome::Harvest &Got = Result.Harvests[Out.Outlet];
  Got.Nanolitres = Physics.received(Port) / CubicMicrometresPerNanolitre;
  const OperationId Origin = Ideal.Origin[Out.Fluid],
                    Input = Ideal.Sample[Out.Fluid];
  const double Sample =
      Chip.Inputs.at(Input).Received[Port] / CubicMicrometresPerNanolitre;
  if (Origin.isValid() && Result.Found[Origin].count(Input))
    Got.Yield = std::min(
        1.0, Sample / (Result.Volumes[Origin] * Result.Found[Origin][Input]));
  judgePrecious(Out.Fluid, Outlet.Loc, Sample,
                1.0 / Takers[Ideal.Fluid[Out.Fluid]], LeastCollected);
  if (Wanted < LeastDelivered)
    deviates(Out.Fluid, Outlet.Loc, OfOther, LeastDelivered / std::abs(Wanted),
             Receives(Wanted) + nameOf(Out.Fluid) + ", and needs " +
                 formatExactly(LeastDelivered) + " nl");
  else if (Others > OutletTolerance * Wanted)
    deviates(Out.Fluid, Outlet.Loc, OfOther, Others / Wanted / OutletTolerance,
             Receives(Others) + "other fluids with " +
                 formatRounded(Wanted, 3) + " nl of " + nameOf(Out.Fluid));
}
