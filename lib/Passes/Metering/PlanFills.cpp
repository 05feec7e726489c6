//===- PlanFills.cpp - The program for the batches ------------------------===//
//
// For each batch: fill the loops of its inputs, and last the ring; pump the
// ring and the loops until they are even; run its operations where it stands.
// Solids are first gathered in their traps, and then get their liquid there.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Heating.h"
#include "Analysis/Physics/LineDelays.h"
#include "Analysis/Physics/Reagents.h"
#include "Analysis/Recipes.h"
#include "IR/BatchRole.h"
#include "IR/Library/RingCapacity.h"
#include "Passes/Chain/ChainTimes.h"
#include "Passes/Metering/StepWriter.h"
#include "Passes/Passes.h"
#include <set>

using namespace llvm;
using namespace mfdc;

/// What the last fluids in the ring may add to an input's share of a batch, as
/// a part of that share.
constexpr double MostCarryOver = 0.01;
/// An input at less than this share is spoilt by what seeps from the dead end
/// of the manifold.
constexpr double TraceShare = 5e-3;
/// At less than this share, even what has only diffused into it matters.
constexpr double FaintShare = 5e-4;
/// The stub behind a code's valves keeps its input, which seeps into all that
/// passes. After a flush of so many seconds, too little does to spoil an
/// output.
constexpr double StubLeaching = 240;
/// Solids that stand for longer use up the reagent around them.
constexpr Millis LongWash = 120 * Second;

namespace {
class FillPlanner {
public:
  /// With Delays, the program suits a chip of silicone.
  FillPlanner(AnalysisManager &Analyses, StepWriter &Writer,
              const LineDelays *Delays)
      : Analyses(Analyses), D(Analyses.design()), A(D.assay()), Delays(Delays),
        Writer(Writer), Drive(D.firstOf(ModuleKind::Drive)),
        Waste(D.firstOf(ModuleKind::Waste)) {}
  void plan(BatchId Id);

private:
  Shares contentOf(const Charge &C) const;
  /// What stands in the ring and these loops, and at the closed sieves.
  Medium mediumIn(ArrayRef<LoopId> Loops, const StepContext &For) const;
  double meanViscosity(ArrayRef<LoopId> Joined) const;
  RingTimes pumpTimes(ArrayRef<LoopId> Joined,
                      const StepContext &For = {}) const;
  void cookInlets();
  void drawOffCooked(ModuleId Inlet);
  void pour(const Pour &P, ModuleId From, ModuleId To,
            const StepContext &For = {});
  void flush(ModuleId From, double LeastSeconds = 0);
  void fill(const Charge &C, const Batch &B, const StepContext &For = {});
  void mix(ArrayRef<LoopId> Joined, Millis Least, const StepContext &For);
  /// The batch that alone takes from this one, if there is just one.
  const Batch *soleTaker(BatchId Id) const;
  void gather(BatchId From, const StepContext &For);
  // The fills of each role.
  void plan(const Batch &B, role::Hold);
  void plan(const Batch &B, role::Mix);
  void plan(const Batch &B, role::Rinse) { plan(B, role::Mix{B.Charges}); }
  void plan(const Batch &B, role::Sieve Role);
  void plan(const Batch &B, role::Deliver Role);

  void fillInputs(const Batch &B);
  void replaceLiquid(const Batch &B, role::Sieve Role);
  void runInPlace(const Batch &B, ArrayRef<OperationId> Runs);
  void stand(ArrayRef<ArrayRef<OperationId>> Members, bool EndTogether);
  void standCohort(BatchId First);

  AnalysisManager &Analyses;
  const Design &D;
  const Assay &A;
  const LineDelays *Delays;
  StepWriter &Writer;
  ModuleId Drive, Waste;
  BatchId Current;
  /// Whether the latest batch has solids outside its traps.
  bool IsSuspended = false;
  /// Whether no input has flowed since the stubs of a code were washed out.
  bool HasLeachedStubs = false;
  /// What each batch so far holds, in shares of the inputs.
  Table<Shares, Batch> Contents;
  /// The most of each input that has been in the ring since it was flushed.
  Shares Passed;
  /// The inlets whose fluids still stand in the manifold.
  std::set<ModuleId> Lingering;
  /// The inputs that have flowed past the dead end since it was flushed.
  std::set<OperationId> Seeping;
  /// The inlets whose fluids have stood on a hot stage since they last flowed.
  std::set<ModuleId> Cooked;
  /// How many times as viscous as buffer the fluids in the ring and loops are.
  double ViscosityInRing = 1;
  Table<double, Loop> ViscosityIn = Table<double, Loop>(A.Loops.size(), 1);
};
} // namespace

Shares FillPlanner::contentOf(const Charge &C) const {
  if (C.isStored())
    return Contents[C.From];
  OperationId Input = A.inputAt(C.Port);
  return Input.isValid() ? Shares{{Input, 1}} : Shares();
}

Medium FillPlanner::mediumIn(ArrayRef<LoopId> Loops,
                             const StepContext &For) const {
  Medium Fluid{ViscosityInRing, 0, For.Traps.empty() ? 0 : bedResistance(D)};
  for (LoopId L : Loops)
    Fluid.Viscosity = std::max(Fluid.Viscosity, ViscosityIn[L]);
  return Fluid;
}

double FillPlanner::meanViscosity(ArrayRef<LoopId> Joined) const {
  auto Total = static_cast<double>(ringCapacity(D));
  double Excess = Total * (ViscosityInRing - 1);
  for (LoopId L : Joined) {
    const auto Own =
        static_cast<double>(capacityOf(A.Loops[L], ringStyleOf(D), D.Deck));
    Total += Own;
    Excess += Own * (ViscosityIn[L] - 1);
  }
  return 1 + Excess / Total;
}

RingTimes FillPlanner::pumpTimes(ArrayRef<LoopId> Joined,
                                 const StepContext &For) const {
  Medium Fluid = mediumIn(Joined, For);
  Fluid.Viscosity = meanViscosity(Joined);
  for (OperationId Input : make_first_range(Contents[Current]))
    if (const std::optional<double> &Own = A.Operations[Input].Diffusion)
      Fluid.Diffusion =
          Fluid.Diffusion == 0 ? *Own : std::min(Fluid.Diffusion, *Own);
  const RingTimes Times = Writer.timesFor(Drive, Waste).with(Fluid);
  return Delays ? Times.gentle(Delays->phaseFor(Writer.pumpLines(), D.Deck))
                : Times;
}

/// What has stood in an inlet's hole through a heat goes to waste before it is
/// used.
void FillPlanner::drawOffCooked(ModuleId Inlet) {
  if (Cooked.erase(Inlet) == 0)
    return;
  const double Rings = D.lanes().indexOf(Inlet) == 0 ? A.lanes() : 1;
  flush(Inlet,
        Writer.timesFor(Inlet, Waste)
            .timeToDraw(HoleVolume * 1e9 / D.Deck.channelSection() / Rings));
}

void FillPlanner::pour(const Pour &P, ModuleId From, ModuleId To,
                       const StepContext &For) {
  Writer.pour(P, From, To, For);
  if (Delays)
    Writer.vent(P,
                Writer.timesFor(From, To, mediumIn(P.Loops, For)).ventTime(P),
                To, For);
  const double Viscosity = viscosityAt(D, From);
  ViscosityInRing =
      P.ClosesBypasses ? std::max(ViscosityInRing, Viscosity) : Viscosity;
  for (LoopId L : P.Loops)
    ViscosityIn[L] = Viscosity;
  if (!P.ClosesBypasses)
    Passed.clear();
  for (auto It = Lingering.begin(); It != Lingering.end();)
    It = Writer.rowOf(*It) <= Writer.rowOf(From) ? Lingering.erase(It)
                                                 : std::next(It);
  if (From == Drive)
    Seeping.clear();
  if (OperationId Input = A.inputAt(From); Input.isValid()) {
    HasLeachedStubs = false;
    Seeping.insert(Input);
    Passed[Input] = 1;
    Lingering.insert(From);
  }
}

void FillPlanner::flush(ModuleId From, double LeastSeconds) {
  Pour P = Writer.timesFor(From, Waste, mediumIn({}, {}))
               .fill({}, RingTimes::UsualResidue)
               .front();
  P.Seconds = std::max(P.Seconds, LeastSeconds);
  pour(P, From, Waste);
}

void FillPlanner::fill(const Charge &C, const Batch &B,
                       const StepContext &For) {
  drawOffCooked(C.Port);
  const Shares &Wanted = Contents[Current];
  auto IsBelow = [&](OperationId Input, double Limit) {
    auto Share = Wanted.find(Input);
    return Share != Wanted.end() && Share->second < Limit;
  };
  auto Lingers = [&](ModuleId Inlet) {
    return Writer.rowOf(Inlet) > Writer.rowOf(C.Port) &&
           IsBelow(A.inputAt(Inlet), TraceShare);
  };
  auto Seeps = [&](OperationId Input) { return IsBelow(Input, FaintShare); };
  if (C.Port != Drive && (any_of(Lingering, Lingers) || any_of(Seeping, Seeps)))
    flush(Drive);
  double Residue = RingTimes::UsualResidue;
  for (const auto &[Input, Share] : Wanted)
    if (auto Old = Passed.find(Input);
        Old != Passed.end() && Input != A.inputAt(C.Port))
      Residue = std::min(Residue,
                         MostCarryOver * Share / (Old->second * B.shareOf(C)));
  for (const Pour &P :
       Writer.timesFor(C.Port, Waste, mediumIn(C.Loops, For))
           .fill(C.Loops, C.InRing ? std::optional(Residue) : std::nullopt))
    pour(P, C.Port, Waste, For);
}

void FillPlanner::mix(ArrayRef<LoopId> Joined, Millis Least,
                      const StepContext &For) {
  Writer.pump(Joined, pumpTimes(Joined, For).mix(Joined), Least, For);
  ViscosityInRing = meanViscosity(Joined);
  for (LoopId L : Joined)
    ViscosityIn[L] = ViscosityInRing;
  Passed = Contents[Current];
}

const Batch *FillPlanner::soleTaker(BatchId Id) const {
  auto Takes = [&](const Batch &B) {
    return any_of(B.Charges, [&](const Charge &C) { return C.From == Id; });
  };
  return count_if(A.Batches, Takes) == 1 ? &*find_if(A.Batches, Takes)
                                         : nullptr;
}

/// The batch must still be in the ring, which would else flush its solids away.
void FillPlanner::gather(BatchId From, const StepContext &For) {
  const std::vector<LoopId> Joined = A.Batches[From].loops();
  Writer.pump(Joined, pumpTimes(Joined, For).gather(Joined), 0, For);
  IsSuspended = false;
}

void FillPlanner::replaceLiquid(const Batch &B, role::Sieve Role) {
  const Charge &Solids = Role.Solids;
  const StepContext For{B.Runs.empty() ? OperationId() : B.Runs.front(),
                        Solids.Loops};
  const Operation *Op = B.Runs.empty() ? nullptr : &A.Operations[For.Op];
  const std::vector<LoopId> Joined = B.loops();
  if (Op && Op->Kind == OperationKind::Filter) {
    Writer.pump(Joined, pumpTimes(Joined, For).gather(Joined), Op->Time, For);
    IsSuspended = false;
    return;
  }

  if (IsSuspended && Solids.From.index() + 1 == Current.index() &&
      soleTaker(Solids.From))
    gather(Solids.From, For);
  Charge Liquid = Role.Liquid;
  if (!Liquid.isStored()) {
    const bool Elutes = Op && Op->Kind == OperationKind::Elute;
    if (!Elutes)
      append_range(Liquid.Loops, Solids.Loops);
    fill(Liquid, B, For);
    // What flows over the solids takes eluate to waste, so their traps open
    // only once the eluent stands before them.
    if (Elutes)
      for (const Pour &P :
           Writer.timesFor(Liquid.Port, Waste, mediumIn(Solids.Loops, For))
               .primed()
               .fillInTurn(Solids.Loops, RingTimes::UsualResidue))
        pour(P, Liquid.Port, Waste, For);
  }
  IsSuspended = false;
  if (!Op)
    return;
  // The pump spreads what an elution sets free over all that holds the eluate.
  if (Op->Kind == OperationKind::Elute)
    return mix(Joined, Op->Time, For);

  // Washed solids may stay in their traps only if one batch takes all of those.
  const Batch *Taker = soleTaker(Current);
  const bool TakesTraps =
      Taker &&
      all_of(Solids.Loops,
             [&](LoopId L) { return is_contained(Taker->loops(), L); }) &&
      (!is<role::Sieve>(*Taker) || Taker->Charges.back().Loops == Solids.Loops);
  if (Liquid.isStored())
    mix(Joined, 0, For);
  IsSuspended = !TakesTraps;
  if (IsSuspended)
    mix(Joined, Op->Time, {For.Op});
  else if (Delays && Op->Time > LongWash)
    Writer.pump(Joined,
                pumpTimes(Joined, For).stir(Joined, /*ClosesBypasses=*/true, 0),
                Op->Time, For);
  else
    Writer.stand(Op->Time, For.Op);
}

/// What is in the ring and the manifolds goes to waste first.
void FillPlanner::plan(const Batch &, role::Deliver Role) {
  const Charge &C = Role.Fluid;
  const ModuleId From = C.isStored() ? Drive : C.Port;
  const RingTimes Times =
      Writer.timesFor(From, Role.Outlet, mediumIn(C.Loops, {}));
  drawOffCooked(From);
  flush(From, Writer.isCoded(From) && !HasLeachedStubs ? StubLeaching : 0);
  HasLeachedStubs = From == Drive;
  const Pour P = C.isStored() ? Times.empty(C.Loops)
                              : Times.fill({}, RingTimes::UsualResidue).front();
  const double Asked = D.Modules[Role.Outlet].Collected;
  pour(Asked == 0 ? P : Writer.carrying(Analyses, P, From, Role.Outlet, Asked),
       From, Role.Outlet);
  blend(Passed, Contents[Current], 1);
  IsSuspended = false;
}

/// Runs the operations of each member one after another, and the members side
/// by side.
void FillPlanner::stand(ArrayRef<ArrayRef<OperationId>> Members,
                        bool EndTogether) {
  // Readings after a member's last stay do not count for its end.
  auto LengthOf = [&](ArrayRef<OperationId> Runs) {
    Millis Time = 0, ToLastStay = 0;
    for (OperationId Op : Runs) {
      Time += A.Operations[Op].Time;
      ToLastStay = A.Operations[Op].isStay() ? Time : ToLastStay;
    }
    return ToLastStay;
  };
  Millis Longest = 0;
  for (ArrayRef<OperationId> Runs : Members)
    Longest = std::max(Longest, LengthOf(Runs));

  struct Moment {
    std::vector<OperationId> Starting, Ending, Read;
  };
  std::map<Millis, Moment> Moments;
  for (ArrayRef<OperationId> Runs : Members) {
    Millis Now =
        EndTogether && !Runs.empty() && !A.Operations[Runs.front()].Within
            ? Longest - LengthOf(Runs)
            : 0;
    for (OperationId Id : Runs) {
      const Operation &Op = A.Operations[Id];
      Moments[Now].Starting.push_back(Id);
      for (Millis At : Op.readingTimes())
        Moments[Now + At].Read.push_back(Id);
      Moments[Now += Op.Time].Ending.push_back(Id);
    }
  }
  std::vector<OperationId> Running;
  Millis Before = 0;
  for (const auto &[Now, What] : Moments) {
    if (!Running.empty())
      Writer.stand(Now - Before, Running, What.Read);
    for (OperationId Op : What.Ending)
      erase_value(Running, Op);
    append_range(Running, What.Starting);
    Before = Now;
  }
}

/// Parts of one fluid start together, as a time course does. Different fluids
/// end together, so that none waits for another.
void FillPlanner::standCohort(BatchId First) {
  std::vector<ArrayRef<OperationId>> Members;
  std::set<BatchId> Sources;
  for (BatchId Id : A.Batches.ids())
    if (A.cohortOf(Id) == First) {
      Members.emplace_back(A.Batches[Id].Runs);
      Sources.insert(A.Batches[Id].Charges.front().From);
    }
  stand(Members, /*EndTogether=*/Sources.size() > 1);
}

/// The least share is filled first, so that the others wash out what it leaves.
void FillPlanner::fillInputs(const Batch &B) {
  std::vector<const Charge *> Inputs;
  for (const Charge &C : B.Charges)
    if (!C.isStored())
      Inputs.push_back(&C);
  llvm::stable_sort(Inputs, [](const Charge *X, const Charge *Y) {
    return std::tie(X->InRing, X->Parts) < std::tie(Y->InRing, Y->Parts);
  });
  for (const Charge *C : Inputs)
    fill(*C, B);
}

/// Runs the operations that are left once a batch has been made.
void FillPlanner::runInPlace(const Batch &B, ArrayRef<OperationId> Runs) {
  while (!Runs.empty()) {
    // A filter with no solids to hold back only passes its fluid around.
    ArrayRef<OperationId> Standing = Runs.take_until([&](OperationId Op) {
      return A.Operations[Op].Kind == OperationKind::Filter;
    });
    if (Standing.empty())
      Writer.pump(B.loops(), pumpTimes(B.loops()).stir(B.loops(), false, 0),
                  A.Operations[Runs.front()].Time, {Runs.front()});
    stand(Standing, /*EndTogether=*/false);
    Runs = Runs.drop_front(std::max<size_t>(1, Standing.size()));
  }

  // A batch that follows at once gathers the solids as part of its own work.
  if (const Batch *Taker = IsSuspended ? soleTaker(Current) : nullptr;
      Taker && Taker != &B + 1 && is<role::Sieve>(*Taker) &&
      Taker->Charges.back().From == Current &&
      Taker->Charges.front().From != Current)
    gather(Current, {{}, Taker->Charges.back().Loops});
}

void FillPlanner::plan(const Batch &B, role::Hold Role) {
  IsSuspended = false;
  // A cohort stands when its first batch comes.
  if (B.With.isValid())
    return;
  if (&B != &A.Batches.back() && (&B + 1)->With == Current)
    return standCohort(Current);
  fillInputs(B);
  IsSuspended = Role.Fluid.InRing && !B.Runs.empty();
  runInPlace(B, B.Runs);
}

void FillPlanner::plan(const Batch &B, role::Mix) {
  fillInputs(B);
  ArrayRef<OperationId> Runs = B.Runs;
  const bool IsAsked =
      !Runs.empty() && A.Operations[Runs.front()].Kind == OperationKind::Mix;
  mix(B.loops(), IsAsked ? A.Operations[Runs.front()].Time : 0,
      {IsAsked ? Runs.front() : OperationId()});
  IsSuspended = B.ringCharge() != nullptr;
  runInPlace(B, Runs.drop_front(IsAsked));
}

void FillPlanner::plan(const Batch &B, role::Sieve Role) {
  replaceLiquid(B, Role);
  runInPlace(B, makeArrayRef(B.Runs).drop_front(!B.Runs.empty()));
}

void FillPlanner::plan(BatchId Id) {
  const Batch &B = A.Batches[Current = Id];
  Writer.serve(Id);
  Contents.add(onRole(
      B, [&](role::Rinse Role) { return contentOf(Role.Stored); },
      [&](auto) {
        Shares Content;
        for (const Charge &C : B.liquids())
          blend(Content, contentOf(C), B.shareOf(C));
        return Content;
      }));
  // A section may follow any hot batch: one in a later round, or on a way whose
  // fills were left out.
  if (Id.index() != 0 && (&B)[-1].In != B.In &&
      any_of(A.Batches, [&](const Batch &Other) {
        return isHot(A, Other) && (&Other < &B || A.timesOf(Other.In) > 1);
      }))
    cookInlets();
  onRole(B, [&](auto Role) { plan(B, Role); });
  if (isHot(A, B))
    cookInlets();
}

void FillPlanner::cookInlets() {
  for (const Operation &Input : A.Operations)
    if (Delays && Input.isInput() && Input.On.isValid())
      Cooked.insert(Input.On);
}

static Error planFills(Design &D, const PlanFillsOptions &Options,
                       PassContext &Context) {
  if (!D.Steps.empty())
    return Error::success();
  const LineDelays *Delays =
      (Options.SuitsSilicone || D.isChain()) && D.Deck.isSilicone()
          ? &Context.Analyses.get<LineDelays>()
          : nullptr;
  D.Settling = Delays ? Delays->settling(D.Deck) : 0;
  StepWriter Writer(D, static_cast<double>(Options.Slack) / 100 + 1);
  if (D.isChain()) {
    planChainFills(Context.Analyses, Writer);
  } else {
    FillPlanner Planner(Context.Analyses, Writer, Delays);
    for (BatchId Id : D.assay().Batches.ids())
      Planner.plan(Id);
  }
  Context.count("steps", D.Steps.size());
  return Error::success();
}

const PassWith<PlanFillsOptions> mfdc::PlanFillsPass = {
    "plan-fills",
    "writes the program of fills, flushes and mixes, with times from the "
    "physics",
    Stage::InletsAssigned, withOptions<planFills>,
    PassInfo::ForGeometricAssays};
