//===- PassManager.cpp - Runs pipelines -----------------------------------===//

#include "Passes/PassManager.h"
#include "IR/KindStructure.h"
#include "IR/Verifier.h"
#include "Passes/KindCosts.h"
#include "Passes/Options/Combinators.h"
#include "Support/Random.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

#include "IR/Lanes.h"
#include "llvm/Support/Debug.h"
#include <chrono>
#include <cmath>

using namespace llvm;
using namespace mfdc;

char InternalError::ID;

namespace {
class PassManager {
public:
  struct Job {
    Design &D;
    AnalysisManager &Analyses;
    uint64_t Seed;
  };
  PassManager(unsigned Threads, PassObserver &Observer)
      : Threads(Threads), Observer(Observer) {}
  Error run(const Pipeline &P, Job J);

private:
  Error runPass(const Pipeline &P, Job J);
  Error runAll(const Pipeline &P, Job J);
  Error runFirstOf(const Pipeline &P, Job J);
  Error runBestOf(const Pipeline &P, Job J);
  Error runCheapestOf(const Pipeline &P, Job J);
  Error runRetry(const Pipeline &P, Job J);

  Workers Threads;
  PassObserver &Observer;
};
} // namespace

static std::string describeKinds(unsigned Traits) {
  SmallVector<StringRef> Kinds;
  for (auto [Trait, Word] : {std::pair(PassInfo::ForChips, "chips"),
                             std::pair(PassInfo::ForAssays, "assays"),
                             std::pair(PassInfo::ForBoxes, "black boxes"),
                             std::pair(PassInfo::ForLogic, "valve states")})
    if (Traits & Trait)
      Kinds.push_back(Word);
  return join(Kinds, " and ");
}

static bool isTooLarge(const Design &D) {
  Rect All = Rect::around(Point(), 0);
  for (const Module &M : D.Modules)
    All.include(M.Place.value_or(Transform()).Offset);
  for (const Channel &C : D.Channels)
    All.include(Rect::around(C.Route));
  for (const ControlNet &Net : D.Controls)
    All.include(Net.end().value_or(Point()));
  return !Rect::around(Point(), MaxReach).contains(All);
}

static Error checkKind(const PassInfo &Pass, const Design &D) {
  constexpr unsigned Layouts =
      PassInfo::ForChips | PassInfo::ForAssays | PassInfo::ForBoxes;
  const std::string Name = "pass " + quote(Pass.Name);
  const bool NeedsGeometry = Pass.Traits & PassInfo::ForGeometricAssays;
  unsigned Kinds = NeedsGeometry ? unsigned{PassInfo::ForAssays}
                                 : Pass.Traits & (Layouts | PassInfo::ForLogic);
  Kinds = Kinds ? Kinds : Layouts;
  const unsigned Own = costsOf(D).passTraits();
  if (!(Kinds & Own))
    return errorAt(D.Loc, Name + " is for " + describeKinds(Kinds) + ", not " +
                              describeKinds(Own));
  if (NeedsGeometry && !(Own & PassInfo::ForGeometricAssays))
    return errorAt(D.Loc, Name + " is for metering by geometry, but this assay "
                                 "has timed metering");
  if (D.isPlate() && !(Pass.Traits & PassInfo::ForPlates) &&
      is_contained(allPasses(), &Pass))
    return errorAt(D.Loc, Name + " is not for a plate");
  if (Pass.Traits & PassInfo::NotForBatches && !D.batches().empty())
    return errorAt(D.Loc, Name + " is not for an assay that is metered by "
                                 "geometry; use --metering=timed");
  return Error::success();
}

Error PassManager::runPass(const Pipeline &P, Job J) {
  const PassInfo &Pass = *P.Pass;
  if (Error E = checkKind(Pass, J.D))
    return E;
  if (Stage Reached = stageOf(J.D); Reached < Pass.Needs)
    return errorAt(J.D.Loc, "pass " + quote(Pass.Name) + " needs " +
                                structureOf(J.D).lacking(Reached));

  for (const OptionInfo &Option : Pass.Options)
    if (const int64_t Value = P.Options.at(Option.Name);
        Value < Option.Least || Value > Option.Most)
      return outOfRange(Option, Pass.Name);

  Observer.passStarts(Pass);
  PassContext Context{J.Analyses, P.Options, J.Seed, {}, Threads};
  auto Start = std::chrono::steady_clock::now();
  Error Result = Pass.Run(J.D, Context);
  std::chrono::duration<double> Took = std::chrono::steady_clock::now() - Start;
  Observer.passEnds(Pass, Took.count(), Context.Counts);
  DEBUG_WITH_TYPE("passes", dbgs() << Pass.Name
                                   << (Result.isA<Stuck>() ? ": stuck\n"
                                       : Result            ? ": failed\n"
                                                           : ": done\n"));
  // A pass from outside may set indices or add rings, and know of no arrays.
  if (!is_contained(allPasses(), &Pass))
    relinkLanes(J.D);
  if (!(Pass.Traits & PassInfo::ReadOnly))
    J.Analyses.invalidate();
  if (Result && !Result.isA<Stuck>())
    return Result;
  if (isTooLarge(J.D)) {
    consumeError(std::move(Result));
    return stuckAt(J.D.Loc,
                   "the chip could not be laid out on a die of less than 2 m");
  }
  if (Error Invalid = verify(J.D)) {
    consumeError(std::move(Result));
    std::vector<Remark> Notes;
    handleAllErrors(std::move(Invalid), [&](const InputError &Fault) {
      Notes.push_back(Fault.Main);
    });
    return make_error<InternalError>(
        Remark{J.D.Loc, "internal error: pass " + quote(Pass.Name) +
                            " left an invalid design; please report this with "
                            "the input and the flags"},
        std::move(Notes));
  }
  Observer.passLeaves(Pass, J.D);
  return Result;
}

Error PassManager::runAll(const Pipeline &P, Job J) {
  for (const Pipeline &Child : P.Children)
    if (Error E = run(Child, J))
      return E;
  return Error::success();
}

Error PassManager::runFirstOf(const Pipeline &P, Job J) {
  const Design Original = J.D;
  for (const Pipeline &Child : makeArrayRef(P.Children).drop_back()) {
    Error E = run(Child, J);
    if (!E.isA<Stuck>())
      return E;
    consumeError(std::move(E));
    J.D = Original;
    J.Analyses.invalidate();
  }
  return run(P.Children.back(), J);
}

Error PassManager::runRetry(const Pipeline &P, Job J) {
  for (int64_t Left = readOptions<RetryOptions>(P.Options).Times;; --Left) {
    Error E = run(P.Children[0], J);
    if (Left == 0 || !E.isA<Stuck>())
      return E;
    Error Remedy = run(P.Children[1], J);
    // What went wrong says more than that nothing helps.
    if (Remedy.isA<Stuck>()) {
      consumeError(std::move(Remedy));
      return E;
    }
    consumeError(std::move(E));
    if (Remedy)
      return Remedy;
  }
}

namespace {
/// One of several tries, each on a copy of the design.
struct Attempt {
  Design D;
  std::optional<Error> Result;
  /// A fault outranks every result, and every result outranks a dead end.
  mfdc::Merit Merit{INFINITY, INFINITY, INFINITY};

  void run(const Design &Start, function_ref<Error(AnalysisManager &)> Passes) {
    D = Start;
    AnalysisManager Analyses(D);
    Error E = Passes(Analyses);
    if (!E)
      Merit = costsOf(D).merit(Analyses);
    else if (!E.isA<Stuck>())
      Merit = {-INFINITY, -INFINITY, -INFINITY};
    Result.emplace(std::move(E));
  }
};
} // namespace

static Attempt &findBest(MutableArrayRef<Attempt> Attempts, Keep Winner) {
  const Merit &First = Attempts.front().Merit;
  Attempt *Best = Attempts.data();
  for (Attempt &A : Attempts)
    if (auto [Cost, Area, Inlets] = A.Merit;
        Winner == Keep::FewestInlets
            ? std::pair(Inlets, Cost) <
                  std::pair(Best->Merit.Inlets, Best->Merit.Cost)
        : Winner == Keep::Smallest
            ? Area < Best->Merit.Area && Cost <= First.Cost
            : Cost < Best->Merit.Cost &&
                  (Winner == Keep::Cheapest || Area <= First.Area))
      Best = &A;
  return *Best;
}

static Error keepBest(MutableArrayRef<Attempt> Attempts, Keep Winner, Design &D,
                      AnalysisManager &Analyses) {
  Attempt *Best = &findBest(Attempts, Winner);
  DEBUG_WITH_TYPE("passes",
                  dbgs() << "kept try " << Best - Attempts.data() + 1 << " of "
                         << Attempts.size()
                         << format(", at cost %.4g\n", Best->Merit.Cost));
  for (Attempt &A : Attempts)
    if (&A != Best)
      consumeError(std::move(*A.Result));
  D = std::move(Best->D);
  Analyses.invalidate();
  return std::move(*Best->Result);
}

Error PassManager::runCheapestOf(const Pipeline &P, Job J) {
  std::vector<Attempt> Attempts(P.Children.size());
  Threads.forEach(Attempts.size(), [&](size_t I) {
    Attempts[I].run(J.D, [&](AnalysisManager &Analyses) {
      return run(P.Children[I], {Attempts[I].D, Analyses, J.Seed});
    });
  });
  return keepBest(Attempts, readOptions<CheapestOfOptions>(P.Options).Winner,
                  J.D, J.Analyses);
}

Error PassManager::runBestOf(const Pipeline &P, Job J) {
  const auto Options = readOptions<BestOfOptions>(P.Options);
  std::vector<Attempt> Attempts(Options.Runs);
  std::vector<uint64_t> Seeds(Attempts.size());
  std::generate(Seeds.begin(), Seeds.end(),
                [Rng = Random(J.Seed)]() mutable { return Rng.next(); });
  // Waves are counted and not timed, so that the threads change no result.
  constexpr double LeastGain = 0.99;
  const size_t Wave = Options.Wave != 0 ? Options.Wave : Attempts.size();
  MutableArrayRef<Attempt> Made;
  for (Merit Before{INFINITY, INFINITY}; Made.size() != Attempts.size();) {
    const size_t First = Made.size();
    Made = MutableArrayRef<Attempt>(Attempts).take_front(First + Wave);
    Threads.forEach(Made.size() - First, [&](size_t I) {
      Made[First + I].run(J.D, [&](AnalysisManager &Analyses) {
        return runAll(P, {Made[First + I].D, Analyses, Seeds[First + I]});
      });
    });
    const Merit Now = findBest(Made, Options.Winner).Merit;
    if (Now.Cost != INFINITY && Now.Cost >= LeastGain * Before.Cost &&
        Now.Area >= LeastGain * Before.Area)
      break;
    Before = Now;
  }
  return keepBest(Made, Options.Winner, J.D, J.Analyses);
}

Error PassManager::run(const Pipeline &P, Job J) {
  if (auto Seed = P.Options.find("seed"); Seed != P.Options.end())
    J.Seed = Seed->second;
  switch (P.Kind) {
  case Pipeline::Form::Pass:
    return runPass(P, J);
  case Pipeline::Form::All:
    return runAll(P, J);
  case Pipeline::Form::FirstOf:
    return runFirstOf(P, J);
  case Pipeline::Form::BestOf:
    return runBestOf(P, J);
  case Pipeline::Form::CheapestOf:
    return runCheapestOf(P, J);
  case Pipeline::Form::Retry:
    return runRetry(P, J);
  }
  llvm_unreachable("unknown form");
}

Error mfdc::runPipeline(const Pipeline &P, Design &D, AnalysisManager &Analyses,
                        const RunOptions &Options) {
  PassObserver Nobody;
  PassObserver &Observer = Options.Observer ? *Options.Observer : Nobody;
  Observer.pipelineStarts();
  Error Result = PassManager(Options.Threads, Observer)
                     .run(P, {D, Analyses, Options.Seed});
  Observer.pipelineEnds();
  return Result;
}
