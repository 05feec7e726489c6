//===- Replay.cpp - The program on the extracted network ------------------===//

#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/Check/StepCheck.h"
#include "Analysis/Programs/ProgramPlans.h"
#include "IR/Digraph.h"
#include "IR/Library/LocalRoles.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

static size_t countOpenedPaths(const Design &D) {
  std::set<std::vector<ModuleId>> Opened;
  for (const Step &S : D.Steps)
    for (const auto &Path : S.Flows) {
      auto Modules = map_range(Path, [](const Terminal &T) { return T.Owner; });
      if (D.Modules[Path.back().Owner].isPort())
        Opened.emplace(Modules.begin(), Modules.end());
    }
  return Opened.size();
}

namespace {
class Replay {
public:
  Replay(const Design &D, const Mask &M, const Network &Net, Violations &Found);
  void run();

private:
  void checkStep(const Step &S);
  void checkCoverage();
  void checkUnlistedPaths();
  void checkPrograms();

  const Design &D;
  const Mask &M;
  const PartSet Parts{D};
  Plumbing Pipes;
  Violations &Found;
  StepCheck Check;
  std::set<std::pair<ModuleId, ModuleId>> Connected;
  /// The first of each module's bank, or the module itself.
  Table<ModuleId, Module> Leader;
};
} // namespace

Replay::Replay(const Design &D, const Mask &M, const Network &Net,
               Violations &Found)
    : D(D), M(M), Pipes(D, M, Net), Found(Found), Check(D, Pipes, Found),
      Leader(D.bankLeaders()) {
  for (const Connection &C : D.Connections)
    Connected.emplace(C.From, C.To);
}

void Replay::checkStep(const Step &S) {
  std::vector<Terminals> Idle =
      Check.check(asLiquidMeetsIt(S, D, Parts), S.Flows, S.Mixing,
                  [&](const Terminal &From, const Terminal &To) {
                    return Connected.count({From.Owner, To.Owner}) != 0;
                  });
  std::set<ModuleId> AtWork;
  for (const Terminal &T : terminalsOn(S.Flows))
    AtWork.insert(Leader[T.Owner]);
  for (ModuleId Mixer : S.Mixing)
    AtWork.insert(Leader[Mixer]);
  auto IsExposed = [&](const Terminal &T) {
    return !D.Modules[T.Owner].isPort() && !AtWork.count(Leader[T.Owner]);
  };
  for (const Terminals &Pool : Idle)
    if (Pool.begin()->Owner != Pool.rbegin()->Owner && any_of(Pool, IsExposed))
      Check.fail("leak", Check.names(Pool) + " are idle but open to each other",
                 *Pool.begin());
}

/// A valve on every arm shuts off any path, listed or not, only as long as
/// each can be closed by itself.
void Replay::checkUnlistedPaths() {
  LocalRoles Roles(D, Parts);
  auto RoleOf = [&](const ValveRef &V) { return Roles.of(V); };
  for (const ControlNet &Net : D.Controls)
    if (!is_splat(SmallVector<ValveRef>(map_range(Net.Valves, RoleOf))))
      Found.push_back({"program",
                       "control inlet " + quote(Net.Name) +
                           " is shared in a way that cannot be "
                           "shown safe for more than " +
                           std::to_string(MaxListedPaths) + " paths",
                       {},
                       Net.Loc});
}

void Replay::checkCoverage() {
  Terminals Filled;
  std::set<ModuleId> Mixed;
  std::set<std::pair<ModuleId, ModuleId>> Used;

  for (const Step &S : D.Steps) {
    Mixed.insert(S.Mixing.begin(), S.Mixing.end());
    for (const auto &Path : S.Flows) {
      Filled.insert(Path.begin(), Path.end());
      for (size_t I = 1; I < Path.size(); ++I)
        Used.emplace(Path[I - 1].Owner, Path[I].Owner);
    }
  }
  for (const Connection &C : D.Connections)
    if (!Used.count({C.From, C.To}))
      Found.push_back({"program",
                       "no step uses the connection from " +
                           quote(D.Modules[C.From].Name) + " to " +
                           quote(D.Modules[C.To].Name),
                       {},
                       C.Loc});
  for (const MaskSite &S : M.Sites)
    if (!Filled.count(S.Id))
      Check.fail("program", "no step fills " + quote(D.nameOf(S.Id)), S.Id);
  for (ModuleId Id : D.Modules.ids())
    if (D.Modules[Id].isMixer() && !Mixed.count(Id))
      Check.fail("program", "no step runs " + D.Modules[Id].describe(),
                 {Id, "upper"});
  size_t Opened = countOpenedPaths(D),
         Paths = countPaths(D, std::max(Opened, MaxListedPaths) + 1);
  if (Opened == Paths)
    return;
  if (Paths > MaxListedPaths)
    checkUnlistedPaths();
  else if (Found.empty())
    Found.push_back({"program",
                     "the steps open " + std::to_string(Opened) + " of the " +
                         std::to_string(Paths) + " paths",
                     {},
                     D.Loc});
}

void Replay::checkPrograms() {
  AnalysisManager Analyses(D);
  const ProgramPlans &Plans = Analyses.get<ProgramPlans>();
  append_range(Found, Plans.Faults);
  std::set<
      std::tuple<std::vector<ControlId>, std::vector<std::vector<Terminal>>,
                 std::vector<ModuleId>>>
      Checked;
  for (const ProgramPlan &Plan : Plans.All)
    for (const ProgramPlan::Action &A : Plan.Actions)
      if (const Step &S = A.Valves;
          Found.empty() &&
          Checked.emplace(S.Pressurised, S.Flows, S.Mixing).second) {
        Check.setContext("the chip cannot " + A.Text + ": ", S.Loc);
        checkStep(S);
        if (constexpr size_t Halves = 2;
            !Found.empty() && S.Flows.size() > Halves)
          Found.front().Message.insert(
              Found.front().Message.find(": "),
              " all at once, so take them in turn with 'for'");
      }
}

void Replay::run() {
  Check.checkSealed();
  Check.allowTraps();
  for (size_t I = 0; I != D.Steps.size() && Found.empty(); ++I) {
    Check.setContext("in step " + std::to_string(I + 1) + ", ", D.Steps[I].Loc);
    checkStep(D.Steps[I]);
  }
  Check.setContext("", {});
  if (Found.empty())
    checkCoverage();
  if (Found.empty() && !D.Programs.empty())
    checkPrograms();
}

bool mfdc::opensEveryPath(const Design &D) {
  size_t Opened = countOpenedPaths(D);
  return countPaths(D, Opened + 1) == Opened;
}

void mfdc::replayProgram(const Design &D, const Mask &M, const Network &Net,
                         Violations &Found) {
  Replay(D, M, Net, Found).run();
}
