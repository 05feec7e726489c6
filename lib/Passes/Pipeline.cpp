//===- Pipeline.cpp - Pipelines as text -----------------------------------===//

#include "Passes/Pipeline.h"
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
  const OptionInfo Keep{"keep",
                        0,
                        0,
                        3,
                        "the cheapest; the cheapest that is no-larger than the "
                        "first; the smallest that is no dearer than the first; "
                        "or the cheapest with the fewest-inlets",
                        {"cheapest", "no-larger", "smallest", "fewest-inlets"}};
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
  Stages.push_back(
      {"best-of",
       "best-of(A,B,...) runs all in turn under several seeds, "
       "and keeps the best",
       Form::BestOf,
       {{"runs", 4, 1, 1024, "how many seeds"},
        {"wave", 0, 0, 1024,
         "if not 0, run so many at a time, and stop once they gain under 1%"},
        Keep,
        Seed}});
  Stages.push_back({"cheapest-of",
                    "cheapest-of(A,B,...) runs each on the design as it is, "
                    "and keeps the best",
                    Form::CheapestOf,
                    {Keep}});
  Stages.push_back(
      {"retry",
       "retry(A,B) runs A and, while it gets stuck, B and then A again",
       Form::Retry,
       {{"times", 8, 0, 1000, "the most runs of B"}}});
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
    if (!Option->Words.empty()) {
      Value = find(Option->Words, word()) - Option->Words.begin();
      if (Value > Option->Most)
        return plainError("option " + quote(Name) + " of " + quote(Info.Name) +
                          " is one of " + join(Option->Words, ", "));
    } else if (word().getAsInteger(10, Value) || Value < Option->Least ||
               Value > Option->Most)
      return plainError("option " + quote(Name) + " of " + quote(Info.Name) +
                        " is a whole number from " + Twine(Option->Least) +
                        " to " + Twine(Option->Most));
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

void mfdc::printPassList(raw_ostream &OS, ArrayRef<const PassInfo *> Extra) {
  for (const StageInfo &S : allStages(Extra)) {
    OS << left_justify(S.Name, 22) << S.Help << '\n';
    for (const OptionInfo &O : S.Options)
      OS << "  "
         << left_justify((O.Name + "=" +
                          (O.Name == "seed"  ? Twine("N")
                           : O.Words.empty() ? Twine(O.Default)
                                             : Twine(O.Words[O.Default])))
                             .str(),
                         22)
         << O.Help << '\n';
  }
}
