//===- Describe.cpp - Steps and tasks in words ----------------------------===//

#include "Backend/Describe.h"
#include "Analysis/Heating.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

std::string mfdc::describeTask(const Design &D, const Task &T) {
  const std::string &Fluid = D.assay().Operations[T.Fluid].Name;
  auto Place = [&](const Terminal &At, const char *Port) {
    return D.Modules[At.Owner].isPort() ? Port + D.nameOf(At) : D.nameOf(At);
  };
  if (T.Kind == TaskKind::Transport)
    return "move " + Fluid + " from " + Place(T.From, "inlet ") + " to " +
           Place(T.To, "outlet ");
  if (T.Kind == TaskKind::Waste)
    return "flush " + Fluid + " out of " + D.nameOf(T.From);
  return "wash the channels after " + Fluid;
}

static std::string namesOf(const Design &D, ArrayRef<Terminal> Sites) {
  return join(map_range(Sites, [&](const Terminal &T) { return D.nameOf(T); }),
              ", ");
}

std::string mfdc::describeOperation(const Design &D, OperationId Id,
                                    const Step &S) {
  const Operation &Op = D.assay().Operations[Id];
  return keyword(Op.Kind).str() + " " + Op.Name + " in " +
         (S.Serves.isValid() ? namesOf(D, D.sitesOf(Id, S))
                             : D.Modules[Op.On].Name) +
         (Op.Kind == OperationKind::Heat
              ? " at " + formatThousandths(Op.Temperature) + " C"
              : "");
}

std::string mfdc::describeShares(const Assay &A, const Shares &Fluid) {
  std::vector<std::pair<OperationId, double>> Sorted(Fluid.begin(),
                                                     Fluid.end());
  llvm::stable_sort(
      Sorted, [](const auto &X, const auto &Y) { return X.second > Y.second; });
  return join(map_range(Sorted,
                        [&](const auto &Entry) {
                          return formatRounded(100 * Entry.second, 3) + "% " +
                                 A.Operations[Entry.first].Name;
                        }),
              ", ");
}

FlowPurpose mfdc::purposeOf(const Design &D, const Step &S,
                            ArrayRef<Terminal> Path) {
  const Assay &A = D.assay();
  const Batch &B = A.Batches[S.Serves];
  const ModuleId From = Path.front().Owner;
  if (D.Modules[Path.back().Owner].Kind == ModuleKind::Outlet)
    return FlowPurpose::Delivery;
  return !B.isDelivery() &&
                 any_of(B.Charges,
                        [&](const Charge &C) { return C.Port == From; })
             ? FlowPurpose::Fill
             : FlowPurpose::Flush;
}

static std::string describeBatchStep(const Design &D, const Step &S) {
  const Batch &B = D.assay().Batches[S.Serves];
  if (!S.Running.empty())
    return describeOperation(D, S.Running.front(), S);
  if (!S.Mixing.empty())
    return "mix " + B.Name + " in " + namesOf(D, D.sitesOf(B));
  if (S.Flows.empty())
    return "close valves";
  ArrayRef<Terminal> Path = S.Flows.front();
  const std::string Sites = namesOf(D, Path.drop_front().drop_back()),
                    From = D.nameOf(Path.front());
  switch (purposeOf(D, S, Path)) {
  case FlowPurpose::Fill:
    return "fill " + Sites + " from " + From;
  case FlowPurpose::Flush:
    return "flush " + Sites + " from " + From;
  case FlowPurpose::Delivery:
    return "empty " + Sites + " to outlet " + D.nameOf(Path.back());
  }
  llvm_unreachable("unknown purpose");
}

std::string mfdc::describeStep(const Design &D, const Step &S) {
  if (S.Serves.isValid())
    return describeBatchStep(D, S);
  std::vector<std::string> Parts;
  Parts.reserve(S.Tasks.size() + S.Running.size());
  for (TaskId T : S.Tasks)
    Parts.push_back(describeTask(D, D.assay().Tasks[T]));
  for (OperationId Op : S.Running)
    Parts.push_back(describeOperation(D, Op, S));
  for (const std::vector<Terminal> &Path : S.Flows)
    Parts.push_back(
        "open " +
        join(map_range(Path, [&](const Terminal &T) { return D.nameOf(T); }),
             " -> "));
  for (ModuleId Mixer : S.Mixing)
    Parts.push_back("run " + D.Modules[Mixer].Name);
  return Parts.empty() ? "wait" : join(Parts, "; ");
}

std::string mfdc::describeAction(AnalysisManager &Analyses, const Step &S) {
  const Design &D = Analyses.design();
  std::string Action = describeStep(D, S);
  if (!S.Serves.isValid() || any_of(S.Running, [&](OperationId Op) {
        return D.assay().Operations[Op].Kind == OperationKind::Heat;
      }))
    return Action;
  return Action + " at " +
         formatThousandths(
             Analyses.get<Heating>().Temperatures[&S - D.Steps.data()]) +
         " C";
}
