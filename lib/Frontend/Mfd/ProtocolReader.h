//===- ProtocolReader.h - The statements of an assay ------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_PROTOCOLREADER_H
#define MFDC_FRONTEND_MFD_PROTOCOLREADER_H

#include "Frontend/ChooseMetering.h"
#include "Frontend/Mfd/FieldReader.h"

namespace mfdc {

/// Reads inputs, budgets, operations and outputs.
class ProtocolReader {
public:
  explicit ProtocolReader(Scope &In)
      : In(In), D(In.D), A(D.assay()), Eval(In.Eval), Errors(In.Errors),
        Names("fluid", Eval, Errors) {
    In.Fluid = [this](const Expr &Name) { return lookUp(Name); };
  }

  /// Reads the protocol from Body, and declares the ports that it names.
  void read(ArrayRef<Statement> Body);
  /// Once all else is read: binds operations to their devices, chooses the
  /// metering, and warns of unused fluids.
  void finish(const FrontendOptions &Options, Diagnostics &Diags);

private:
  /// What has become of a fluid so far.
  struct Fate {
    bool IsUsed = false;
    SMLoc Discarded;
  };
  /// A name's meaning, which is invalid if its statement had an error.
  struct Meaning {
    std::string Name;
    OperationId Fluid;
  };

  /// Invalid after an error.
  OperationId lookUp(const Expr &Name);
  void readInput(const Statement &S);
  void readUse(const Statement &S);
  void readHandling(const Statement &S);
  void readLet(const Statement &S);
  void readOutput(const Statement &S);
  void readDiscard(const Statement &S);
  OperationId readOperand(const Expr &Fluid);
  std::optional<double> readAmount(const Expr &Share, Dimension &Measures);
  void readShares(const Expr &Call, Operation &Mix);
  OperationId readCall(const Expr &Call);
  void readSchedule(OperationId Id, const Statement &S);

  void consume(OperationId Fluid, SMLoc Loc);
  void nameTheNameless();
  void declarePorts();

  Scope &In;
  Design &D;
  Assay &A;
  Evaluator &Eval;
  ErrorLog &Errors;
  SymbolTable Names;
  std::vector<Meaning> Meanings;
  Table<Fate, Operation> Fates;
  std::vector<std::pair<OperationId, Module>> Ports;
  std::vector<std::pair<OperationId, Expr>> Bindings;
  /// What `timing` says, if it is given.
  std::optional<bool> KeepsTimes;
  StatedHandling Stated;
};

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_PROTOCOLREADER_H
