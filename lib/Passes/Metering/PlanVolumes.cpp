//===- PlanVolumes.cpp - From operations to batches -----------------------===//
//
// Each mix becomes a batch. A fluid is heated, incubated and read where it
// stands, so such an operation joins the batch that made its fluid, unless
// another needs that fluid unchanged. Of several lanes, only the first is
// planned.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Heating.h"
#include "IR/Rounds.h"
#include "Passes/Metering/ManifoldBuilder.h"
#include "Passes/Metering/Readings.h"
#include "Passes/Passes.h"
#include <cmath>
#include <set>

using namespace llvm;
using namespace mfdc;

/// Beyond this ratio a mix is quicker and smaller as a series of dilutions,
constexpr double SteepestMix = 40;
/// of at most this factor each.
constexpr double SteepestDilution = 12;
/// A stored fluid needs a loop of so many rings, and the time of a pump that is
/// held back by its head goes with the square of that.
constexpr double SteepestStoredMix = 16;
/// What clings to the valves of a flushed ring outweighs a smaller share.
constexpr double LeastShare = 1e-6;
/// An input that is filled last takes the whole ring, so a stored fluid at so
/// many times its share needs long loops. The input is then filled beforehand:
/// at the first ratio if nothing stands in the way, and always at the second.
constexpr double EarlyFillRatio = 6, ForcedEarlyFillRatio = 12;

/// An input is filled beforehand from this ratio on, if that makes a mix with a
/// deadline after it smaller.
constexpr double UrgentEarlyFillRatio = 1.5;
/// A mix that must start sooner than this has no time for fills.
constexpr Millis TimeForFills = 120 * Second;

namespace {
class VolumePlanner {
public:
  VolumePlanner(Design &D, const PlanVolumesOptions &Options);
  Error run();

private:
  Charge chargeOf(OperationId Fluid, double Parts) const;
  std::vector<Charge> chargesOf(const Operation &Op) const;
  BatchId add(NameGenerator &Names, std::vector<Charge> Charges, SMLoc Loc);
  bool joinsItsOperand(OperationId Id);
  void dilute(std::vector<Charge> &Charges, SMLoc Loc);
  void fillEarly(std::vector<Charge> &Charges, SMLoc Loc,
                 std::optional<double> Ratio = {});
  Charge stored(Charge C, SMLoc Loc);
  bool sieves(const Operation &Op) const {
    return (Op.replacesLiquid() || Op.dropsSolids()) &&
           HasSolids[Op.Operands.front()];
  }
  std::vector<Charge> sievingCharges(const Operation &Op);

  Design &D;
  Assay &A;
  Hurry For;
  bool SuitsSilicone;
  NameGenerator BatchNames{D, "batch"}, DilutionNames{D, "dilution"};
  /// The result that each result is: a reading leaves a stored fluid as it is.
  Table<OperationId, Operation> Source;
  /// How many operations and outputs use up some of each source.
  Table<unsigned, Operation> Takers;
  Table<BatchId, Operation> MadeBy;
  Work Now;
  Table<unsigned, Batch> Stretches;
  const Table<char, Operation> HasSolids = A.solids(), IsUrgent = A.urgent();
};
} // namespace

VolumePlanner::VolumePlanner(Design &D, const PlanVolumesOptions &Options)
    : D(D), A(D.assay()), For(Options.Hurries),
      SuitsSilicone(Options.SuitsSilicone), Takers(A.Operations.size()),
      MadeBy(A.Operations.size()) {
  // A reading that takes a portion of its own can be put off.
  const Table<char, Operation> IsInTheWay = findReadingsInTheWay(A);
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    bool ReadsResult = Op.Kind == OperationKind::Detect &&
                       !A.Operations[Op.Operands.front()].isInput() &&
                       !(For == Hurry::All && IsInTheWay[Id]);
    Source.add(ReadsResult ? Source[Op.Operands.front()] : Id);
    std::set<OperationId> Taken;
    for (OperationId Operand : Op.Operands)
      if (!ReadsResult && !Op.isTwin() && Taken.insert(Source[Operand]).second)
        ++Takers[Source[Operand]];
  }
  for (const Output &Out : A.Outputs)
    ++Takers[Source[Out.Fluid]];
}

Charge VolumePlanner::chargeOf(OperationId Fluid, double Parts) const {
  Charge C;
  C.Parts = Parts;
  if (A.Operations[Fluid].isInput())
    C.Port = A.Operations[Fluid].On;
  else
    C.From = MadeBy[Source[Fluid]];
  return C;
}

std::vector<Charge> VolumePlanner::chargesOf(const Operation &Op) const {
  std::vector<Charge> Charges;
  for (size_t I = 0; I != Op.Operands.size(); ++I) {
    Charge New = chargeOf(Op.Operands[I], Op.Parts.empty() ? 1 : Op.Parts[I]);
    auto Same = find_if(Charges, [&](const Charge &C) {
      return C.Port == New.Port && C.From == New.From;
    });
    if (Same == Charges.end())
      Charges.push_back(New);
    else
      Same->Parts += New.Parts;
  }
  return Charges;
}

BatchId VolumePlanner::add(NameGenerator &Names, std::vector<Charge> Charges,
                           SMLoc Loc) {
  if (Charges.size() == 1)
    Charges.front().Parts = 1;
  Stretches.add(Now.Stretch);
  return A.Batches.add(
      {Names.next(), std::move(Charges), {}, {}, false, Loc, {}, Now.In});
}

bool VolumePlanner::joinsItsOperand(OperationId Id) {
  const Operation &Op = A.Operations[Id];
  std::vector<Charge> Charges = chargesOf(Op);
  if (Charges.size() != 1 || !Charges.front().isStored() || sieves(Op) ||
      Stretches[Charges.front().From] != Now.Stretch)
    return false;
  // All but standing needs the ring, which a batch on a local heater has left.
  if (!Op.isPassive() && A.isHeatedLocally(A.Batches[Charges.front().From]))
    return false;
  OperationId Fluid = Source[Op.Operands.front()];
  if (Source[Id] != Fluid && Takers[Fluid] != 1)
    return false;
  MadeBy[Id] = MadeBy[Fluid];
  // A reading comes before whatever changes its fluid.
  std::vector<OperationId> &Runs = A.Batches[MadeBy[Id]].Runs;
  auto Last = find_if(reverse(Runs),
                      [&](OperationId Run) { return Source[Run] == Fluid; });
  Runs.insert(Last.base(), Id);
  return true;
}

static bool hasFewerParts(const Charge &X, const Charge &Y) {
  return X.Parts < Y.Parts;
}

/// Dilutes the least of the charges with some of the greatest, in equal steps
/// so that they can use the same loop.
void VolumePlanner::dilute(std::vector<Charge> &Charges, SMLoc Loc) {
  for (;;) {
    auto [Least, Most] =
        std::minmax_element(Charges.begin(), Charges.end(), hasFewerParts);
    double Ratio = Most->Parts / Least->Parts;
    // A fluid that is fed in rounds has no portion to spare.
    if ((Most->isStored() && Now.In.isValid()) ||
        Ratio <= (SuitsSilicone && Most->isStored() ? SteepestStoredMix
                                                    : SteepestMix))
      return;
    double Steps = std::ceil(std::log(Ratio) / std::log(SteepestDilution)),
           Factor = std::round(10 * std::pow(Ratio + 1, 1 / Steps)) / 10;
    for (int Step = 1; Step < Steps; ++Step) {
      Charge Solute = *Least, Diluent = *Most;
      Solute.Parts = 1;
      Diluent.Parts = Factor - 1;
      std::vector<Charge> Pair{Solute, Diluent};
      fillEarly(Pair, Loc);
      Most->Parts -= Least->Parts * Diluent.Parts;
      Least->Parts *= Factor;
      Least->Port = {};
      Least->From = add(DilutionNames, std::move(Pair), Loc);
    }
  }
}

/// The charge, with an input filled into loops by a batch of its own.
Charge VolumePlanner::stored(Charge C, SMLoc Loc) {
  if (!C.isStored()) {
    C.From = add(BatchNames, {C}, Loc);
    C.Port = {};
  }
  return C;
}

void VolumePlanner::fillEarly(std::vector<Charge> &Charges, SMLoc Loc,
                              std::optional<double> Ratio) {
  const Charge &Most =
      *std::max_element(Charges.begin(), Charges.end(), hasFewerParts);
  if (Now.In.isValid() || (!Most.isStored() && Ratio != 0))
    return;
  if (!Ratio) {
    const Batch &Maker = A.Batches[Most.From];
    bool IsInTheWay =
        isHot(A, Maker) ||
        (!Maker.Runs.empty() && Takers[Source[Maker.Runs.back()]] > 1);
    Ratio = IsInTheWay ? ForcedEarlyFillRatio : EarlyFillRatio;
  }
  if (none_of(Charges, [&](const Charge &C) {
        return !C.isStored() && C.Parts * *Ratio > Most.Parts;
      }))
    for (Charge &C : Charges)
      C = stored(C, Loc);
}

/// The liquid, and then the solids.
std::vector<Charge> VolumePlanner::sievingCharges(const Operation &Op) {
  Charge Solids = stored(chargeOf(Op.Operands.front(), 1), Op.Loc);
  const Charge Liquid =
      Op.replacesLiquid() ? chargeOf(Op.Operands.back(), 1) : Solids;
  Solids.IsSieved = true;
  // A stored liquid cannot flow to waste. It is mixed with what is in the trap,
  // which must then be harmless.
  if (Op.replacesLiquid() && Liquid.isStored()) {
    Charge Buffer;
    Buffer.Port = D.firstOf(ModuleKind::Drive);
    Solids.From = add(BatchNames, {Buffer, Solids}, Op.Loc);
  }
  return {Liquid, Solids};
}

Error VolumePlanner::run() {
  ErrorLog Errors;
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    if ((Op.IsPrecious || Op.Adheres) && Op.On.isValid())
      Errors.add(Op.Loc,
                 quote(Op.Name) +
                     " must stay in a chain of wells; run 'plan-chain'");
    for (size_t I = 0; I != Op.Operands.size(); ++I)
      if (!Op.replacesLiquid() &&
          Op.shareOf(I) < LeastShare * (1 - LeastShare) / (1 + LeastShare))
        Errors.add(Op.Loc,
                   Op.describe() + " has less than a millionth of " +
                       quote(A.Operations[Op.Operands[I]].Name) +
                       ", which a chip cannot meter; dilute it on the bench");
  }
  if (!Errors.empty())
    return Errors.take();

  for (const Work &Next : workOf(A)) {
    Now = Next;
    if (Now.Out) {
      add(BatchNames, {chargeOf(Now.Out->Fluid, 1)},
          D.Modules[Now.Out->Outlet].Loc);
      A.Batches.back().Outlet = Now.Out->Outlet;
      continue;
    }
    const OperationId Id = Now.Op;
    const Operation &Op = A.Operations[Id];
    if (joinsItsOperand(Id))
      continue;
    std::vector<Charge> Charges =
        sieves(Op) ? sievingCharges(Op) : chargesOf(Op);
    if (!sieves(Op)) {
      dilute(Charges, Op.Loc);
      const bool Hurries = Op.Within &&
                           (For == Hurry::Tight ? *Op.Within < TimeForFills
                                                : For == Hurry::All) &&
                           any_of(Op.Operands, [&](OperationId Each) {
                             return !A.Operations[Each].isInput();
                           });
      fillEarly(Charges, Op.Loc,
                Hurries        ? std::optional(0.0)
                : IsUrgent[Id] ? std::optional(UrgentEarlyFillRatio)
                               : std::nullopt);
    }
    MadeBy[Id] = add(BatchNames, std::move(Charges), Op.Loc);
    A.Batches.back().Runs = {Id};
  }
  orderReadings(A);
  return Error::success();
}

static Error planVolumes(Design &D, const PlanVolumesOptions &Options,
                         PassContext &Context) {
  if (!D.assay().Batches.empty())
    return Error::success();

  addDriveAndWaste(D);
  if (Error E = VolumePlanner(D, Options).run())
    return E;
  Context.count("batches", D.assay().Batches.size());
  return Error::success();
}

const PassWith<PlanVolumesOptions> mfdc::PlanVolumesPass = {
    "plan-volumes",
    "groups the operations into batches, and splits steep ratios into "
    "dilutions",
    Stage::Protocol, withOptions<planVolumes>, PassInfo::ForGeometricAssays};
