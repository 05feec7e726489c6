//===- VerifyBatches.cpp - Well-formedness of batches ---------------------===//
//
// Only their structure is verified. Whether the loops have the right sizes and
// still hold their fluids is for the simulation of the drawn chip to say.
//
//===----------------------------------------------------------------------===//

#include "IR/Lanes.h"
#include "IR/Stage.h"
#include "IR/Verifier.h"
#include "Support/Diagnostics.h"
#include <set>

using namespace llvm;
using namespace mfdc;

namespace {
class BatchVerifier {
public:
  explicit BatchVerifier(const Design &D) : D(D), A(D.assay()) {}
  Error run();

private:
  void verifyModules();
  void verifyCharges();
  void verifyRuns();
  void verifyCohorts();
  void verifyPlaces();
  void verifyNetwork();

  const Design &D;
  const Assay &A;
  ErrorLog Errors;
};
} // namespace

void BatchVerifier::verifyModules() {
  for (ModuleKind Kind : {ModuleKind::Drive, ModuleKind::Waste})
    if (!A.Batches.empty() && count_if(D.Modules, [&](const Module &M) {
                                return M.Kind == Kind;
                              }) != 1)
      Errors.add(D.Loc,
                 "an assay with batches needs one " + keyword(Kind) + " port");
  std::vector<const Module *> Rings;
  for (const Module &M : D.Modules)
    if (M.isMixer())
      Rings.push_back(&M);
  auto ShapeOf = [](const Module *M) {
    return std::tie(M->Width, M->Height, M->Pump, M->HasWindow, M->IsDeep,
                    M->FirstWell);
  };
  if (!Rings.empty() &&
      (Rings.size() != A.lanes() || any_of(Rings, [&](const Module *M) {
         return ShapeOf(M) != ShapeOf(Rings.front());
       })))
    return Errors.add(
        Rings.back()->Loc,
        "metering by geometry has one mixer in each lane, and all are alike");
  for (const Module &M : D.Modules) {
    if (M.isJunction() || (M.isDevice() && !M.isMixer()))
      Errors.add(M.Loc, M.describe() + " needs timed metering; metering by "
                                       "geometry has one mixer and its loops");
    else if (M.HasSieve || M.HasTrap || M.IsDeadEnd || M.PumpOn ||
             M.PumpValves != 3)
      Errors.add(M.Loc, "a ring with loops takes only a size, a pump and a "
                        "position");
    else if (M.isMixer() && M.IsDeep &&
             (M.HasWindow ||
              any_of(A.Loops, [](const Loop &L) { return L.HasWindow; })))
      Errors.add(M.Loc, "a deep ring and its loops take no window");
    else if (M.isMixer() && stageOf(D) < Stage::Planarized)
      Errors.add(M.Loc, M.describe() + " comes before the batches are in "
                                       "order; delete it and its loops");
  }
  if (const Budget *B = A.budgetFor(ModuleKind::Heater))
    if (auto Count =
            count_if(A.Loops, [](const Loop &L) { return L.IsHeater; }) *
            A.lanes();
        Count > B->Most)
      Errors.add(B->Loc, "the assay needs " + Twine(Count) +
                             " local heaters, but may use " + Twine(B->Most));
  if (!A.Loops.empty() && !D.ring().isValid())
    Errors.add(A.Loops.front().Loc, "a loop needs a mixer to hang from");
}

void BatchVerifier::verifyCharges() {
  for (BatchId Id : A.Batches.ids()) {
    const Batch &B = A.Batches[Id];
    std::string What = "batch " + quote(B.Name);
    if (B.Charges.empty())
      Errors.add(B.Loc, What + " has no charge");
    if (B.isDelivery() && (D.Modules[B.Outlet].Kind != ModuleKind::Outlet ||
                           B.mixes() || !B.Runs.empty()))
      Errors.add(B.Loc, What + " must send one charge to an output, and run "
                               "nothing");
    if (B.IsRinse && (B.Charges.size() != 2 || !B.Charges.back().isStored() ||
                      !B.Charges.front().InRing))
      Errors.add(B.Loc, What + " is a rinse, so it needs a charge in the ring "
                               "and then a stored one");
    if (any_of(B.liquids(), [](const Charge &C) { return C.IsSieved; }) ||
        (B.sieves() &&
         (B.Charges.size() != 2 || !B.Charges.back().isStored() ||
          B.Charges.back().InRing || B.IsRinse || B.isDelivery())))
      Errors.add(B.Loc,
                 What + " sieves, so it needs a liquid and then stored solids");
    for (const Charge &C : B.Charges)
      if (C.isStored() ? C.Port.isValid() || !(C.From < Id) ||
                             A.Batches[C.From].isDelivery()
                       : !C.Port.isValid() || !D.Modules[C.Port].isSource())
        Errors.add(C.Loc, "a charge comes either from an earlier batch that "
                          "stays on the chip, or from an input or drive port");
  }
}

void BatchVerifier::verifyRuns() {
  if (A.Batches.empty())
    return;
  std::set<OperationId> Done;
  std::set<ModuleId> Served;
  for (const Batch &B : A.Batches) {
    Served.insert(B.Outlet);
    if (any_of(A.Operations,
               [&](const Operation &Op) { return Op.Name == B.Name; }))
      Errors.add(B.Loc, "batch " + quote(B.Name) + " has the name of a fluid");
    for (OperationId Id : B.Runs) {
      const Operation &Op = A.Operations[Id];
      bool IsReady = all_of(Op.Operands, [&](OperationId Operand) {
        return A.Operations[Operand].isInput() || Done.count(Operand);
      });
      if (Op.isInput() || Op.isTwin() || !IsReady || !Done.insert(Id).second)
        Errors.add(B.Loc, "batch " + quote(B.Name) + " cannot run " +
                              quote(Op.Name) +
                              ": an operation runs once, after its operands");
      else if (Op.replacesLiquid() &&
               ((!B.sieves() && !D.isChain()) || Id != B.Runs.front()))
        Errors.add(B.Loc,
                   Op.describe() + " must come first in a batch that sieves");
    }
  }
  for (OperationId Id : A.Operations.ids())
    if (const Operation &Op = A.Operations[Id];
        Errors.empty() && !Op.isInput() && !Op.isTwin() && !Done.count(Id))
      Errors.add(Op.Loc, "no batch runs " + Op.describe() +
                             "; delete the batches and all that follows them "
                             "to have them planned");
  for (const Output &Out : A.Outputs)
    if (const Module &M = D.Modules[Out.Outlet];
        !A.Operations[Out.Fluid].isTwin() && !Served.count(Out.Outlet))
      Errors.add(M.Loc, "no batch goes to output " + quote(M.Name));
}

void BatchVerifier::verifyCohorts() {
  auto OnlyStands = [&](const Batch &B) {
    return B.Charges.size() == 1 && B.Charges.front().isStored() &&
           !B.isDelivery() && all_of(B.Runs, [&](OperationId Op) {
             return A.Operations[Op].isPassive();
           });
  };
  for (BatchId Id : A.Batches.ids()) {
    const Batch &B = A.Batches[Id];
    if (!B.With.isValid())
      continue;
    const BatchId Before(Id.index() - 1);
    if (!(B.With < Id) || A.Batches[B.With].With.isValid() || !OnlyStands(B) ||
        !OnlyStands(A.Batches[B.With]))
      Errors.add(B.Loc, "batches that run together each heat, incubate or read "
                        "one stored fluid, and all name the first of them");
    else if (stageOf(D) >= Stage::Extracted && Before != B.With &&
             A.Batches[Before].With != B.With)
      Errors.add(B.Loc, "batches that run together must follow each other");
  }
}

void BatchVerifier::verifyPlaces() {
  if (stageOf(D) < Stage::Extracted)
    return;
  for (const Batch &B : A.Batches) {
    std::string What = "batch " + quote(B.Name);
    auto InRing = count_if(B.Charges, [](const Charge &C) { return C.InRing; });
    bool Fills =
        any_of(B.Charges, [](const Charge &C) { return !C.isStored(); });
    if (InRing > 1 || (InRing == 0 && (B.Charges.size() > 1 || Fills)))
      Errors.add(B.Loc, What + " needs one charge in the ring");
    else if (InRing == 1 && B.ringCharge()->isStored() && !D.isChain() &&
             (Fills || B.isDelivery()))
      Errors.add(B.Loc, What + " flushes the ring, so it cannot keep a stored "
                               "charge there");
    std::vector<LoopId> Loops = B.loops();
    if (std::set(Loops.begin(), Loops.end()).size() != Loops.size())
      Errors.add(B.Loc, What + " has a loop twice");
    if (!D.ring().isValid())
      continue;
    if (D.isChain() && (B.sieves() || B.IsRinse))
      Errors.add(B.Loc,
                 What + " is in a chain of wells, so it cannot sieve or rinse");
    for (const Charge &C : B.Charges)
      if (!C.InRing && C.Loops.empty())
        Errors.add(C.Loc, "a charge needs the ring or a loop");
      else if (C.IsSieved &&
               any_of(C.Loops, [&](LoopId L) { return !A.Loops[L].HasSieve; }))
        Errors.add(C.Loc, "solids can only be held in loops that have a sieve");
    if (A.isHeatedLocally(B) && (InRing != 0 || any_of(Loops, [&](LoopId L) {
                                   return !A.Loops[L].IsHeater;
                                 })))
      Errors.add(B.Loc, What + " is heated locally, so it must stand in loops "
                               "that have a heater");
  }
}

void BatchVerifier::verifyNetwork() {
  if (stageOf(D) < Stage::Placed)
    return;
  Table<unsigned, Module> Degree(D.Modules.size());
  for (const Channel &C : D.Channels) {
    for (ModuleId End : {C.From.Node, C.To.Node})
      ++Degree[End];
    if (C.Route.empty())
      Errors.add(C.Loc, D.describe(C) + " has no route; delete the channels "
                                        "and positions to have them drawn");
  }
  for (ModuleId Id : D.Modules.ids())
    if (const Module &M = D.Modules[Id];
        M.isSwitch() ? Degree[Id] < 2 : Degree[Id] != (M.isPort() ? 1 : 2))
      Errors.add(M.Loc, M.describe() + " cannot have " + Twine(Degree[Id]) +
                            " channels; delete the channels and positions to "
                            "have them drawn");
}

Error BatchVerifier::run() {
  for (auto Part :
       {&BatchVerifier::verifyModules, &BatchVerifier::verifyCharges,
        &BatchVerifier::verifyRuns, &BatchVerifier::verifyCohorts,
        &BatchVerifier::verifyPlaces, &BatchVerifier::verifyNetwork})
    if (Errors.empty())
      (this->*Part)();
  return Errors.take();
}

Error mfdc::verifyBatches(const Design &D) {
  if (Error E = verifyLanes(D))
    return E;
  return BatchVerifier(D).run();
}
