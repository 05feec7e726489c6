//===- ProtocolReader.h - The statements of an assay ------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_PROTOCOLREADER_H
#define MFDC_FRONTEND_MFD_PROTOCOLREADER_H

#include "Frontend/ChooseMetering.h"
#include "Frontend/Mfd/AttributeReader.h"
#include "Frontend/Mfd/SymbolTable.h"
#include "IR/Design.h"

namespace mfdc {

/// Reads inputs, budgets, operations and outputs.
class ProtocolReader {
public:
  ProtocolReader(Design &D, Evaluator &Eval, ErrorLog &Errors)
      : D(D), A(D.assay()), Eval(Eval), Errors(Errors),
        Names("fluid", Eval, Errors) {}

  static ArrayRef<StringRef> words();
  /// Reads the protocol from Body, and declares the ports that it names.
  void read(ArrayRef<Statement> Body, SymbolTable &Modules);
  /// Binds operations to the devices that they name, once those are declared.
  void bindDevices(SymbolTable &Modules);
  void warnOfUnused(Diagnostics &Diags) const;
  const StatedHandling &handling() const { return Stated; }
  /// Invalid after an error.
  OperationId lookUp(const Expr &Name);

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
  void readSchedule(OperationId Id, AttributeReader &Attributes);

  void consume(OperationId Fluid, SMLoc Loc);
  void nameTheNameless();
  void declarePorts(SymbolTable &Modules);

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
