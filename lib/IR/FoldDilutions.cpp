//===- FoldDilutions.cpp - Wells that are dosed from the stocks -----------===//
//
// A premix is a mix of inputs and other premixes. No fluid leaves its well, so
// a well cannot take from a series of them. In `mix(dose[i], diluted_enzyme)`,
// the dose differs from well to well: it becomes a mix of inputs, and stays the
// well's first. The enzyme and its diluent are then added as they were to be.
// If several operands differ, all the fluids of that mix are dosed at once.
//
//===----------------------------------------------------------------------===//

#include "IR/Wells.h"
#include <map>
#include <set>

using namespace llvm;
using namespace mfdc;

/// A longer mix may be meant to let its fluids react.
constexpr Millis LongestDilution = 60 * Second;

namespace {
using Recipe = std::map<OperationId, double>;

class Folder {
public:
  explicit Folder(Assay Given);
  /// Nothing if a mix would be lost that is more than a dilution.
  std::optional<Assay> run();

private:
  void fold(OperationId Top);
  void expand(OperationId Mix, OperationId Except);

  Assay A;
  /// As shares of the inputs; empty unless it is an input or a premix.
  Table<Recipe, Operation> Recipes;
  /// The premixes with which the wells go on to other work, and how many of
  /// those take each fluid.
  std::set<OperationId> Tops;
  std::map<OperationId, std::set<OperationId>> TopsTaking;
  std::set<OperationId> Kept;
  bool HasDeadline = false;
};
} // namespace

Folder::Folder(Assay Given)
    : A(std::move(Given)), Recipes(A.Operations.size()) {
  const Table<unsigned, Operation> Uses = A.uses();
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    const bool IsPremix = Op.Kind == OperationKind::Mix &&
                          none_of(Op.Operands, [&](OperationId Each) {
                            return Recipes[Each].empty();
                          });
    if (Op.isInput())
      Recipes[Id][Id] = 1;
    for (size_t I = 0; I != Op.Operands.size(); ++I) {
      const OperationId Operand = Op.Operands[I];
      if (IsPremix)
        for (auto [Input, Share] : Recipes[Operand])
          Recipes[Id][Input] += Share * Op.shareOf(I);
      else if (!A.Operations[Operand].isInput() && !Recipes[Operand].empty())
        Tops.insert(Operand);
    }
    if (IsPremix && Uses[Id] == 0 && Op.Together != 0)
      Tops.insert(Id);
    // Only the end of a series may be left over without being missed.
    if (!IsPremix ||
        (Uses[Id] == 0 && all_of(Op.Operands, [&](OperationId Each) {
           return A.Operations[Each].isInput();
         })))
      Kept.insert(Id);
  }
  for (OperationId Top : Tops)
    for (OperationId Operand : A.Operations[Top].Operands)
      TopsTaking[Operand].insert(Top);
}

/// Replaces the operands by their inputs, but for one.
void Folder::expand(OperationId Mix, OperationId Except) {
  Operation &Op = A.Operations[Mix];
  Recipe Shares;
  for (size_t I = 0; I != Op.Operands.size(); ++I)
    for (auto [Fluid, Share] : Op.Operands[I] == Except
                                   ? Recipe{{Except, 1}}
                                   : Recipes[Op.Operands[I]])
      Shares[Fluid] += Share * Op.shareOf(I);
  HasDeadline |= Op.Within && !Except.isValid();
  Op.Operands.clear();
  Op.Parts.clear();
  // A mix of one fluid names it twice.
  while (Op.Operands.size() < 2)
    for (auto [Fluid, Share] : Shares) {
      Op.Operands.push_back(Fluid);
      Op.Parts.push_back(Share);
    }
  Kept.insert(Mix);
}

void Folder::fold(OperationId Top) {
  std::set<OperationId> Varying;
  for (OperationId Operand : A.Operations[Top].Operands)
    if (!A.Operations[Operand].isInput() &&
        TopsTaking[Operand].size() != Tops.size())
      Varying.insert(Operand);
  const OperationId First =
      Varying.size() == 1 ? *Varying.begin() : OperationId();
  if (First.isValid())
    expand(First, {});
  expand(Top, First);
}

std::optional<Assay> Folder::run() {
  for (OperationId Top : Tops)
    fold(Top);
  Table<Operation> All = std::exchange(A.Operations, {});
  Table<OperationId, Operation> NewId(All.size());
  for (OperationId Id : All.ids()) {
    Operation &Op = All[Id];
    for (OperationId &Operand : Op.Operands)
      Operand = NewId[Operand];
    if (Kept.count(Id))
      NewId[Id] = A.Operations.add(std::move(Op));
    else if (Op.Within || Op.Time > LongestDilution || Recipes[Id].size() > 2)
      return std::nullopt;
  }
  return Tops.empty() || HasDeadline ? std::nullopt
                                     : std::optional(std::move(A));
}

Expected<Chains> mfdc::foldIntoChains(Assay &A) {
  Expected<Chains> Plain = findChains(A);
  std::optional<Assay> Folded =
      Plain || !A.Outputs.empty() ? std::nullopt : Folder(A).run();
  if (!Folded)
    return Plain;
  consumeError(Plain.takeError());
  Expected<Chains> Found = findChains(*Folded);
  if (Found)
    A = std::move(*Folded);
  return Found;
}
