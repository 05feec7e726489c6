//===- RuleFile.cpp - Rule decks ------------------------------------------===//
//
// One reader serves our decks and Columba's rule files: each "key:" is followed
// by its value, on the same line or the next.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Rules/RuleFile.h"
#include "Frontend/Words.h"
#include "Support/Embedded.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;
using namespace mfdc;

namespace {

struct Key {
  RuleField Field;
  /// The key gives the sides of a box that is kept clear around a punch.
  bool IsBox = false;
};
} // namespace

static const EmbeddedFile BuiltInDecks[] = {
#include "Decks.inc"
};

static StringRef nameOf(const EmbeddedFile &Deck) {
  return Deck.Name.split('.').first;
}

static std::vector<Key> allKeys() {
  std::vector<Key> Keys = {
      {{"min_spacing", &Rules::Spacing}},
      {{"flow_channel_width", &Rules::FlowWidth}},
      {{"control_channel_width", &Rules::ControlWidth}},
      {{"inlet_dis", &Rules::PunchPitch}},
      {{"port_dis", &Rules::PunchPitch}},
      {{"control_inlet_dimension", &Rules::PunchClearance}, true},
      {{"control_port_dimension", &Rules::PunchClearance}, true}};
  for (const RuleField &Field : ruleFields())
    Keys.push_back({Field});
  return Keys;
}

/// Given has the rules that the file has set so far.
static Error applyEntry(StringRef Name, ArrayRef<StringRef> Values, Rules &R,
                        SmallVectorImpl<decltype(RuleField::Value)> &Given,
                        Diagnostics &Diags) {
  std::vector<Key> Keys = allKeys();
  auto K = find_if(Keys, [&](const Key &K) { return K.Field.Name == Name; });
  if (K == Keys.end()) {
    SmallVector<StringRef> Names(
        map_range(Keys, [](const Key &K) { return K.Field.Name; }));
    return errorAt(locOf(Name),
                   "unknown rule " + quote(Name) + didYouMean(Name, Names));
  }
  if (is_contained(Given, K->Field.Value))
    Diags.warn(
        locOf(Name),
        quote(Name) +
            " sets a rule that an earlier line sets; the last value holds");
  else
    Given.push_back(K->Field.Value);
  const RuleKind Kind = K->Field.Kind;
  if (Kind == RuleKind::Process) {
    std::optional<Process> P =
        Values.size() == 1 ? parseKeyword<Process>(Values[0]) : std::nullopt;
    if (!P)
      return errorAt(locOf(Name), "rule 'process' takes one of " +
                                      join(keywords<Process>(), ", "));
    R.ProcessNumber = static_cast<int64_t>(*P);
    return Error::success();
  }
  constexpr std::pair<StringLiteral, StringLiteral> Measures[] = {
      {"a length", " in micrometres"},
      {"a count", ""},
      {"a number", ""},
      {"a pressure", " in kPa"},
      {"a time", " in milliseconds"}};
  auto [What, Unit] = Measures[static_cast<size_t>(Kind)];
  if (Values.empty() || Values.size() > (K->IsBox ? 2 : 1))
    return errorAt(locOf(Name), "rule " + quote(Name) + " takes one number" +
                                    (Unit.empty() ? "" : ",") + Unit);
  int64_t Least = INT64_MAX, Largest = 0;
  for (StringRef Word : Values) {
    Expected<int64_t> Value = parseThousandths(Word, (What + Unit).str());
    if (!Value)
      return Value.takeError();
    Least = std::min(Least, *Value);
    Largest = std::max(Largest, *Value);
  }
  // "1 500" is one number, with its thousands set apart.
  if (Least < Largest / 10)
    return errorAt(
        locOf(Name),
        "the sides that " + quote(Name) +
            " gives differ more than tenfold; write a number without spaces");
  R.*K->Field.Value = K->IsBox ? Largest / 2
                      : Kind == RuleKind::Count || Kind == RuleKind::Time
                          ? Largest / 1000
                          : Largest;
  return Error::success();
}

static Error applyBase(StringRef Key, ArrayRef<StringRef> Values, bool IsFirst,
                       Rules &R, Diagnostics &Diags) {
  for (const EmbeddedFile &BuiltIn : BuiltInDecks)
    if (IsFirst && Values.size() == 1 && Values[0] == nameOf(BuiltIn))
      return applyRuleText(Diags.addText(BuiltIn.Text, nameOf(BuiltIn)), R,
                           Diags);
  return errorAt(locOf(Key),
                 "'base' comes first, and takes one of " +
                     join(map_range(makeArrayRef(BuiltInDecks), nameOf), ", "));
}

Error mfdc::applyRuleText(StringRef Text, Rules &R, Diagnostics &Diags) {
  std::vector<std::pair<StringRef, Words>> Entries;
  for (const Words &Line : splitIntoLines(Text))
    for (StringRef Word : Line) {
      if (Word.contains(':')) {
        Entries.emplace_back(Word.split(':').first, Words());
        Word = Word.split(':').second;
      } else if (Entries.empty()) {
        return errorAt(
            locOf(Word),
            "expected a rule's name and a colon, such as 'spacing:'");
      }
      if (!Word.empty())
        Entries.back().second.push_back(Word);
    }
  ErrorLog Errors;
  SmallVector<decltype(RuleField::Value)> Given;
  for (const auto &[Name, Values] : Entries)
    Errors.add(
        Name == "base"
            ? applyBase(Name, Values, &Name == &Entries.front().first, R, Diags)
            : applyEntry(Name, Values, R, Given, Diags));
  if (!Errors.empty())
    return Errors.take();
  return R.validate(locOf(Entries.empty() ? Text : Entries.front().first));
}

Error mfdc::applyDeck(StringRef NameOrPath, Rules &R, Diagnostics &Diags) {
  SmallVector<StringRef> Names;
  for (const EmbeddedFile &BuiltIn : BuiltInDecks) {
    if (NameOrPath == nameOf(BuiltIn))
      return applyRuleText(Diags.addText(BuiltIn.Text, NameOrPath), R, Diags);
    Names.push_back(nameOf(BuiltIn));
  }
  if (!sys::fs::exists(NameOrPath))
    return plainError("there is no rule deck or rule file " +
                      quote(NameOrPath) + didYouMean(NameOrPath, Names));
  Expected<StringRef> Text = Diags.addFile(NameOrPath);
  if (Text && splitIntoLines(*Text).empty())
    Diags.warn(locOf(*Text),
               "this file sets no rule, so the deck 'default' applies");
  return Text ? applyRuleText(*Text, R, Diags) : Text.takeError();
}
