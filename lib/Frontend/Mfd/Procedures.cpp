//===- Procedures.cpp - Calls of named procedures -------------------------===//
//
// A call expands its procedure in place. The call's fluids are the procedure's
// inputs, in order; the attributes of its `let` override the parameters; and
// what the procedure outputs is its result.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Mfd/ProtocolReader.h"
#include "Frontend/Mfd/StatementReader.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace mfdc;

const Definition *ProtocolReader::procedureOf(const Expr &Call) {
  return Call.Kind == Expr::Form::Call &&
                 !parseKeyword<OperationKind>(Call.Text)
             ? Known.findProcedure(Call.Text)
             : nullptr;
}

/// Reads the procedure's body in the frame in hand.
ProtocolReader::Results ProtocolReader::expand(const Definition &Procedure,
                                               ArrayRef<OperationId> Given,
                                               SMLoc Loc) {
  std::vector<Meaning> &Meanings = Now->Meanings;
  eval().readProtocol();
  eval().unroll(Procedure.Body, [&](const Statement &S) {
    if (S.Word != "input" || !hasItsNames(S, Errors))
      return;
    FieldReader None(Now->In, S);
    for (const Expr &List : S.Lists[0])
      for (const std::string &Name : Now->Names.declare(List))
        Meanings.push_back({Name, Meanings.size() < Given.size()
                                      ? Given[Meanings.size()]
                                      : OperationId()});
  });
  if (Meanings.size() != Given.size()) {
    Errors.add(
        Loc,
        quote(Procedure.Name) + " takes " + Twine(Meanings.size()) +
            (Meanings.size() == 1 ? " fluid" : " fluids") + ", not " +
            Twine(Given.size()),
        {{Procedure.Loc, "it takes " + join(map_range(Meanings,
                                                      [](const Meaning &M) {
                                                        return quote(M.Name);
                                                      }),
                                            ", ")}});
    return {};
  }

  Results Gives;
  const SectionId Around = Current;
  eval().readProtocol(this);
  eval().unroll(Procedure.Body, [&](const Statement &S) {
    if (S.Kind == Statement::Form::Let)
      return readLet(S);
    if (S.Word == "discard")
      return readDiscard(S);
    if (S.Word != "output") {
      if (S.Word != "input")
        Errors.add(S.Loc, "a procedure has only 'input', 'param', 'for', 'if', "
                          "'let', 'discard' and 'output'");
      return;
    }
    FieldReader None(Now->In, S);
    for (const Expr &List : S.Lists[0])
      for (unsigned Number : Now->Names.lookUp(List)) {
        if (Current != Around)
          Errors.add(List.Loc, "a procedure gives its results after its rounds "
                               "and its 'if's, and not in them");
        Gives.Fluids.push_back(fluidOf(Meanings[Number], List.Loc));
        Gives.IsSeries =
            Gives.Fluids.size() > 1 || Meanings[Number].Name != List.Text;
      }
  });
  if (Gives.Fluids.empty() && Errors.empty())
    Errors.add(Procedure.Loc, quote(Procedure.Name) + " has no 'output'");
  for (const Meaning &M : Meanings)
    InnerMeanings.push_back({Now->Prefix + M.Name, M.Fluid});
  return Gives;
}

ProtocolReader::Results ProtocolReader::call(const Definition &Procedure,
                                             const Expr &Call,
                                             const Statement &Let) {
  if (Call.Operands.size() == 2)
    Errors.add(Call.Operands[1].Loc, "a procedure has no 'for'; its times are "
                                     "parameters, as in '(time = 5 s)'");
  std::vector<OperationId> Given;
  for (const Expr &Argument : Call.Operands[0].Operands) {
    std::vector<unsigned> Series;
    if (Argument.Kind != Expr::Form::Name)
      Given.push_back(readOperand(Argument));
    else if ((Series = Now->Names.lookUp(Argument)).empty())
      Given.emplace_back();
    for (unsigned Number : Series)
      Given.push_back(fluidOf(Now->Meanings[Number], Argument.Loc));
  }

  std::string Owner = Procedure.Name;
  if (!Let.Lists.empty()) {
    const Expr &Name = Let.Lists[0][0];
    auto Spellings = eval().spell(Name);
    Owner =
        Spellings && Spellings->size() == 1 ? Spellings->front() : Name.Text;
  }
  std::optional<Millis> Within;
  for (const Attribute &Item : Let.Attributes)
    if (Item.Name == "within")
      Within = eval().moment(Item.Value);
  const size_t FirstStep = A.Operations.size();
  Evaluator Eval(Errors, Known.work());
  Eval.give(eval().argumentsOf(Let, {"within"}), Procedure.Name,
            Procedure.Body);
  Scope In{D, Now->In.Kind, Eval, Errors};
  Frame Inner{In,
              {"fluid", Eval, Errors},
              {},
              Now->Prefix + Owner + ".",
              Now == &Main ? Call.Loc : Now->Outermost,
              Known.isShipped(Procedure) ? Call.Loc : SMLoc(),
              round()};
  const SaveAndRestore<Frame *> Entered(Now, &Inner);
  Results Gives;
  const size_t Earlier = Errors.size();
  Errors.add(Known.within(Procedure, Call.Loc, [&] {
    Gives = expand(Procedure, Given, Call.Loc);
    return Error::success();
  }));
  if (Inner.Blamed.isValid())
    Errors.noteFrom(Earlier,
                    {Call.Loc, "in this call of " + quote(Procedure.Name)});
  // The call's deadline is that of its first step.
  if (Within && FirstStep != A.Operations.size())
    A.Operations[OperationId(FirstStep)].Within = Within;
  return Gives;
}

void ProtocolReader::letResults(const Definition &Procedure,
                                const Statement &Let) {
  const Expr &Name = Let.Lists[0][0];
  const size_t Before = A.Operations.size();
  const Results Gives = call(Procedure, Let.Lists[0][1], Let);
  auto Rename = [&](OperationId Fluid, const std::string &Spelling) {
    if (Fluid.isValid() && Fluid.index() >= Before)
      A.Operations[Fluid].Name = Now->Prefix + Spelling;
  };
  if (Gives.Fluids.size() <= 1 && Name.Operands.size() < 2 &&
      !(Gives.IsSeries && Name.Operands.empty())) {
    const OperationId Fluid =
        Gives.Fluids.empty() ? OperationId() : Gives.Fluids.front();
    return Rename(Fluid, bind(Name, Fluid));
  }

  Expr Range = Name;
  if (Range.Operands.empty())
    for (size_t End : {size_t(1), Gives.Fluids.size()})
      Range.Operands.push_back(
          {Expr::Form::Number, Name.Loc, std::to_string(End), {}});
  const std::vector<std::string> Fresh = Now->Names.declare(Range);
  if (Fresh.size() != Gives.Fluids.size() && Errors.empty())
    Errors.add(Name.Loc, quote(Procedure.Name) + " gives " +
                             Twine(Gives.Fluids.size()) +
                             " fluids, but this names " + Twine(Fresh.size()));
  for (size_t I = 0; I != Fresh.size(); ++I) {
    Now->Meanings.push_back(
        {Fresh[I], I < Gives.Fluids.size() ? Gives.Fluids[I] : OperationId()});
    Rename(Now->Meanings.back().Fluid, Fresh[I]);
  }
}
