//===- FieldReader.h - From attributes to fields ----------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_FIELDREADER_H
#define MFDC_FRONTEND_MFD_FIELDREADER_H

#include "Frontend/Mfd/AttributeReader.h"
#include "Frontend/Mfd/SymbolTable.h"
#include "IR/Attributes.h"

namespace mfdc {

/// A design that is being read, and the names that it has declared so far.
struct Scope {
  Design &D;
  /// Which of the two meterings an assay has is not known yet.
  DesignKind Kind;
  Evaluator &Eval;
  ErrorLog &Errors;
  SymbolTable Modules{"name", Eval, Errors}, Channels{"channel", Eval, Errors},
      Controls{"control inlet", Eval, Errors}, Tasks{"task", Eval, Errors},
      Nets{"net", Eval, Errors}, Loops{"loop", Eval, Errors},
      Batches{"batch", Eval, Errors}, Cells{"cell", Eval, Errors},
      Arrays{"array", Eval, Errors}, Sections{"section", Eval, Errors};
  std::function<OperationId(const Expr &)> Fluid = {};

  /// All that the names of a statement stand for.
  std::vector<ModuleId> modulesOf(const Statement &S);
};

/// Visits the tables of IR/Attributes.h. A field with an error keeps its value,
/// or becomes invalid.
class FieldReader : public AttributeReader {
public:
  /// Reads the attributes of S into Items.
  template <typename... Items>
  FieldReader(Scope &In, const Statement &S, Items &...Each)
      : AttributeReader(S, designStatements(), In.Errors), In(In),
        Eval(In.Eval) {
    (attributes(*this, Each), ...);
  }

  template <typename Form, typename T>
  void required(StringRef Name, const Form &F, T &Field, StringRef) {
    if (const Expr *E = get(Name))
      read(F, *E, nullptr, Field);
  }
  template <typename Form, typename T>
  void optional(StringRef Name, const Form &F, T &Field, StringRef Help,
                bool = false) {
    required(Name, F, Field, Help);
  }
  bool isFor(KindSet Kinds) const { return Kinds.contains(In.Kind); }

private:
  // U is the unit that stands after an enclosing list.
  template <typename Form, typename T>
  void read(const Form &F, const Expr &E, const Unit *U,
            std::vector<T> &Items) {
    Eval.forEachItem(
        E,
        [&](const Expr &Item, const Unit *Own) {
          read(F, Item, Own, Items.emplace_back());
        },
        U);
    if constexpr (llvm::is_one_of<Form, as::Output, as::Select>::value) {
      llvm::sort(Items);
      Items.erase(std::unique(Items.begin(), Items.end()), Items.end());
    }
  }
  template <typename Form, typename T>
  void read(const Form &F, const Expr &E, const Unit *U,
            std::optional<T> &Field) {
    read(F, E, U, Field.emplace());
  }
  template <typename Form, typename T>
  void read(const Form &F, const Expr &E, const Unit *U, T &Field) {
    if constexpr (std::is_same_v<Form, as::Name>)
      lookUp(E, Field);
    else if constexpr (std::is_same_v<Form, as::Word>)
      choose(F, E, Field);
    else if constexpr (std::is_same_v<Form, as::Point>)
      Field = Eval.point(E, U).value_or(Field);
    else if constexpr (!std::is_same_v<Form, as::LaterName>)
      if (auto Value = value(F, E))
        Field = static_cast<T>(*Value);
  }

  auto value(as::Length, const Expr &E) { return Eval.length(E); }
  auto value(as::Duration, const Expr &E) { return Eval.duration(E); }
  auto value(as::Moment, const Expr &E) { return Eval.moment(E); }
  auto value(as::Interval, const Expr &E) { return Eval.interval(E); }
  auto value(as::Concentration, const Expr &E) { return Eval.concentration(E); }
  auto value(as::Integer, const Expr &E) { return Eval.integer(E); }
  auto value(as::Text, const Expr &E) { return std::optional(Eval.text(E)); }
  auto value(as::Row, const Expr &E) { return value(as::Text(), E); }
  auto value(as::Number, const Expr &E) {
    return Eval.quantity(E, Dimension::None);
  }
  auto value(as::Temperature, const Expr &E) { return Eval.temperature(E); }
  std::optional<double> value(as::Volume, const Expr &E);
  std::optional<int64_t> value(as::Count, const Expr &E);
  std::optional<double> value(as::Share, const Expr &E);
  std::optional<double> value(as::Positive, const Expr &E);
  std::optional<int64_t> value(as::Weight, const Expr &E);
  std::optional<int64_t> value(const RuleField &Field, const Expr &E);
  std::optional<size_t> value(as::Output, const Expr &E) {
    return positionIn(In.D.Logic->Outputs, E, "output");
  }
  std::optional<size_t> value(as::Select, const Expr &E) {
    return positionIn(In.D.Logic->Selects, E, "select line");
  }
  size_t positionIn(ArrayRef<std::string> Names, const Expr &E, StringRef What);

  void choose(const as::Word &W, const Expr &E, bool &IsFirst) {
    IsFirst = Eval.choice(E, W.Choices) == 0U;
  }
  template <typename Enum>
  void choose(const as::Word &W, const Expr &E, Enum &Field) {
    Field =
        *parseKeyword<Enum>(W.Choices[Eval.choice(E, W.Choices).value_or(0)]);
  }

  void lookUp(const Expr &E, ModuleId &Id) { Id = In.Modules.idOf<Module>(E); }
  void lookUp(const Expr &E, ChannelId &Id) {
    Id = In.Channels.idOf<Channel>(E);
  }
  void lookUp(const Expr &E, ControlId &Id) {
    Id = In.Controls.idOf<ControlNet>(E);
  }
  void lookUp(const Expr &E, TaskId &Id) { Id = In.Tasks.idOf<Task>(E); }
  void lookUp(const Expr &E, CellId &Id) { Id = In.Cells.idOf<Cell>(E); }
  void lookUp(const Expr &E, LoopId &Id) { Id = In.Loops.idOf<Loop>(E); }
  void lookUp(const Expr &E, BatchId &Id) { Id = In.Batches.idOf<Batch>(E); }
  void lookUp(const Expr &E, SectionId &Id) {
    Id = In.Sections.idOf<Section>(E);
  }
  void lookUp(const Expr &E, OperationId &Id) { Id = In.Fluid(E); }
  void lookUp(const Expr &E, Terminal &T);
  void lookUp(const Expr &E, ValveRef &V);
  void lookUp(const Expr &E, NetEnd &End);
  void lookUp(const Expr &E, Endpoint &End);

  Scope &In;
  Evaluator &Eval;
};

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_FIELDREADER_H
