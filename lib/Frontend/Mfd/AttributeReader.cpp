//===- AttributeReader.cpp - A statement's attributes ---------------------===//

#include "Frontend/Mfd/AttributeReader.h"

using namespace llvm;
using namespace mfdc;

AttributeReader::AttributeReader(const Statement &S,
                                 ArrayRef<StatementInfo> Among,
                                 ErrorLog &Errors)
    : S(S), Known(findStatement(Among, S.word())->Attributes), Errors(Errors) {}

const Expr *AttributeReader::given(StringRef Name) const {
  auto Found =
      find_if(S.Attributes, [&](const Attribute &A) { return A.Name == Name; });
  return Found == S.Attributes.end() ? nullptr : &Found->Value;
}

const Expr *AttributeReader::get(StringRef Name) {
  const auto *Info =
      find_if(Known, [&](const AttributeInfo &A) { return A.Name == Name; });
  assert(Info != Known.end() && "the statement's table lacks this attribute");
  Asked.push_back(Name);
  const Expr *Found = given(Name);
  if (!Found && Info->IsRequired)
    Errors.add(S.Loc, quote(S.Word) + " needs " + quote(Name));
  for (const Attribute &A : S.Attributes)
    if (A.Name == Name && &A.Value != Found)
      Errors.add(A.Loc, quote(Name) + " is given twice");
  return Found;
}

AttributeReader::~AttributeReader() {
  for (const Attribute &A : S.Attributes)
    if (!is_contained(Asked, A.Name))
      Errors.add(A.Loc, (S.Word.empty() ? "a connection" : quote(S.Word)) +
                            " has no attribute " + quote(A.Name) +
                            didYouMean(A.Name, Asked));
}
