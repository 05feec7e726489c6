//===- SymbolTable.h - Plain and indexed names ------------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_SYMBOLTABLE_H
#define MFDC_FRONTEND_MFD_SYMBOLTABLE_H

#include "Frontend/Mfd/Evaluator.h"
#include "llvm/ADT/StringMap.h"

namespace mfdc {

/// Numbers the names of one kind of thing in the order of their declaration.
class SymbolTable {
public:
  /// What is "name", "channel" or the like, for diagnostics.
  SymbolTable(StringRef What, Evaluator &Eval, ErrorLog &Errors)
      : What(What), Eval(Eval), Errors(Errors) {}

  /// Returns the names that are new, which get the next numbers.
  std::vector<std::string> declare(const Expr &Name);
  unsigned size() const { return Count; }
  void allow(unsigned Names) { Most = Names; }
  bool has(StringRef Name) const { return Symbols.count(Name); }

  /// That of one thing, if the name is declared and no array's.
  std::optional<unsigned> numberOf(StringRef Name) const {
    auto It = Symbols.find(Name);
    return It == Symbols.end() || It->second.IsArray
               ? std::nullopt
               : std::optional(It->second.Numbers.front());
  }

  /// The numbers of all that Name stands for.
  std::vector<unsigned> lookUp(const Expr &Name);
  /// Fails unless Name stands for exactly one thing.
  std::optional<unsigned> lookUpOne(const Expr &Name);
  /// lookUpOne() as an id, which is invalid after an error.
  template <typename T> Id<T> idOf(const Expr &Name) {
    std::optional<unsigned> Number = lookUpOne(Name);
    return Number ? Id<T>(*Number) : Id<T>();
  }

private:
  struct Symbol {
    SMLoc Loc;
    bool IsArray = false;
    /// The symbol's declaration had an error, so its uses get no further ones.
    bool IsBroken = false;
    std::vector<unsigned> Numbers;
  };
  void reportUnknown(const Expr &Name, StringRef Spelling);

  StringRef What;
  Evaluator &Eval;
  ErrorLog &Errors;
  llvm::StringMap<Symbol> Symbols;
  unsigned Count = 0, Most = 20000;
};

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_SYMBOLTABLE_H
