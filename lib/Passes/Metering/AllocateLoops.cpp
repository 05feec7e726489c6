//===- AllocateLoops.cpp - The ring and its loops -------------------------===//
//
// Packs the batches into loops many times, each time with other goals and some
// chance, and keeps the packing that needs the fewest control lines and the
// least time.
//
//===----------------------------------------------------------------------===//

#include "IR/BatchRole.h"
#include "IR/Lanes.h"
#include "IR/Library/RingCapacity.h"
#include "IR/Verifier.h"
#include "Passes/Metering/RingSizer.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

/// What rounding to loops that exist may add to the error of one share, and of
/// all the shares in a chain of mixes.
constexpr double MostRounding = 0.006, ChainRounding = 0.02;
/// The rings that a packing may assume, in tracks.
constexpr double ShortestRing = 45, LongestRing = 180;
/// About so much of a deep ring is not kept rounded.
constexpr double DeepPart = 0.6;
/// A longer batch would take days to mix. Under coarser rules than the usual
/// ones, the pump is larger too.
constexpr Length LongestBatch = 2000 * Millimetre,
                 UsualPitch = 200 * Micrometre;
/// The best packings get their rings improved.
constexpr size_t Finalists = 4;

namespace {
struct Candidate {
  Packing Packed;
  SizedRing Sized;
};
} // namespace

static double toleranceFor(const Assay &A) {
  Table<unsigned, Batch> Mixes;
  for (const Batch &B : A.Batches) {
    unsigned Before = 0;
    for (const Charge &C : B.Charges)
      Before = std::max(Before, C.isStored() ? Mixes[C.From] : 0);
    Mixes.add(Before + is<role::Mix>(B));
  }
  return std::min(MostRounding,
                  ChainRounding / std::max(1U, *std::max_element(Mixes.begin(),
                                                                 Mixes.end())));
}

static Candidate search(const Design &D, const RingSizer &Sizer, bool IsDeep,
                        int64_t Tries, Random &Rng) {
  auto Between = [&](double Low, double High) {
    return Low * std::pow(High / Low, Rng.unit());
  };
  auto IsCheaper = [](const Candidate &X, const Candidate &Y) {
    return X.Sized.Cost < Y.Sized.Cost;
  };
  const double Tolerance = toleranceFor(D.assay());
  std::vector<Candidate> Best;
  for (int64_t Try = 0; Try != Tries; ++Try) {
    const double Ring =
        Between(ShortestRing, LongestRing) * static_cast<double>(D.pitch()) *
        (IsDeep ? 1 + DeepPart * (D.Deck.deepVolumeRatio() - 1) : 1);
    Candidate New;
    New.Packed = packLoops(D.assay(),
                           {static_cast<double>(Sizer.leastLoop()) / Ring,
                            static_cast<double>(leastDelivery(D.Deck)) / Ring,
                            Tolerance, Between(0.01, 1), Between(0.05, 2),
                            static_cast<double>(Sizer.leastTrap()) / Ring,
                            D.Demanded.MostInlets && Try % 2 != 0},
                           Rng);
    New.Sized = Sizer.size(New.Packed);
    if (any_of(Best, [&](const Candidate &Old) {
          return Old.Sized.Cost == New.Sized.Cost;
        }))
      continue;
    auto Place = upper_bound(Best, New, IsCheaper);
    Best.insert(Place, std::move(New));
    Best.resize(std::min(Best.size(), Finalists));
  }
  for (Candidate &C : Best)
    C.Sized = Sizer.improve(C.Packed, std::move(C.Sized), Tries / 2, Rng);
  return *std::min_element(Best.begin(), Best.end(), IsCheaper);
}

static Error checkLengths(const Design &D, RingStyle Style,
                          const Candidate &C) {
  const Batch *Largest = nullptr;
  double Most = -1, Drawn = 0;
  for (const Batch &B : C.Packed.Batches) {
    double Size = 0;
    for (LoopId L : B.loops())
      Size += C.Packed.Sizes[L];
    if (Size > Most)
      std::tie(Largest, Most) = std::pair(&B, Size);
  }
  if (std::isfinite(C.Sized.Cost))
    for (LoopId L : Largest->loops())
      Drawn += static_cast<double>(capacityOf(C.Sized.Loops[L], Style, D.Deck));
  const Length Longest =
      LongestBatch * std::max<Length>(1, D.pitch() / UsualPitch);
  const StringRef Finer =
      D.pitch() > UsualPitch
          ? ", or take the finer channels of --rules=standard"
          : "";
  if (!std::isfinite(C.Sized.Cost) || Drawn > static_cast<double>(Longest))
    return stuckAt(Largest->Loc,
                   "this fluid would need more than " +
                       Twine(Longest / (1000 * Millimetre)) +
                       " m of loops, to leave enough for all that uses it; " +
                       (D.sections().empty()
                            ? "split the assay, or use it less often"
                            : "make it anew in each round that uses it") +
                       Finer);
  if (C.Sized.Ring.X > MaxSide || any_of(C.Sized.Loops, [&](const Loop &L) {
        return reachOf(L, D.Deck) > MaxSide;
      }))
    return stuckAt(
        D.Loc, "the ring and its " + Twine(C.Sized.Loops.size()) +
                   " loops would be more than 300 mm long; split the assay" +
                   Finer);
  return Error::success();
}

/// Names the loops in the order in which they are drawn: along the top and then
/// the bottom, the longest first. Heaters come last and keep their order, for
/// which the ring was sized.
static void write(Candidate Chosen, bool IsDeep, Design &D) {
  Assay &A = D.assay();
  const Table<Loop> &Loops = Chosen.Sized.Loops;
  std::vector<LoopId> Order = Loops.ids();
  llvm::stable_sort(Order, [&](LoopId X, LoopId Y) {
    if (Loops[X].IsHeater || Loops[Y].IsHeater)
      return !Loops[X].IsHeater;
    return std::tie(Loops[X].On, Loops[X].Size) >
           std::tie(Loops[Y].On, Loops[Y].Size);
  });
  Table<LoopId, Loop> NewId(Loops.size());
  for (LoopId Old : Order) {
    NewId[Old] = A.Loops.add(Loops[Old]);
    A.Loops.back().Name = "loop" + std::to_string(A.Loops.size());
  }
  A.Batches = std::move(Chosen.Packed.Batches);
  for (Batch &B : A.Batches)
    for (Charge &C : B.Charges) {
      for (LoopId &L : C.Loops)
        L = NewId[L];
      llvm::sort(C.Loops);
    }
  Module Ring;
  Ring.Kind = ModuleKind::Mixer;
  Ring.Width = Chosen.Sized.Ring.X;
  Ring.Height = Chosen.Sized.Ring.Y;
  Ring.Pump = A.Pump;
  Ring.IsDeep = IsDeep;
  Ring.Loc = D.Loc;
  const std::string Name = NameGenerator(D, "ring").nextOrPlain();
  for (unsigned Lane = 1, Count = A.lanes(); Lane <= Count; ++Lane) {
    Ring.Name = Count == 1 ? Name : Name + "[" + std::to_string(Lane) + "]";
    D.Modules.add(Ring);
  }
  relinkLanes(D);
}

static Error allocateLoops(Design &D, const AllocateLoopsOptions &Options,
                           PassContext &Context) {
  if (D.ring().isValid())
    return Error::success();
  // A try takes time in proportion to the batches.
  constexpr int64_t UsualBatches = 12;
  const auto Batches = static_cast<int64_t>(D.assay().Batches.size());
  const int64_t Tries =
      divideUp(Options.Effort * UsualBatches, std::max(Batches, UsualBatches));
  RingStyle Style = ringStyleOf(D);
  Style.IsDeep = Options.IsDeep;
  if (Style.IsDeep && !D.Deck.allowsDeepChannels())
    return errorAt(D.Loc, "a deep ring needs the push_up process, and a "
                          "chamber_height above flow_height");
  const RingSizer Sizer(D, Style, Options);
  Random Rng(Context.Seed);
  Candidate Chosen = search(D, Sizer, Style.IsDeep, Tries, Rng);
  if (Error E = checkLengths(D, Style, Chosen))
    return E;
  write(std::move(Chosen), Style.IsDeep, D);
  Context.count("loops", D.assay().Loops.size());
  return Error::success();
}

const PassWith<AllocateLoopsOptions> mfdc::AllocateLoopsPass = {
    "allocate-loops",
    "gives each charge its loops, and sizes the ring and the loops so that the "
    "shares come out",
    Stage::Extracted, withOptions<allocateLoops>,
    PassInfo::Seeded | PassInfo::ForGeometricAssays};
