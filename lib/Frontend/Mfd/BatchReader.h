//===- BatchReader.h - Loops, batches and charges ---------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_BATCHREADER_H
#define MFDC_FRONTEND_MFD_BATCHREADER_H

#include "Frontend/Mfd/ProtocolReader.h"

namespace mfdc {

/// Reads what the passes of metering by geometry write.
class BatchReader {
public:
  BatchReader(Design &D, SymbolTable &Modules, ProtocolReader &Protocol,
              Evaluator &Eval, ErrorLog &Errors)
      : A(D.assay()), Modules(Modules), Protocol(Protocol), Eval(Eval),
        Errors(Errors), Loops("loop", Eval, Errors),
        Batches("batch", Eval, Errors) {}

  static ArrayRef<StringRef> words();
  /// S.Word must be one of words().
  void read(const Statement &S);
  /// Invalid after an error.
  BatchId lookUp(const Expr &Name);

private:
  void readLoop(const Statement &S, AttributeReader &Attributes);
  void readBatch(const Statement &S, AttributeReader &Attributes);
  void readCharge(const Statement &S, AttributeReader &Attributes);

  Assay &A;
  SymbolTable &Modules;
  ProtocolReader &Protocol;
  Evaluator &Eval;
  ErrorLog &Errors;
  SymbolTable Loops, Batches;
};

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_BATCHREADER_H
