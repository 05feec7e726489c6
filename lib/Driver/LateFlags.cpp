//===- LateFlags.cpp - Flags for what the input has settled ---------------===//

#include "Driver/LateFlags.h"
#include "Analysis/PortRows.h"
#include "Driver/Retime.h"
#include "Frontend/Rules/RuleFile.h"
#include "IR/KindStructure.h"
#include "Passes/Control/ControlGrid.h"
#include "Passes/Share/Demands.h"
#include "Support/Wording.h"

using namespace llvm;
using namespace mfdc;

static void warnOfLate(Diagnostics &Diags, const Twine &Flag,
                       const Twine &Settled) {
  Diags.warn({}, Flag + " comes too late, since " + Settled +
                     "; give it when you compile the source");
}

void mfdc::warnOfLatePump(const Design &Given, std::optional<PumpKind> Flag,
                          Diagnostics &Diags) {
  if (!Flag)
    return;
  if (!kinds::Valved.contains(Given.kind()))
    return Diags.warn({},
                      "--pump is for chips and assays, so it has no effect");
  const Module *Other = nullptr;
  bool SomeAgree = false;
  for (const Module &M : Given.Modules) {
    SomeAgree |= M.isMixer() && M.Pump == Flag;
    if (M.isMixer() && M.Pump != Flag && !Other)
      Other = &M;
  }
  auto Named = [](PumpKind Pump) { return quote(keyword(Pump)); };
  // A source may name the pumps of some mixers, and leave the rest to the flag.
  if (Other && !(SomeAgree && Given.Channels.empty()))
    Diags.warn(Other->Loc, "--pump does not change " + Other->describe() +
                               ", which has the pump " + Named(Other->Pump) +
                               " already");
  else if (!SomeAgree && Given.Protocol && Given.assay().Pump != Flag)
    Diags.warn(Given.Loc, "--pump does not change this assay, whose 'handling' "
                          "has the pump " +
                              Named(Given.assay().Pump) + " already");
}

/// Other rules redraw and check a layout, but do not move or retime it.
static void warnOfLateRules(const Design &Given, StringRef Text,
                            FrontendOptions Flags, Diagnostics &Diags) {
  if (Flags.Deck.empty() || stageOf(Given) < Stage::ControlRouted ||
      !structureOf(Given).facts().FollowsRules)
    return;
  Diagnostics Silent;
  const std::string Deck = std::exchange(Flags.Deck, "");
  const Optional<Design> Stored = expectedToOptional(
      readDesign(Silent.addText(Text, Flags.Path), Given.Name, Flags, Silent));
  if (!Stored)
    return;
  const Rules &Own = Stored->Deck;
  Rules Asked = Own;
  if (errorToBool(applyDeck(Deck, Asked, Silent)))
    return;
  auto Changes = [&](const Rules &Other) {
    std::vector<StringRef> Names;
    for (const RuleField &Field : ruleFields())
      if (Own.*Field.Value != Other.*Field.Value)
        Names.push_back(Field.Name);
    return Names.size() <= 1 ? join(Names, "")
                             : (Names.front() + " and " +
                                counted(Names.size() - 1, "other rule"))
                                   .str();
  };
  if (const std::string Drawn = Changes(withBenchRules(Asked, Own));
      !Drawn.empty())
    Diags.warn({}, "--rules changes " + Drawn +
                       ", but the input is laid out already, and is only drawn "
                       "and checked anew; compile the source for a layout that "
                       "suits these rules");
  if (const std::string Timed = Changes(withBenchRules(Own, Asked));
      !Timed.empty() && !Given.Steps.empty())
    Diags.warn({}, "--rules changes " + Timed +
                       ", but the input's steps keep their times; use --retime "
                       "to plan them again");
}

void mfdc::warnOfLateReadingFlags(const Design &Given, StringRef Text,
                                  const FrontendOptions &Flags,
                                  Diagnostics &Diags) {
  warnOfLatePump(Given, Flags.Pump, Diags);
  warnOfLateRules(Given, Text, Flags, Diags);
  if (Flags.Numbers.value_or(PortNumbers::Wiring) != PortNumbers::Wiring &&
      !Given.Channels.empty())
    warnOfLate(Diags, "--port-numbers", "the input has its channels already");
}

/// A code puts several valves on the way to one port or device.
static bool hasCode(const Design &D) {
  Table<unsigned, Channel> Valves(D.Channels.size());
  auto Branches = [&](const Endpoint &End) {
    return D.Modules[End.Node].isSwitch() || D.Modules[End.Node].isJunction();
  };
  return any_of(D.Valves, [&](const Valve &V) {
    const Channel &C = D.Channels[V.On];
    return ++Valves[V.On] > 1 && !(Branches(C.From) && Branches(C.To));
  });
}

/// Whether no inlets are shared, though some could be.
static bool forgoesSharing(AnalysisManager &Result) {
  const Design &D = Result.design();
  const PartSet &Parts = Result.get<PartSet>();
  if (D.ring().isValid() || D.Controls.size() < lockstepSets(D, Parts).size())
    return false;
  const Demands Needs(D, Parts);
  const std::vector<ControlId> All = D.Controls.ids();
  return any_of(All, [&](ControlId A) {
    return any_of(makeArrayRef(All).take_front(A.index()), [&](ControlId B) {
      return Needs.agree(A, B) && Needs.keepPortsApart(A, B);
    });
  });
}

static void warnOfLateControl(const Compilation &C) {
  const Design &D = C.Result.design();
  const Control Asked = C.Choices.Inlets;
  // Those that cannot have a multiplexer say so themselves.
  if (Asked == Control::Multiplexed)
    return;
  if (!kinds::Valved.contains(D.kind()))
    return C.Diags.warn(
        {}, "--control is for chips and assays, so it has no effect");
  const StringRef Flag = Asked == Control::Shared   ? "--control=shared"
                         : Asked == Control::Direct ? "--control=direct"
                                                    : "--control=coded";
  const Stage Reached = stageOf(C.Given);
  if (!D.hasExits() && Reached < Stage::Placed)
    return;
  StringRef Settled;
  if (D.hasExits())
    Settled = "the input's control channels lead to a multiplexer";
  else if (Asked == Control::Coded)
    Settled = hasCode(D) ? "" : "the input is placed already, with no code";
  // A limit on the control ports lets the default use a code.
  else if (hasCode(D) && (Asked == Control::Direct || !D.Demanded.MostInlets))
    Settled = "the input's valves have a code";
  else if (Reached < Stage::InletsAssigned)
    return;
  else if (Asked == Control::Shared)
    Settled = forgoesSharing(C.Result)
                  ? "the input's 'control' statements share no inlets"
                  : "";
  else if (D.ring().isValid() ||
           D.Controls.size() < lockstepSets(D, C.Result.get<PartSet>()).size())
    Settled = "the input's 'control' statements share inlets";
  if (!Settled.empty())
    warnOfLate(C.Diags, Flag, Settled);
}

/// What a layout says that it was placed by, when this placer has made it.
static PlacerKind markOf(Placer Place, const Design &D) {
  switch (Place) {
  case Placer::Quadratic:
    return PlacerKind::Quadratic;
  case Placer::Directed:
    return PlacerKind::Directed;
  case Placer::Milp:
    return PlacerKind::Milp;
  case Placer::Ladder:
    return D.Boxes ? PlacerKind::Directed : PlacerKind::Ladder;
  default:
    return PlacerKind::SequencePair;
  }
}

static bool hasDiagonal(const Channel &C) {
  return std::adjacent_find(C.Route.begin(), C.Route.end(),
                            [](Point A, Point B) {
                              return A.X != B.X && A.Y != B.Y;
                            }) != C.Route.end();
}

static void warnOfLatePorts(const Compilation &C) {
  const Design &D = C.Result.design();
  if (!kinds::Valved.contains(D.kind()))
    return C.Diags.warn({},
                        "--ports is for chips and assays, so it has no effect");
  const Stage Reached = stageOf(C.Given);
  if (Reached < Stage::Placed)
    return;
  const PortRows &Rows = C.Result.get<PortRows>();
  // Until the punches are drawn, a note says why rows were not found.
  if (C.Choices.Ports == PortStyle::Rows && Reached >= Stage::ControlRouted &&
      !Rows.AllAreClear)
    warnOfLate(C.Diags, "--ports=rows", "the input's ports are packed");
  else if (C.Choices.Ports == PortStyle::Packed && !D.hasExits() &&
           Rows.AllAreClear && !Rows.Window.isEmpty() && hasPortsInColumns(D))
    warnOfLate(C.Diags, "--ports=packed", "the input's ports stand in rows");
}

void mfdc::warnOfLateLayoutFlags(const Compilation &C,
                                 const CompileOptions &Options) {
  const Design &D = C.Result.design();
  const Stage Reached = stageOf(C.Given);
  if (D.isPlate()) {
    if (Options.Stated.Control || Options.Stated.Ports)
      C.Diags.warn({}, "the lines and ports of a plate follow from its wells, "
                       "so --control and --ports have no effect");
    return;
  }
  if (Options.Stated.Control || C.Choices.Inlets != Control::Shared)
    warnOfLateControl(C);
  if (Options.Stated.Ports || C.Choices.Ports != PortStyle::Rows)
    warnOfLatePorts(C);
  if (C.Choices.Place != Placer::Auto && Reached >= Stage::Placed &&
      !D.isLogicOnly() && D.PlacedBy != markOf(C.Choices.Place, D))
    warnOfLate(C.Diags, "--placer", "the input has its positions already");
  if (C.Choices.Diagonal && kinds::Valved.contains(D.kind()) &&
      Reached >= Stage::ControlRouted && none_of(D.Channels, hasDiagonal))
    warnOfLate(C.Diags, "--diagonal", "the input's channels are routed");
  // Only the other method gives a select line a complement.
  if (Options.Stated.Logic && C.Given.hasMultiplexer() &&
      any_of(D.Logic->Selects,
             [](StringRef Name) { return Name.startswith("!"); }))
    warnOfLate(C.Diags, "--logic=codes",
               "the input's multiplexer has paired select lines");
}

void mfdc::warnOfLateSearchFlags(const Design &Given,
                                 const CompileOptions &Options,
                                 Diagnostics &Diags) {
  const PipelineChoices &Choices = Options.Choices;
  if (stageOf(Given) < Stage::ControlRouted ||
      (!Given.hasMultiplexer() && multiplexes(Given, Choices)))
    return;
  // An IR does not record these, so only a wish for another layout is warned
  // of.
  for (auto [Flag, Asks] : {std::pair("--seed", Options.Running.Seed != 1),
                            {"--effort=high", Choices.Work == Effort::High},
                            {"--adjust", Choices.Adjust.has_value()}})
    if (Asks)
      warnOfLate(Diags, Flag, "the input's layout is finished");
}
