//===- AttributePrinter.cpp - Names and attributes as text ----------------===//

#include "IR/AttributePrinter.h"

using namespace llvm;
using namespace mfdc;

std::string mfdc::quoteUnlessPlain(StringRef Name) {
  if (!Name.empty() && !isDigit(Name.front()) &&
      all_of(Name, [](char C) { return isAlnum(C) || C == '_'; }))
    return Name.str();
  std::string Text = "\"";
  for (char C : Name)
    Text += C == '"' || C == '\\' ? std::string{'\\', C} : std::string{C};
  return Text + "\"";
}

AttributePrinter::AttributePrinter(const Design &D) : D(D) {
  for (const Module &M : D.Modules)
    Names.insert(M.Name);
  for (const Operation &Op : D.operations())
    Names.insert(Op.Name);
}

std::string AttributePrinter::name(StringRef Name) const {
  auto [Base, Rest] = Name.rsplit('[');
  int Index = 0;
  if (Rest.consume_back("]") && !Rest.getAsInteger(10, Index) &&
      Rest == std::to_string(Index) && !Base.empty() && !Names.contains(Base))
    return quoteUnlessPlain(Base) + "[" + Rest.str() + "]";
  return quoteUnlessPlain(Name);
}

std::string AttributePrinter::name(const NetEnd &End) const {
  ArrayRef<BoxPort> Ports = D.Modules[End.Box].Black.Ports;
  return name(End.Box) +
         (End.Port ? "." + quoteUnlessPlain(Ports[*End.Port].Label) : "");
}

std::string AttributePrinter::name(const Endpoint &End) const {
  const bool HasPort = isFor(kinds::Boxes);
  if (!D.Modules[End.Node].isSwitch() && !HasPort)
    return name(End.Node);
  return name(End.Node) + "." + keyword(End.At.Towards).str() +
         (End.At.hasRow() || HasPort ? "[" + std::to_string(End.At.Row) + "]"
                                     : "");
}

std::string AttributePrinter::name(const ValveRef &V) const {
  return V.Owner.isValid() ? name(V.Owner) + "." + quoteUnlessPlain(V.Name)
                           : name(V.Name);
}

std::string AttributePrinter::name(const Terminal &T) const {
  if (!T.Owner.isValid())
    return name(T.Site);
  return name(T.Owner) + (T.Site.empty() ? "" : "." + quoteUnlessPlain(T.Site));
}
