//===- VerifyBatches.cpp - Well-formedness of batches ---------------------===//
//
// Only their structure is verified. Whether the loops have the right sizes and
// still hold their fluids is for the simulation of the drawn chip to say.
//
//===----------------------------------------------------------------------===//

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
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    if (M.isJunction() || (M.isDevice() && Id != D.ring()))
      Errors.add(M.Loc, M.describe() + " needs timed metering; metering by "
                                       "geometry has one mixer and its loops");
    else if (M.HasSieve || M.HasTrap || M.PumpOn || M.PumpValves != 3)
      Errors.add(M.Loc, "a ring with loops takes only a size, a pump and a "
                        "position");
    else if (M.isMixer() && stageOf(D) < Stage::Planarized)
      Errors.add(M.Loc, M.describe() + " comes before the batches are in "
                                       "order; delete it and its loops");
  }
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
      if (Op.isInput() || !IsReady || !Done.insert(Id).second)
        Errors.add(B.Loc, "batch " + quote(B.Name) + " cannot run " +
                              quote(Op.Name) +
                              ": an operation runs once, after its operands");
    }
  }
  for (OperationId Id : A.Operations.ids())
    if (const Operation &Op = A.Operations[Id];
        Errors.empty() && !Op.isInput() && !Done.count(Id))
      Errors.add(Op.Loc, "no batch runs " + Op.describe() +
                             "; delete the batches and all that follows them "
                             "to have them planned");
  for (const Output &Out : A.Outputs)
    if (const Module &M = D.Modules[Out.Outlet]; !Served.count(Out.Outlet))
      Errors.add(M.Loc, "no batch goes to output " + quote(M.Name));
}

void BatchVerifier::verifyPlaces() {
  if (stageOf(D) < Stage::Extracted)
    return;
  for (const Batch &B : A.Batches) {
    std::string What = "batch " + quote(B.Name);
    auto InRing = count_if(B.Charges, [](const Charge &C) { return C.InRing; });
    bool Fills =
        any_of(B.Charges, [](const Charge &C) { return !C.isStored(); });
    if (InRing > 1 || (InRing == 0 && (B.mixes() || Fills)))
      Errors.add(B.Loc, What + " needs one charge in the ring");
    else if (InRing == 1 && B.ringCharge()->isStored() &&
             (Fills || B.isDelivery()))
      Errors.add(B.Loc, What + " flushes the ring, so it cannot keep a stored "
                               "charge there");
    std::vector<LoopId> Loops = B.loops();
    if (std::set(Loops.begin(), Loops.end()).size() != Loops.size())
      Errors.add(B.Loc, What + " has a loop twice");
    for (const Charge &C : B.Charges)
      if (D.ring().isValid() && !C.InRing && C.Loops.empty())
        Errors.add(C.Loc, "a charge needs the ring or a loop");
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
        &BatchVerifier::verifyRuns, &BatchVerifier::verifyPlaces,
        &BatchVerifier::verifyNetwork})
    if (Errors.empty())
      (this->*Part)();
  return Errors.take();
}

Error mfdc::verifyBatches(const Design &D) { return BatchVerifier(D).run(); }
