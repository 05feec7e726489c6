//===- LayoutReader.h - Statements that passes write ------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_LAYOUTREADER_H
#define MFDC_FRONTEND_MFD_LAYOUTREADER_H

#include "Frontend/Mfd/AttributeReader.h"
#include "Frontend/Mfd/BatchReader.h"

namespace mfdc {

/// Reads what passes write: channels, tasks, valves, control nets, steps and
/// the like.
class LayoutReader {
public:
  /// Protocol is null for a chip.
  LayoutReader(Design &D, SymbolTable &Modules, ProtocolReader *Protocol,
               Evaluator &Eval, ErrorLog &Errors)
      : D(D), Modules(Modules), Protocol(Protocol), Eval(Eval), Errors(Errors),
        Channels("channel", Eval, Errors),
        Controls("control inlet", Eval, Errors), Tasks("task", Eval, Errors) {
    if (Protocol)
      Batches.emplace(D, Modules, *Protocol, Eval, Errors);
  }

  static SmallVector<StringRef> words();
  /// S.Word must be one of words().
  void read(const Statement &S);
  SymbolTable &channels() { return Channels; }

private:
  struct Form {
    StringRef Word;
    bool HasName;
    void (LayoutReader::*Read)(const Statement &, AttributeReader &);
  };
  static ArrayRef<Form> forms();

  void readChannel(const Statement &S, AttributeReader &Attributes);
  void readTask(const Statement &S, AttributeReader &Attributes);
  void readPlaced(const Statement &S, AttributeReader &Attributes);
  void readValve(const Statement &S, AttributeReader &Attributes);
  void readControl(const Statement &S, AttributeReader &Attributes);
  void readCongestion(const Statement &S, AttributeReader &Attributes);
  void readDie(const Statement &S, AttributeReader &Attributes);
  void readStep(const Statement &S, AttributeReader &Attributes);

  ModuleId module(const Expr &E);
  Endpoint endpoint(const Expr *E);
  Terminal terminal(const Expr &E);
  std::vector<ControlId> controls(const Expr *List);
  /// Reads each item of List, which may be absent.
  template <typename Reader> auto list(const Expr *List, Reader Read) {
    std::vector<decltype(Read(*List))> Items;
    if (List)
      Eval.forEachItem(*List, [&](const Expr &Item, const Unit *) {
        Items.push_back(Read(Item));
      });
    return Items;
  }

  Design &D;
  SymbolTable &Modules;
  ProtocolReader *Protocol;
  Evaluator &Eval;
  ErrorLog &Errors;
  SymbolTable Channels, Controls, Tasks;
  std::optional<BatchReader> Batches;
};

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_LAYOUTREADER_H
