//===- AttributePrinter.h - Names and attributes as text --------*- C++ -*-===//

#ifndef MFDC_IR_ATTRIBUTEPRINTER_H
#define MFDC_IR_ATTRIBUTEPRINTER_H

#include "IR/Attributes.h"
#include "llvm/ADT/StringExtras.h"

namespace mfdc {

std::string quoteUnlessPlain(StringRef Name);

/// Visits the tables of Attributes.h.
class AttributePrinter {
public:
  explicit AttributePrinter(const Design &D);

  /// The parenthesised part of a statement, or nothing if it has none.
  template <typename... Items>
  std::string attributesOf(StringRef Separator, Items... Each) {
    Written.clear();
    (attributes(*this, Each), ...);
    return Written.empty() ? "" : " (" + llvm::join(Written, Separator) + ")";
  }

  template <typename Form, typename T>
  void required(StringRef Name, const Form &F, const T &Field, StringRef) {
    Written.push_back(Name.str() + " = " + text(F, Field) +
                      (std::is_same_v<Form, as::Point> ? " um" : ""));
  }
  template <typename Form, typename T>
  void optional(StringRef Name, const Form &F, const T &Field, StringRef Help,
                std::optional<bool> Prints = {}) {
    if (Prints.value_or(isSet(Field)))
      required(Name, F, Field, Help);
  }
  bool isFor(KindSet Kinds) const { return Kinds.contains(D.kind()); }

  std::string name(StringRef Name) const;
  std::string name(ModuleId M) const { return name(D.Modules[M].Name); }
  std::string name(ControlId C) const { return name(D.Controls[C].Name); }
  std::string name(ChannelId C) const { return name(D.Channels[C].Name); }
  std::string name(OperationId Op) const {
    return name(D.operations()[Op].Name);
  }
  std::string name(TaskId T) const { return name(D.tasks()[T].Name); }
  std::string name(BatchId B) const {
    return quoteUnlessPlain(D.batches()[B].Name);
  }
  std::string name(SectionId S) const {
    return quoteUnlessPlain(D.sections()[S].Name);
  }
  std::string name(CellId C) const { return quoteUnlessPlain(D.Cells[C].Name); }
  std::string name(LoopId L) const {
    return quoteUnlessPlain(D.assay().Loops[L].Name);
  }
  std::string name(const NetEnd &End) const;
  std::string name(const Endpoint &End) const;
  std::string name(const ValveRef &V) const;
  std::string name(const Terminal &T) const;
  template <typename Form, typename T>
  std::string list(const Form &F, const std::vector<T> &Items) const {
    return llvm::join(
        llvm::map_range(Items, [&](const T &Item) { return text(F, Item); }),
        ", ");
  }

private:
  template <typename T> static bool isSet(const T &Value) {
    return !(Value == T());
  }
  template <typename T> static bool isSet(const std::optional<T> &Value) {
    return Value.has_value();
  }

  template <typename Form, typename T>
  std::string text(const Form &F, const std::vector<T> &Items) const {
    return "[" + list(F, Items) + "]";
  }
  template <typename Form, typename T>
  std::string text(const Form &F, const std::optional<T> &Value) const {
    return text(F, *Value);
  }
  template <typename Form, typename T>
  std::string text(const Form &F, const T &Value) const {
    return spell(F, Value);
  }

  static std::string spell(as::Length, Length L) { return formatLength(L); }
  static std::string spell(as::Duration, Millis T) { return formatTime(T); }
  static std::string spell(as::Moment, Millis T) { return formatTime(T); }
  static std::string spell(as::Interval, Interval T) {
    return formatTime(T.Span) +
           (T.Parts == 1 ? "" : " / " + std::to_string(T.Parts));
  }
  static std::string spell(as::Integer, int64_t N) { return std::to_string(N); }
  static std::string spell(as::Count, size_t N) { return std::to_string(N); }
  static std::string spell(as::Share, double N) { return formatExactly(N); }
  static std::string spell(as::Positive, double N) { return formatExactly(N); }
  static std::string spell(as::Concentration, const Concentration &C) {
    return C.text();
  }
  static std::string spell(as::Number, double N) { return formatExactly(N); }
  static std::string spell(as::Volume, double N) {
    return formatExactly(N) + " nl";
  }
  static std::string spell(as::Temperature, int64_t T) {
    return formatThousandths(T) + " C";
  }
  static std::string spell(as::Weight, int64_t N) {
    return formatThousandths(N);
  }
  static std::string spell(as::Point, Point P) {
    return "(" + formatMicrometres(P.X) + ", " + formatMicrometres(P.Y) + ")";
  }
  static std::string spell(as::Text, StringRef S) {
    return quoteUnlessPlain(S);
  }
  static std::string spell(as::Row, const std::string &S) {
    return '"' + S + '"';
  }
  template <typename T> std::string spell(as::Name, const T &Id) const {
    return name(Id);
  }
  std::string spell(as::LaterName, ModuleId M) const { return name(M); }
  std::string spell(as::Output, unsigned I) const {
    return quoteUnlessPlain(D.Logic->Outputs[I]);
  }
  std::string spell(as::Select, unsigned I) const {
    return quoteUnlessPlain(D.Logic->Selects[I]);
  }
  static std::string spell(const as::Word &W, bool IsFirst) {
    return W.Choices[!IsFirst].str();
  }
  template <typename Enum> static std::string spell(const as::Word &, Enum E) {
    return keyword(E).str();
  }
  std::string spell(const RuleField &F, int64_t) const {
    return F.text(D.Deck);
  }

  const Design &D;
  llvm::StringSet<> Names;
  std::vector<std::string> Written;
};

} // namespace mfdc

#endif // MFDC_IR_ATTRIBUTEPRINTER_H
