//===- SymbolTable.cpp - Plain and indexed names --------------------------===//

#include "Frontend/Mfd/SymbolTable.h"

using namespace llvm;
using namespace mfdc;

std::vector<std::string> SymbolTable::declare(const Expr &Name) {
  auto Redeclared = [&](StringRef Spelling, const Symbol &Old) {
    Errors.add(Name.Loc, quote(Spelling) + " is already declared",
               {{Old.Loc, "it is first declared here"}});
  };
  std::optional<std::vector<std::string>> Spellings = Eval.spell(Name);
  if (Spellings && Count + Spellings->size() > Most) {
    Errors.add(Name.Loc,
               "a file may declare at most " + Twine(Most) + " names");
    Spellings.reset();
  }
  Symbol *Array = nullptr;
  if (!Name.Operands.empty()) {
    Array = &Symbols.try_emplace(Name.Text, Symbol{Name.Loc, true, false, {}})
                 .first->second;
    Array->IsBroken |= !Spellings;
    if (!Array->IsArray) {
      Redeclared(Name.Text, *Array);
      return {};
    }
  }
  std::vector<std::string> Fresh;
  for (std::string &Spelling : Spellings.value_or(Fresh)) {
    auto [It, IsNew] =
        Symbols.try_emplace(Spelling, Symbol{Name.Loc, false, false, {Count}});
    if (!IsNew) {
      Redeclared(Spelling, It->second);
      continue;
    }
    if (Array)
      Array->Numbers.push_back(Count);
    ++Count;
    Fresh.push_back(std::move(Spelling));
  }
  return Fresh;
}

void SymbolTable::reportUnknown(const Expr &Name, StringRef Spelling) {
  auto Base = Symbols.find(Name.Text);
  if (Base != Symbols.end()) {
    if (!Base->second.IsBroken)
      Errors.add(Name.Loc, "there is no " + quote(Spelling),
                 {{Base->second.Loc, quote(Name.Text) + " is declared here"}});
    return;
  }
  SmallVector<StringRef> Names;
  for (const auto &Entry : Symbols)
    if (!Entry.getKey().endswith("]"))
      Names.push_back(Entry.getKey());
  llvm::sort(Names);
  Errors.add(Name.Loc, "unknown " + What + " " + quote(Name.Text) +
                           didYouMean(Name.Text, Names));
}

std::vector<unsigned> SymbolTable::lookUp(const Expr &Name) {
  std::vector<unsigned> Numbers;
  for (const std::string &Spelling :
       Eval.spell(Name).value_or(std::vector<std::string>())) {
    auto It = Symbols.find(Spelling);
    if (It == Symbols.end()) {
      reportUnknown(Name, Spelling);
      return {};
    }
    if (Eval.spend(static_cast<int64_t>(It->second.Numbers.size()), Name.Loc))
      append_range(Numbers, It->second.Numbers);
  }
  return Numbers;
}

std::optional<unsigned> SymbolTable::lookUpOne(const Expr &Name) {
  std::vector<unsigned> Numbers = lookUp(Name);
  if (Numbers.size() == 1)
    return Numbers.front();
  if (!Numbers.empty() || Errors.empty())
    Errors.add(Name.Loc, "expected a single " + What +
                             ", but this stands for " + Twine(Numbers.size()));
  return std::nullopt;
}
