//===- Timetable.cpp - Do the operations keep their times? ----------------===//

#include "Analysis/Check/ProgramChecks.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

void mfdc::checkTimetable(const Design &D, Violations &Found) {
  const Assay &A = D.assay();
  Table<std::vector<size_t>, Operation> Steps(A.Operations.size());
  for (size_t I = 0; I != D.Steps.size(); ++I) {
    const Step &S = D.Steps[I];
    for (OperationId Op : S.Running)
      Steps[Op].push_back(I);
    if (S.Running.size() > 1 ||
        (!S.Running.empty() &&
         !is_contained(A.Batches[S.Serves].Runs, S.Running.front())))
      Found.push_back({"program",
                       "a step runs at most one operation, of its own batch",
                       {},
                       S.Loc});
  }
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    ArrayRef<size_t> Own = Steps[Id];
    auto Fault = [&](const std::string &What) {
      Found.push_back({"program", Op.describe() + " " + What, {}, Op.Loc});
    };
    Millis Time = 0;
    for (size_t I : Own)
      Time += D.Steps[I].Time;
    const bool MayOverrun =
        Op.Kind == OperationKind::Mix || Op.Kind == OperationKind::Filter;
    if (Time < Op.Time || (Time > Op.Time && !MayOverrun))
      Fault("runs for " + formatTime(Time) + ", not " + formatTime(Op.Time));
    else if (!Own.empty() && !MayOverrun &&
             Own.back() - Own.front() + 1 != Own.size())
      Fault("is interrupted");
    for (OperationId Operand : Op.Operands)
      if (!Own.empty() && !Steps[Operand].empty() &&
          Steps[Operand].back() >= Own.front())
        Fault("starts before " + quote(A.Operations[Operand].Name) +
              " is ready");
  }
}
