//===- BatchReader.cpp - Loops, batches and charges -----------------------===//

#include "Frontend/Mfd/BatchReader.h"

using namespace llvm;
using namespace mfdc;

constexpr int64_t MaxSpan = 10000;

template <typename T> static Id<T> idOf(const Expr *Name, SymbolTable &Names) {
  std::optional<unsigned> Number = Name ? Names.lookUpOne(*Name) : std::nullopt;
  return Number ? Id<T>(*Number) : Id<T>();
}

ArrayRef<StringRef> BatchReader::words() {
  static const StringRef Words[] = {"loop", "batch", "charge"};
  return Words;
}

BatchId BatchReader::lookUp(const Expr &Name) {
  return idOf<Batch>(&Name, Batches);
}

void BatchReader::read(const Statement &S) {
  if (S.Lists[0].size() != 1 || !S.Lists[0][0].Operands.empty())
    return Errors.add(S.Loc, quote(S.Word) + " takes one name, with no index");
  AttributeReader Attributes(S, Errors);
  if (S.Word == "loop")
    readLoop(S, Attributes);
  else if (S.Word == "batch")
    readBatch(S, Attributes);
  else
    readCharge(S, Attributes);
}

void BatchReader::readLoop(const Statement &S, AttributeReader &Attributes) {
  Loop L;
  L.Loc = S.Loc;
  if (const Expr *E = Attributes.required("length"))
    L.Size = Eval.length(*E).value_or(0);
  if (const Expr *E = Attributes.required("side"))
    L.On = Eval.choice(*E, {"top", "bottom"}) == 0U ? Side::Top : Side::Bottom;
  if (const Expr *E = Attributes.required("span"))
    L.Span = std::clamp<int64_t>(Eval.integer(*E).value_or(0), 0, MaxSpan);
  L.HasBypass = Eval.flag(Attributes.optional("bypass")).value_or(false);
  for (std::string &Name : Loops.declare(S.Lists[0][0]))
    A.Loops[A.Loops.add(L)].Name = std::move(Name);
}

void BatchReader::readBatch(const Statement &S, AttributeReader &Attributes) {
  Batch B;
  B.Loc = S.Loc;
  if (const Expr *Runs = Attributes.optional("runs"))
    Eval.forEachItem(*Runs, [&](const Expr &Name, const Unit *) {
      B.Runs.push_back(Protocol.lookUp(Name));
    });
  B.Outlet = idOf<Module>(Attributes.optional("outlet"), Modules);
  B.IsRinse = Eval.flag(Attributes.optional("rinse")).value_or(false);
  for (std::string &Name : Batches.declare(S.Lists[0][0]))
    A.Batches[A.Batches.add(B)].Name = std::move(Name);
}

void BatchReader::readCharge(const Statement &S, AttributeReader &Attributes) {
  Charge C;
  C.Loc = S.Loc;
  C.Port = idOf<Module>(Attributes.optional("port"), Modules);
  C.From = idOf<Batch>(Attributes.optional("from"), Batches);
  if (const Expr *E = Attributes.optional("parts")) {
    C.Parts = Eval.quantity(*E, Dimension::None).value_or(1);
    if (C.Parts <= 0)
      Errors.add(E->Loc, "a share must be above 0");
  }
  C.InRing = Eval.flag(Attributes.optional("ring")).value_or(false);
  if (const Expr *List = Attributes.optional("loops"))
    Eval.forEachItem(*List, [&](const Expr &Name, const Unit *) {
      C.Loops.push_back(idOf<Loop>(&Name, Loops));
    });
  if (BatchId Of = lookUp(S.Lists[0][0]); Of.isValid())
    A.Batches[Of].Charges.push_back(std::move(C));
}
