//===- Evaluator.h - Expressions, parameters and loops ----------*- C++ -*-===//
//
// A value that cannot be had is reported to the error list and comes back as
// nothing, so that a reader carries on and finds further errors.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_FRONTEND_MFD_EVALUATOR_H
#define MFDC_FRONTEND_MFD_EVALUATOR_H

#include "Frontend/Mfd/Syntax.h"
#include "IR/Assay.h"
#include "Support/Diagnostics.h"
#include "Support/Geometry.h"
#include "Support/Number.h"
#include <map>

namespace mfdc {

/// A value for a parameter of a part, a circuit or a chip.
struct Argument {
  std::string Name;
  SMLoc Loc;
  Number Value;
  /// With no dimension, Value is in micrometres if the parameter is a length.
  std::optional<Dimension> Measures;
};

class Catalogue;

class Evaluator {
public:
  struct Quantity {
    Number Value;
    Dimension Measures;
    /// The unit that it was written in, if it has one.
    const Unit *Written = nullptr;
  };
  /// What a parameter holds: a quantity, a list, or a table as a list of lists.
  struct Value {
    std::optional<Quantity> One;
    std::vector<Value> Items = {};
  };
  /// Which round of a `together for` is being unrolled. Nested ones count as
  /// one.
  struct Round {
    /// Loop tells such loops apart, and is 0 outside them.
    unsigned Loop = 0, Number = 0;
  };

  /// What a protocol's reader does with each loop, and each `if` on a reading.
  /// It calls Unroll for each round or way.
  struct Structure {
    virtual ~Structure() = default;
    virtual void loop(const Statement &S, int64_t First, int64_t Last,
                      function_ref<void(int64_t)> Unroll) = 0;
    virtual void branch(const Statement &S,
                        function_ref<void(bool Holds)> Unroll) = 0;
  };

  /// All evaluators of one design share SpentByAll.
  Evaluator(ErrorLog &Errors, int64_t &SpentByAll)
      : Errors(Errors), SpentByAll(SpentByAll) {}

  /// Makes each "name=value" override the `param` of that name in Body.
  void define(ArrayRef<std::string> Defines, ArrayRef<Statement> Body,
              Diagnostics &Diags);
  /// Unrolls Body, and visits each statement but `param`, `for` and `if`.
  void unroll(ArrayRef<Statement> Body,
              function_ref<void(const Statement &)> Visit);

  /// Overrides the parameters of a definition. Fails for one that Body lacks.
  void give(ArrayRef<Argument> Values, StringRef Owner,
            ArrayRef<Statement> Body);
  /// The attributes of S, but for those in Except.
  std::vector<Argument> argumentsOf(const Statement &S,
                                    ArrayRef<StringRef> Except = {});
  /// What define() was given.
  std::vector<Argument> definedValues();
  /// Binds the value of a `let` until the end of its block.
  void let(const Statement &S);
  /// Lets `csv` find files, beside the design's own.
  void readSheetsFrom(Catalogue &Known) { Sheets = &Known; }
  Round round() const { return Now; }
  /// Allows `every`, and `if` on a reading. With nothing to follow them, both
  /// ways of such an `if` are unrolled.
  void readProtocol(Structure *Following = nullptr) {
    IsProtocol = true;
    Follower = Following;
  }
  /// What follows the `every` of a loop.
  std::optional<Millis> periodOf(const Statement &Loop);
  /// Unrolls a program as a protocol, within a design that is none.
  void unrollProgram(ArrayRef<Statement> Body, Structure &Following,
                     function_ref<void(const Statement &)> Visit);
  /// Whether E is a name, or a member of one, that no parameter has.
  bool namesNoValue(const Expr &E) const;
  /// Lets a plain 0 stand for a length.
  void allowBareZero() { AllowsBareZero = true; }

  std::optional<Quantity> evaluate(const Expr &E);
  /// In the dimension's base unit.
  std::optional<double> quantity(const Expr &E, Dimension Wanted,
                                 const Unit *Outer = nullptr);
  std::optional<int64_t> integer(const Expr &E);
  std::optional<Length> length(const Expr &E, const Unit *Outer = nullptr);
  std::optional<Concentration> concentration(const Expr &E);
  /// In thousandths of a degree Celsius.
  std::optional<int64_t> temperature(const Expr &E);
  /// A time above zero.
  std::optional<Millis> duration(const Expr &E);
  /// A time above zero, with its fraction of a millisecond.
  std::optional<Interval> interval(const Expr &E);
  /// A time that may be zero.
  std::optional<Millis> moment(const Expr &E);
  std::optional<Point> point(const Expr &E, const Unit *Outer = nullptr);
  Polyline points(const Expr &E, const Unit *Outer = nullptr);
  /// Visits the items of "[...] unit", with the unit that applies to them.
  void forEachItem(const Expr &E,
                   function_ref<void(const Expr &, const Unit *)> Visit,
                   const Unit *Outer = nullptr);
  /// A word, or text in double quotes.
  std::string text(const Expr &E);
  /// The position in Choices of the word E.
  std::optional<size_t> choice(const Expr &E, ArrayRef<StringRef> Choices);
  /// The keyword that E spells, if E is given.
  template <typename Enum> std::optional<Enum> keyword(const Expr *E) {
    std::optional<size_t> Found =
        E ? choice(*E, keywords<Enum>()) : std::nullopt;
    return Found ? std::optional(static_cast<Enum>(*Found)) : std::nullopt;
  }
  std::optional<bool> flag(const Expr *E) {
    return E ? std::optional(choice(*E, {"yes", "no"}) == 0U) : std::nullopt;
  }

  /// "x" for x, "x[1]", "x[2]" for x[1..2], and "x[3,4]" for x[3, 4].
  std::optional<std::vector<std::string>> spell(const Expr &Name);

  /// Counts work against the limit on how far a file may expand.
  bool spend(int64_t Amount, SMLoc Loc);

private:
  std::optional<Number> exactly(const Expr &E, Dimension Wanted,
                                const Unit *Outer = nullptr);
  std::optional<Quantity> apply(const Expr &Call);
  std::optional<Quantity> combine(const Expr &E, Quantity A, Quantity B);
  std::optional<Quantity> lookUp(const Expr &Name);
  const Unit *unitOf(const Expr &Measured);
  const Expr *unwrap(const Expr &E, Expr::Form Form, const Unit *&Outer,
                     StringRef Example);

  // In Unrolling.cpp.
  bool bind(const Statement &S, std::optional<Value> Own);
  void unrollBranch(const Statement &S,
                    function_ref<void(const Statement &)> Visit);
  void unrollLoop(const Statement &S,
                  function_ref<void(const Statement &)> Visit);
  std::optional<Quantity> paramValue(const Statement &S);

  // In Lists.cpp.
  bool isList(const Expr &E) const;
  std::optional<Value> list(const Expr &E);
  std::optional<Value> listParam(const Statement &S);
  std::optional<Value> readSheet(const Expr &Call);
  /// The parameter, or the item of it that the indices pick; null after an
  /// error.
  const Value *itemOf(const Expr &Name);
  std::optional<Quantity> count(const Expr &Call);

  ErrorLog &Errors;
  int64_t &SpentByAll;
  std::map<std::string, Expr> Overrides;
  /// A parameter whose value had an error is bound to nothing.
  std::vector<std::pair<std::string, std::optional<Value>>> Scope;
  Catalogue *Sheets = nullptr;
  Round Now;
  Structure *Follower = nullptr;
  bool IsProtocol = false;
  unsigned Depth = 0;
  std::map<std::string, Argument> Given;
  int64_t Spent = 0;
  bool AllowsBareZero = false;
};

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_EVALUATOR_H
