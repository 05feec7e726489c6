//===- Routines.cpp - From a new chip to a clean one ----------------------===//

#include "Analysis/Check/Plumbing.h"
#include "Analysis/ControlFlow.h"
#include "Analysis/Hydraulics/CircuitValves.h"
#include "Analysis/Programs/ProgramPlans.h"
#include "Backend/Describe.h"
#include "Kinds/Compilers.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

constexpr Millis Minute = 60 * Second;
/// Air leaves a dead end through PDMS in about this time.
constexpr Millis Degassing = 15 * Minute;
constexpr Millis Coating = 30 * Minute;
/// In the run with dyes, nothing needs time to react.
constexpr Millis LongestDyeStand = 5 * Second;

static Step closing(std::vector<ControlId> Lines, Millis Time) {
  Step S;
  S.Pressurised = std::move(Lines);
  S.Time = Time;
  return S;
}

static Routine fillLines(const Design &D, std::vector<ControlId> Lines) {
  const bool IsMilled = D.Deck.process() == Process::Membrane;
  return {FillRoutine.str(),
          IsMilled ? "check that the control lines hold their pressure"
                   : "fill the control lines with water",
          false,
          {{closing(std::move(Lines), IsMilled ? Minute : Degassing),
            "pressurise every line",
            IsMilled ? ""
                     : "Check that each control tube is full of water. Air "
                       "would pass through the valves into the fluids.",
            IsMilled ? "Check that no line leaks."
                     : "Wait until no air is left in any control channel."}}};
}

static Routine emptyTest() {
  return {"test", "test each control line under the microscope", false, {}};
}

static void addTest(std::vector<ControlId> Line, const std::string &Name,
                    ArrayRef<std::string> Valves, const std::string &Besides,
                    Routine &Test) {
  constexpr size_t MostNamed = 6;
  std::string Named = join(Valves.take_front(MostNamed), ", ");
  if (Valves.size() > MostNamed)
    Named += " and " + std::to_string(Valves.size() - MostNamed) + " more";
  Test.Actions.push_back({closing({}, Second), "open all valves"});
  Test.Actions.push_back({closing(std::move(Line), Second), "close " + Name, "",
                          "Check that " + Name + " closes " + Named + Besides +
                              ", and nothing else."});
}

static Routine testLines(const Design &D) {
  Routine Test = emptyTest();
  for (ControlId C : D.Controls.ids()) {
    const ControlNet &Net = D.Controls[C];
    addTest({C}, Net.Name,
            SmallVector<std::string>(map_range(
                Net.Valves, [&](const ValveRef &V) { return D.nameOf(V); })),
            D.Logic && !Net.Line.empty() ? ", with the others of " + Net.Line
                                         : "",
            Test);
  }
  return Test;
}

Routine mfdc::measuringFlow(AnalysisManager &Analyses, Step Flow) {
  constexpr int Minutes = 10;
  Flow.Time = Minutes * Minute;
  double Total = 0;
  for (const auto &[Port, Volume] : volumesDrawn(Analyses, Flow))
    Total += Volume;
  return {
      FlowRoutine.str(),
      "measure the flow, for a calibration",
      true,
      {{Flow, "let buffer flow for ten minutes",
        "Mark how far the liquid stands in the tubes that leave the chip."}},
      Total / Minutes};
}

/// Bare silicone would take up the protein of the first fluids.
static Routine blocking(const Design &D,
                        const std::vector<Routine::Action> &Flushes) {
  const StringRef Ports =
      D.operations().empty() ? "every inlet" : "the drive ports";
  Routine Block{"block", "coat the walls with protein", true, Flushes};
  Block.Actions.front().Before =
      ("Give " + Ports + " a blocking solution, such as 1% BSA in buffer.")
          .str();
  Block.Actions.push_back(
      {closing(D.Controls.ids(), Coating), "let the walls take it up"});
  append_range(Block.Actions, Flushes);
  Block.Actions[Flushes.size() + 1].Before =
      ("Give " + Ports + " buffer again.").str();
  return Block;
}

ValvedCompiler::Rinses ValvedCompiler::rinses(AnalysisManager &Analyses) const {
  const Design &D = Analyses.design();
  // An assay's inputs must stay behind their first valves.
  const Network &Net = Analyses.get<DrawnNetwork>().Net;
  const Plumbing Pipes(D, Analyses.get<Mask>(), Net);
  auto GuardsInput = [&](ControlId C) {
    return any_of(Net.Gates, [&](const Network::Gate &G) {
      return G.Driver == D.Controls[C].Name &&
             any_of(D.operations(), [&](const Operation &Op) {
               return Op.isInput() && Op.On.isValid() &&
                      is_contained(G.Sides, Pipes.pieceOf({Op.On, ""}));
             });
    });
  };
  Rinses Found;
  copy_if(D.Controls.ids(), std::back_inserter(Found.Flooding.Pressurised),
          GuardsInput);
  Found.Priming = {{closing(Found.Flooding.Pressurised, 2 * Minute),
                    "flush all channels at once"}};
  Found.Washing = {{closing({}, 2 * Minute), "flush all channels at once"}};
  for (const Step &S : D.Steps) {
    if (S.Flows.empty() && S.Tasks.empty())
      continue;
    const Routine::Action Flush{closing(S.Pressurised, 3 * S.Time),
                                "flush as in step " +
                                    std::to_string(&S - D.Steps.data() + 1)};
    auto IsSame = [&](const Routine::Action &A) {
      return A.Valves.Pressurised == S.Pressurised;
    };
    if (any_of(Found.Washing, IsSame))
      continue;
    Found.Washing.push_back(Flush);
    if (all_of(S.Tasks,
               [&](TaskId T) { return D.needsDrive(D.assay().Tasks[T]); }))
      Found.Priming.push_back(Flush);
  }
  if (Found.Priming.size() > 1)
    Found.Measuring = {measuringFlow(Analyses, Found.Priming[1].Valves)};
  return Found;
}

static Routine programOf(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  Routine Main{MainRoutine.str(),
               D.operations().empty() ? "open each path and run each mixer"
                                      : "run the assay",
               true,
               {}};
  for (const Step &S : D.Steps)
    Main.Actions.push_back({S, describeAction(Analyses, S)});
  Main.Whole = Analyses.get<ControlFlow>().Total;
  return Main;
}

static Routine dyeRunOf(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  Routine Dyes{"dyes", "run the program with dyes, and no heat", true, {}};
  for (const Step &S : D.Steps) {
    Routine::Action &A = Dyes.Actions.emplace_back(
        Routine::Action{S, describeStep(Analyses, S)});
    // Each step runs once, whatever its round or its way.
    A.Valves.In = {};
    if (S.Flows.empty() && S.Tasks.empty() && S.Cycling.empty())
      A.Valves.Time = std::min(S.Time, LongestDyeStand);
    if (any_of(S.Running, [&](OperationId Op) {
          return D.assay().Operations[Op].hasTemperature();
        }))
      A.Text = "with no heat: " + A.Text;
    if (any_of(S.Running, [&](OperationId Op) {
          return D.assay().Operations[Op].Kind == OperationKind::Detect;
        }))
      A.Until = !S.Tasks.empty() || !S.Cycling.empty()
                    ? ""
                    : "Compare the colour with the viewer's.";
  }
  if (!Dyes.Actions.empty())
    Dyes.Actions.front().Before =
        "Check that each inlet has its dye from the bench sheet.";
  return Dyes;
}

/// A program takes the place of a routine with its name.
static void addPrograms(AnalysisManager &Analyses, std::vector<Routine> &All) {
  for (const ProgramPlan &Plan : Analyses.get<ProgramPlans>().All) {
    Routine R{Plan.Name, "play the program '" + Plan.Name + "'",
              true,      {},
              {},        Plan.Time,
              &Plan};
    for (const ProgramPlan::Action &A : Plan.Actions)
      R.Actions.push_back({A.Valves, A.Text});
    if (auto Old = find_if(
            All, [&](const Routine &Each) { return Each.Name == R.Name; });
        Old != All.end())
      *Old = std::move(R);
    else
      All.insert(All.end() - 1, std::move(R));
  }
}

std::vector<Routine> ValvedCompiler::routines(AnalysisManager &Analyses) const {
  const Design &D = Analyses.design();
  Rinses Flows = rinses(Analyses);

  Routine Prime{"prime",
                "fill the flow layer with buffer, and drive out its air", true,
                Flows.Priming};
  Prime.Actions.front().Before =
      D.operations().empty()
          ? "Check that every inlet has buffer."
          : "Check that the drive ports have buffer, and that each input has "
            "its fluid, or its dye if you will run 'lap' or 'dyes' first.";
  Step Flooding = Flows.Flooding;
  Flooding.Time = Degassing;
  // Air cannot leave through milled plates, and must be carried out.
  const bool IsMilled = D.Deck.process() == Process::Membrane;
  Prime.Actions.push_back(
      {Flooding, "drive out the air",
       IsMilled ? "" : "Clamp the tubes of all outlets and waste ports.",
       "Wait until no air is left, and each input stands at its valve."});
  Flooding.Time = Minute;
  Prime.Actions.push_back({Flooding, "flush all channels at once",
                           IsMilled ? "" : "Take the clamps off."});

  Routine Wash{"wash", "wash the chip", true, std::move(Flows.Washing)};
  Wash.Actions.front().Before = "Take away what the outlets have collected, "
                                "and give every inlet buffer or water.";

  std::vector<Routine> All{fillLines(D, D.Controls.ids()), testLines(D),
                           std::move(Prime)};
  append_range(All, Flows.Measuring);
  All.push_back(dyeRunOf(Analyses));
  All.push_back({"rinse",
                 Flows.Loading.empty()
                     ? "wash the dyes out; then dry the chip, or take a new "
                       "one, and prime it again"
                     : "wash the dyes out",
                 true, Wash.Actions});
  All.push_back(blocking(D, Flows.Priming));
  if (!Flows.Loading.empty()) {
    Flows.Loading.front().Before =
        "Check that each inlet has its own fluid, with no air.";
    All.push_back({LoadRoutine.str(),
                   "bring new inputs to their valves, in a chip that is wet",
                   true, std::move(Flows.Loading)});
  }
  All.insert(All.end(), {programOf(Analyses), std::move(Wash)});
  addPrograms(Analyses, All);
  return All;
}

std::vector<Routine>
CircuitCompiler::routines(AnalysisManager &Analyses) const {
  const CircuitValves &Valves = Analyses.get<CircuitValves>();
  Routine Test = emptyTest();
  for (ControlId Port : Valves.Names.ids())
    if (const std::vector<std::string> Parts = Valves.partsOn(Port);
        !Parts.empty())
      addTest(Valves.Joined[Port], Valves.Names[Port], Parts, "", Test);
  const Routine::Action Flush{closing({}, 2 * Minute),
                              "flush all channels at once",
                              "Check that every inlet has buffer."};
  std::vector<Routine> All{
      fillLines(Analyses.design(), Valves.Names.ids()),
      std::move(Test),
      {"prime", "fill the flow layer with buffer", true, {Flush}},
      {"wash", "wash the chip", true, {Flush}}};
  All[2].Actions.front().Until = "Wait until no air is left.";
  erase_if(All, [](const Routine &R) { return R.Actions.empty(); });
  addPrograms(Analyses, All);
  return All;
}
