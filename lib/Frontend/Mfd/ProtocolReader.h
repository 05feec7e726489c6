//===- ProtocolReader.h - The statements of an assay ------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_PROTOCOLREADER_H
#define MFDC_FRONTEND_MFD_PROTOCOLREADER_H

#include "Frontend/ChooseMetering.h"
#include "Frontend/Mfd/Catalogue.h"
#include "Frontend/Mfd/FieldReader.h"
#include "IR/Rounds.h"
#include <set>

namespace mfdc {

/// Reads inputs, budgets, operations and outputs.
class ProtocolReader : Evaluator::Structure {
public:
  ProtocolReader(Scope &In, Catalogue &Known, Diagnostics &Diags)
      : D(In.D), A(D.assay()), Errors(In.Errors), Known(Known),
        Diags(Diags), Main{In, {"fluid", In.Eval, Errors}} {
    In.Fluid = [this](const Expr &Name) { return lookUp(Name); };
  }

  /// Reads the protocol from Body, and declares the ports that it names.
  void read(ArrayRef<Statement> Body);
  /// Once all else is read: binds operations to their devices, chooses the
  /// metering, and warns of unused fluids.
  void finish(const FrontendOptions &Options);

private:
  /// What has become of a fluid so far.
  struct Fate {
    bool IsUsed = false;
    SMLoc Discarded;
    /// The round of a `together for` that makes it.
    Evaluator::Round MadeIn = {};
  };
  /// A name's meaning, which is invalid if its statement had an error.
  struct Meaning {
    std::string Name;
    OperationId Fluid;
    /// The `if` whose ways have left it unsettled, and why it cannot be used if
    /// it cannot. Otherwise it is a fluid, but no longer a reading.
    SMLoc Joined = {};
    StringRef Fault = {};
  };

  /// The assay's own body, or that of a procedure during one call.
  struct Frame {
    Scope &In;
    SymbolTable Names;
    std::vector<Meaning> Meanings = {};
    /// Sets the results of one call apart, as in "dna.bound".
    std::string Prefix = {};
    /// The outermost call, and the call that answers for a procedure of the
    /// library, whose text the user has not written.
    SMLoc Outermost = {}, Blamed = {};
    /// The round of a `together for` in which it was called.
    Evaluator::Round CalledIn = {};
  };
  /// What a call gives. A series is named with an index.
  struct Results {
    std::vector<OperationId> Fluids;
    bool IsSeries = false;
  };

  Evaluator &eval() const { return Now->In.Eval; }
  Evaluator::Round round() const {
    return Now->CalledIn.Loop != 0 ? Now->CalledIn : eval().round();
  }
  /// Invalid after an error.
  OperationId fluidOf(const Meaning &M, SMLoc Use);
  /// The fluid of that name; invalid after an error.
  OperationId lookUp(const Expr &Name);
  void readInput(const Statement &S);
  void readUse(const Statement &S);
  void readHandling(const Statement &S);
  void readLet(const Statement &S);
  void readOutput(const Statement &S);
  void readDiscard(const Statement &S);
  OperationId readOperand(const Expr &Fluid);

  OperationId readCall(const Expr &Call);
  OperationId readNestedCall(const Expr &Call);
  void readSchedule(OperationId Id, const Statement &S);

  /// Gives one fluid a name, and returns its spelling.
  std::string bind(const Expr &Name, OperationId Fluid);
  void consume(OperationId Fluid, SMLoc Loc);
  void markTogether();
  void nameTheNameless();
  void declarePorts();
  void warnOfUnused();

  // In Rounds.cpp.
  void readHold(const Statement &S);
  void loop(const Statement &S, int64_t First, int64_t Last,
            function_ref<void(int64_t)> Unroll) override;
  void branch(const Statement &S, function_ref<void(bool)> Unroll) override;
  std::optional<Condition> readCondition(const Statement &S);
  /// What a name means after both ways of an `if`.
  Meaning joinWays(Meaning First, const Meaning &Second, SectionId FirstWay,
                   SectionId SecondWay);

  // In Mixes.cpp.
  void readMix(const Expr &Call, Operation &Mix);
  std::optional<double> readAmount(const Expr &Share, Dimension &Measures);
  std::vector<double> readShares(ArrayRef<Expr> Arguments);
  std::optional<double> readDose(const Expr &Dose, OperationId Fluid,
                                 std::set<OperationId> &Dosed);
  std::vector<double> readDoses(ArrayRef<Expr> Arguments,
                                ArrayRef<OperationId> Fluids);

  // In Procedures.cpp.
  const Definition *procedureOf(const Expr &Call);
  /// Let has the call's parameters and deadline. That of a nested call names
  /// nothing.
  Results call(const Definition &Procedure, const Expr &Call,
               const Statement &Let);
  Results expand(const Definition &Procedure, ArrayRef<OperationId> Given,
                 SMLoc Loc);
  void letResults(const Definition &Procedure, const Statement &Let);

  Design &D;
  Assay &A;
  ErrorLog &Errors;
  Catalogue &Known;
  Diagnostics &Diags;
  Frame Main, *Now = &Main;
  /// The names that procedures have given to their steps.
  std::vector<Meaning> InnerMeanings;
  Table<Fate, Operation> Fates;
  std::vector<std::pair<OperationId, Module>> Ports;
  std::vector<std::pair<OperationId, Expr>> Bindings;
  /// What `timing` says, if it is given.
  std::optional<bool> KeepsTimes;
  /// The section that is being read, and that of each outlet in Ports.
  SectionId Current;
  std::map<size_t, SectionId> SectionOfPort;
  std::vector<UnrolledLoop> Loops;
  SMLoc HoldLoc;
  /// Only a plate, and rounds that may be written once, may be many.
  bool HasRounds = false;
  StatedHandling Stated;
};

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_PROTOCOLREADER_H
