//===- SharePressure.cpp - Fewer control inlets ---------------------------===//
//
// After Columba 2.0, section V-B2: valves share an inlet where no state needs
// them apart.
//
// Departure: this goes valve by valve and not module by module. The channels of
// bundles come first, then the lines of banks and rows, and then short wires,
// among them first those that cost no freedom to share further.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Crossings.h"
#include "IR/Library/Folds.h"
#include "Passes/Passes.h"
#include "Passes/Share/Nesting.h"
#include "Support/Random.h"

using namespace llvm;
using namespace mfdc;

/// In tracks. It doubles from round to round.
constexpr int64_t FirstReach = 12;

/// Grows each net for as long as it can. Returns the number of joins.
static size_t growAll(Sharer &S, std::vector<ControlId> Order, int64_t Reach,
                      bool OnlyAlike) {
  // A search starts from the whole of a net, so a large one waits for the small
  // ones to come to it.
  constexpr size_t ManyValves = 64;
  size_t Joins = 0;
  while (!Order.empty())
    erase_if(Order, [&](ControlId Net) {
      auto IsWanted = [&](ControlId Other) {
        return !OnlyAlike || S.demands().areAlike(Net, Other);
      };
      for (; S.grow(Net, Reach, IsWanted); ++Joins)
        if (S.valvesOf(Net).size() > ManyValves) {
          ++Joins;
          return false;
        }
      return true;
    });
  return Joins;
}

/// A lower bound for any layout with no code. It is the largest of the greedy
/// cliques, and leaves out the channels that cross or only join two switches.
static size_t countUnsharable(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const Demands Needs(D, Analyses.get<PartSet>());
  std::vector<ControlId> Nets = D.Controls.ids();
  erase_if(Nets, [&](ControlId Net) {
    return any_of(D.Valves, [&](const Valve &V) {
      return D.Controls[Net].Valves.front() == ValveRef{{}, V.Name} &&
             (!Analyses.get<Crossings>().on(V.On).empty() ||
              (D.Modules[D.Channels[V.On].From.Node].isSwitch() &&
               D.Modules[D.Channels[V.On].To.Node].isSwitch()));
    });
  });
  size_t Most = 0;
  for (size_t Turn = 0; Turn != Nets.size(); ++Turn) {
    std::rotate(Nets.begin(), Nets.begin() + 1, Nets.end());
    std::vector<ControlId> Clique;
    for (ControlId Net : Nets)
      if (none_of(Clique,
                  [&](ControlId Other) { return Needs.agree(Net, Other); }))
        Clique.push_back(Net);
    Most = std::max(Most, Clique.size());
  }
  return Most;
}

static Error sharePressure(Design &D, const SharePressureOptions &Options,
                           PassContext &Context) {
  if (Error E = requireProgram(D, "share-pressure"))
    return E;
  if (Options.CountsBound)
    Context.count("inlets that can never share",
                  countUnsharable(Context.Analyses));
  const PartSet &Parts = Context.Analyses.get<PartSet>();
  Sharer S(D, Parts, Options.Span);
  size_t Saved = 0;
  const int64_t Most = Options.Reach;
  for (const Bundle &B : std::exchange(D.Bundles, {}))
    for (auto [Feeding, Fed] : zip(B.Feeding, B.Fed))
      Saved += S.join(Feeding, Fed, Most);
  if (Saved != 0)
    Context.count("inlets saved by bundles", Saved);

  if (!Options.OnlyBundles) {
    Random Rng(Context.Seed);
    std::vector<ControlId> Order = D.Controls.ids();
    Rng.shuffle(Order);
    for (const std::vector<ModuleId> &Bank : D.banks())
      if (rowsOf(D, Bank).size() < 2)
        Saved += wrapBank(S, D, Parts, Bank, /*RoundsTop=*/Rng.below(2) != 0);
    if (Options.IsRow)
      Saved += threadRow(S, D, Parts);
    S.forgetFailures();
    for (int64_t Reach = FirstReach; Reach / 2 < Most; Reach *= 2)
      for (auto [Tracks, OnlyAlike] :
           {std::pair(2 * Reach, true), std::pair(Reach, false)})
        Saved += growAll(S, Order, std::min(Tracks, Most), OnlyAlike);
  }
  if (Saved != 0)
    S.write(D);
  Context.count("inlets saved", Saved);
  return Error::success();
}

const PassWith<SharePressureOptions> mfdc::SharePressurePass = {
    "share-pressure",
    "joins valves that no state needs apart to one inlet, and drops the "
    "program",
    Stage::InletsAssigned, withOptions<sharePressure>,
    PassInfo::Seeded | PassInfo::ForChips | PassInfo::ForAssays |
        PassInfo::NotForBatches};
