//===- PipelineText.cpp - Pipelines as text -------------------------------===//

#include "Passes/PipelineText.h"
#include "Passes/Options/Combinators.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// A pass or a combinator.
struct StageInfo {
  StringRef Name, Help;
  Pipeline::Form Kind;
  std::vector<OptionInfo> Options = {};
  const PassInfo *Pass = nullptr;
};

class PipelineParser {
public:
  PipelineParser(StringRef Text, std::vector<StageInfo> Stages)
      : Rest(Text), Stages(std::move(Stages)) {}
  Expected<Pipeline> parse();

private:
  bool accept(StringRef Token) {
    Rest = Rest.ltrim();
    return Rest.consume_front(Token);
  }
  StringRef word() {
    Rest = Rest.ltrim();
    StringRef Word = Rest.take_while(
        [](char C) { return isAlnum(C) || C == '-' || C == '_'; });
    Rest = Rest.drop_front(Word.size());
    return Word;
  }
  Error expected(const Twine &What) const {
    return plainError("in the pipeline, expected " + What +
                      (Rest.empty() ? " at the end"
                                    : " before " + quote(Rest.take_front(30))));
  }
  Error parseList(Pipeline &Parent, unsigned Depth);
  Error parseStage(Pipeline &P, unsigned Depth);
  Error parseOptions(const StageInfo &Info, Pipeline &P);

  StringRef Rest;
  std::vector<StageInfo> Stages;
};
} // namespace

constexpr unsigned MaxDepth = 50;

static std::vector<StageInfo> allStages(ArrayRef<const PassInfo *> Extra) {
  using Form = Pipeline::Form;
  const OptionInfo Seed{"seed", 0, 0, INT64_MAX,
                        "in place of the tool's --seed"};
  std::vector<StageInfo> Stages;
  for (const PassInfo *Pass :
       concat<const PassInfo *const>(allPasses(), Extra)) {
    Stages.push_back({Pass->Name, Pass->Help, Form::Pass, Pass->Options, Pass});
    if (Pass->Traits & PassInfo::Seeded)
      Stages.back().Options.push_back(Seed);
  }
  Stages.push_back({"all", "all(A,B,...) runs each in turn", Form::All});
  Stages.push_back({"first-of",
                    "first-of(A,B,...) keeps the first that does not get stuck",
                    Form::FirstOf});
  Stages.push_back({"best-of",
                    "best-of(A,B,...) runs all in turn under several seeds, "
                    "and keeps the best",
                    Form::BestOf, tableOf(BestOfOptions()).rows()});
  Stages.back().Options.push_back(Seed);
  Stages.push_back({"cheapest-of",
                    "cheapest-of(A,B,...) runs each on the design as it is, "
                    "and keeps the best",
                    Form::CheapestOf, tableOf(CheapestOfOptions()).rows()});
  Stages.push_back(
      {"retry",
       "retry(A,B) runs A and, while it gets stuck, B and then A again",
       Form::Retry, tableOf(RetryOptions()).rows()});
  return Stages;
}

Error PipelineParser::parseOptions(const StageInfo &Info, Pipeline &P) {
  SmallVector<StringRef> Names(
      map_range(Info.Options, [](const OptionInfo &O) { return O.Name; }));
  do {
    StringRef Name = word();
    auto Option = find_if(Info.Options,
                          [&](const OptionInfo &O) { return O.Name == Name; });
    if (Option == Info.Options.end())
      return plainError(quote(Info.Name) + " has no option " + quote(Name) +
                        didYouMean(Name, Names));
    if (!accept("="))
      return expected("'='");
    int64_t &Value = P.Options[Option->Name];
    if (!Option->Words.empty())
      Value = find(Option->Words, word()) - Option->Words.begin();
    else if (word().getAsInteger(10, Value))
      return outOfRange(*Option, Info.Name);
    if (Value < Option->Least || Value > Option->Most)
      return outOfRange(*Option, Info.Name);
  } while (accept(","));
  return accept("}") ? Error::success() : expected("'}'");
}

Error PipelineParser::parseStage(Pipeline &P, unsigned Depth) {
  StringRef Name = word();
  if (Name.empty())
    return expected("the name of a pass");

  auto Info =
      find_if(Stages, [&](const StageInfo &S) { return S.Name == Name; });
  if (Info == Stages.end()) {
    SmallVector<StringRef> Names(
        map_range(Stages, [](const StageInfo &S) { return S.Name; }));
    return plainError("unknown pass " + quote(Name) + didYouMean(Name, Names));
  }
  P.Kind = Info->Kind;
  P.Pass = Info->Pass;
  for (const OptionInfo &Option : Info->Options)
    if (Option.Name != "seed")
      P.Options[Option.Name] = Option.Default;
  if (accept("{"))
    if (Error E = parseOptions(*Info, P))
      return E;
  if (P.Pass)
    return Error::success();
  if (!accept("("))
    return expected("'('");
  if (Error E = parseList(P, Depth + 1))
    return E;
  if (P.Kind == Pipeline::Form::Retry && P.Children.size() != 2)
    return plainError("'retry' takes two stages: the attempt and the remedy");
  return accept(")") ? Error::success() : expected("')'");
}

Error PipelineParser::parseList(Pipeline &Parent, unsigned Depth) {
  if (Depth > MaxDepth)
    return plainError("a pipeline may nest at most " + Twine(MaxDepth) +
                      " deep");
  do {
    if (Error E = parseStage(Parent.Children.emplace_back(), Depth))
      return E;
  } while (accept(","));
  return Error::success();
}

Expected<Pipeline> PipelineParser::parse() {
  Pipeline Root;
  if (Rest.trim().empty())
    return Root;
  if (Error E = parseList(Root, 0))
    return E;
  if (!Rest.empty())
    return expected("','");
  return Root;
}

Expected<Pipeline> mfdc::parsePipeline(StringRef Text,
                                       ArrayRef<const PassInfo *> Extra) {
  return PipelineParser(Text, allStages(Extra)).parse();
}

static std::string spell(const OptionInfo &Option, int64_t Value) {
  return Option.Name.str() + "=" +
         (Option.Words.empty() ? std::to_string(Value)
                               : Option.Words[Value].str());
}

/// With an Indent, each stage has a line of its own.
static void printChildren(const Pipeline &Parent, ArrayRef<StageInfo> Stages,
                          std::optional<unsigned> Indent, raw_ostream &OS) {
  ListSeparator Comma(Indent ? ",\n" : ",");
  for (const Pipeline &P : Parent.Children) {
    const StageInfo &Info = *find_if(Stages, [&](const StageInfo &S) {
      return S.Kind == P.Kind && S.Pass == P.Pass;
    });
    (OS << Comma).indent(Indent.value_or(0)) << Info.Name;
    std::vector<std::string> Chosen;
    for (const OptionInfo &O : Info.Options)
      if (auto Given = P.Options.find(O.Name);
          Given != P.Options.end() &&
          (Given->second != O.Default || O.Name == "seed"))
        Chosen.push_back(spell(O, Given->second));
    if (!Chosen.empty())
      OS << '{' << join(Chosen, ",") << '}';
    if (P.Pass)
      continue;
    OS << (Indent ? "(\n" : "(");
    printChildren(P, Stages, Indent ? std::optional(*Indent + 2) : Indent, OS);
    OS << ')';
  }
}

void mfdc::printPipeline(const Pipeline &Root, PipelineStyle Style,
                         raw_ostream &OS) {
  printChildren(Root, allStages({}),
                Style == PipelineStyle::PassPerLine ? std::optional(0U)
                                                    : std::nullopt,
                OS);
  OS << '\n';
}

void mfdc::printPassList(raw_ostream &OS, ArrayRef<const PassInfo *> Extra) {
  for (const StageInfo &S : allStages(Extra)) {
    OS << left_justify(S.Name, 22) << S.Help << '\n';
    for (const OptionInfo &O : S.Options)
      OS << "  "
         << left_justify(O.Name == "seed" ? "seed=N" : spell(O, O.Default), 21)
         << ' ' << O.Help << '\n';
  }
}
