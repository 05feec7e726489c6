//===- Describe.cpp - Steps and tasks in words ----------------------------===//

#include "Backend/Describe.h"
#include "Analysis/ControlFlow.h"
#include "Analysis/Heating.h"
#include "Analysis/Sites.h"
#include "Analysis/Transport/Compositions.h"
#include "IR/BatchRole.h"
#include "IR/Library/LoopRing.h"
#include "IR/Library/PlateCell.h"
#include "IR/Library/PlateLayout.h"
#include "IR/Library/WellChain.h"
#include "IR/Rounds.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"
#include <set>

using namespace llvm;
using namespace mfdc;

std::string mfdc::describeTask(const Design &D, const Task &T) {
  const std::string &Fluid = D.assay().Operations[T.Fluid].label();
  auto Place = [&](const Terminal &At, const char *Port) {
    return D.Modules[At.Owner].isPort() ? Port + D.nameOf(At) : D.nameOf(At);
  };
  if (T.Kind == TaskKind::Transport)
    return "move " + Fluid + " from " + Place(T.From, "inlet ") + " to " +
           Place(T.To, "outlet ");
  if (T.Kind == TaskKind::Waste)
    return "flush " + Fluid + " out of " + D.nameOf(T.From);
  return "wash the channels after " + Fluid;
}

/// What each lane has in one place: "sample[1..8]", "ctrl/drug", or the name
/// that all share.
static std::string acrossLanes(ArrayRef<std::string> Names) {
  constexpr size_t MostSpelt = 4;
  if (is_splat(Names))
    return Names.front();
  for (StringRef Rest = Names.front();
       !(Rest = Rest.split('[').second).empty();) {
    const StringRef Index = Rest.split(']').first;
    SmallVector<StringRef> Around;
    StringRef(Names.front()).split(Around, ("[" + Index + "]").str());
    auto With = [&](const Twine &Other) {
      return join(Around, ("[" + Other + "]").str());
    };
    size_t First = 0;
    if (!Index.getAsInteger(10, First) &&
        all_of(enumerate(Names), [&](const auto &Each) {
          return Each.value() == With(Twine(First + Each.index()));
        }))
      return With(Index + ".." + Twine(First + Names.size() - 1));
  }
  return Names.size() <= MostSpelt ? join(Names, "/")
                                   : Names.front() + "/.../" + Names.back();
}

template <typename Range, typename Namer>
static std::string acrossLanes(const Range &Twins, Namer NameOf) {
  return acrossLanes(SmallVector<std::string>(map_range(Twins, NameOf)));
}

/// Sites are given lane by lane, and like ones are named together.
static std::string namesOf(const Design &D, ArrayRef<Terminal> Sites) {
  MapVector<StringRef, std::vector<ModuleId>> Owners;
  for (const Terminal &T : Sites)
    Owners[T.Site].push_back(T.Owner);
  std::vector<std::string> Names;
  for (const auto &[Site, Rings] : Owners)
    Names.push_back(
        acrossLanes(Rings, [&](ModuleId M) { return D.Modules[M].Name; }) +
        (Site.empty() ? "" : "." + Site.str()));
  return join(Names, ", ");
}

static std::string labelsOf(const Assay &A, ArrayRef<OperationId> Twins) {
  return acrossLanes(Twins,
                     [&](OperationId Id) { return A.Operations[Id].label(); });
}

namespace {
/// How people tell the operations apart: "sample[3], line 12, round 7".
struct Provenance {
  explicit Provenance(const Design &D);
  std::string of(const Assay &A, ArrayRef<OperationId> Twins) const {
    return " (" +
           acrossLanes(
               Twins,
               [&](OperationId Id) { return A.Operations[Sample[Id]].Name; }) +
           Place[Twins.front()] + ")";
  }

  /// What follows the sample's name.
  Table<std::string, Operation> Place;
  Table<OperationId, Operation> Sample;
};
} // namespace

Provenance::Provenance(const Design &D) {
  const Assay &A = D.assay();
  const Table<unsigned, Operation> Uses = A.uses();
  // Of the fluids of a mix, the sample is one that is precious, that a round is
  // handed, that has a lane or a sample's usual name, or else the one that
  // fewest others take.
  auto RankOf = [&](OperationId Id, const Operation &Mix) {
    const Operation &Input = A.Operations[Sample[Id]];
    const bool IsNamedSo =
        any_of(ArrayRef<StringRef>{"sample", "template", "lysate", "serum",
                                   "plasma", "cells", "culture"},
               [&](StringRef Word) {
                 return StringRef(Input.Name).contains_insensitive(Word);
               });
    return std::tuple(
        !Input.IsPrecious, Mix.In.isValid() && A.Operations[Id].isInput(),
        Input.Index == 0, !IsNamedSo, Uses[Id], A.Operations[Id].IsSolid);
  };
  // The steps of a library procedure all stand at its call, so they are told
  // apart by what they do.
  using Statement = std::tuple<const char *, unsigned, OperationId, std::string,
                               OperationKind, Millis, int64_t>;
  std::map<Statement, unsigned> Rounds, Done;
  auto StatementOf = [&](OperationId Id) {
    const Operation &Op = A.Operations[Id];
    return Statement(Op.Loc.getPointer(), Op.Line, Sample[Id], Op.label(),
                     Op.Kind, Op.Time, Op.Temperature);
  };
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    OperationId Main = Op.isInput() ? Id : Op.Operands.front();
    for (OperationId Other :
         Op.Kind == OperationKind::Mix ? makeArrayRef(Op.Operands) : None)
      Main = RankOf(Other, Op) < RankOf(Main, Op) ? Other : Main;
    Sample.add(Op.isInput() ? Id : Sample[Main]);
    ++Rounds[StatementOf(Id)];
  }
  for (OperationId Id : A.Operations.ids()) {
    std::string Text;
    if (unsigned Line = A.Operations[Id].Line)
      Text += ", line " + std::to_string(Line);
    // A section's round is told apart by the step that plays it.
    if (Rounds[StatementOf(Id)] > 1 && !A.Operations[Id].In.isValid())
      Text += ", round " + std::to_string(++Done[StatementOf(Id)]);
    Place.add(std::move(Text));
  }
}

/// One operation, or the same in each lane.
static std::string describeTwins(AnalysisManager &Analyses,
                                 ArrayRef<OperationId> Twins) {
  const Design &D = Analyses.design();
  const Operation &Op = D.assay().Operations[Twins.front()];
  std::vector<Terminal> Sites;
  for (OperationId Id : Op.On.isValid() ? None : Twins)
    append_range(Sites, Analyses.get<OperationSites>().sitesOf(Id));
  return keyword(Op.Kind).str() + " " + labelsOf(D.assay(), Twins) + " in " +
         (Op.On.isValid() ? D.Modules[Op.On].Name : namesOf(D, Sites)) +
         (Op.hasTemperature()
              ? " at " + formatThousandths(Op.Temperature) + " C"
              : "") +
         Analyses.get<Provenance>().of(D.assay(), Twins);
}

std::string mfdc::describeOperation(AnalysisManager &Analyses, OperationId Id) {
  return describeTwins(Analyses, Id);
}

StringRef mfdc::cautionOf(AnalysisManager &Analyses) {
  if (Analyses.design().tasks().empty() ||
      Analyses.get<Compositions>().Deviations.empty())
    return "";
  return "this chip meters by time, and does not give the protocol's "
         "concentrations unless an immiscible carrier keeps its portions whole";
}

StringRef mfdc::whatOpensValves(const Design &D) {
  return D.Deck.process() == Process::Membrane ||
                 any_of(D.Modules,
                        [](const Module &M) {
                          return M.Black.has(FigureKind::Seat);
                        })
             ? "vacuum"
             : "venting";
}

OperationId mfdc::sampleOf(AnalysisManager &Analyses, OperationId Id) {
  return Analyses.get<Provenance>().Sample[Id];
}

std::string mfdc::describeShares(const Assay &A, const Shares &Fluid) {
  std::vector<std::pair<OperationId, double>> Sorted(Fluid.begin(),
                                                     Fluid.end());
  llvm::stable_sort(
      Sorted, [](const auto &X, const auto &Y) { return X.second > Y.second; });
  return join(map_range(Sorted,
                        [&](const auto &Entry) {
                          return formatRounded(100 * Entry.second, 3) + "% " +
                                 A.Operations[Entry.first].label();
                        }),
              ", ");
}

FlowPurpose mfdc::purposeOf(const Design &D, const Step &S) {
  const Batch &B = D.assay().Batches[S.Serves];
  ArrayRef<Terminal> Path = S.Flows.front();
  const ModuleId From = Path.front().Owner;
  if (D.Modules[Path.back().Owner].Kind == ModuleKind::Outlet)
    return FlowPurpose::Delivery;
  return !is<role::Deliver>(B) && Path.size() > 2 &&
                 any_of(B.Charges,
                        [&](const Charge &C) { return C.Port == From; })
             ? FlowPurpose::Fill
             : FlowPurpose::Flush;
}

/// The operation that a batch runs or prepares; invalid if it only serves an
/// outlet.
static OperationId aimOf(const Assay &A, BatchId Id) {
  for (size_t Later = Id.index(); Later != A.Batches.size(); ++Later) {
    const Batch &B = A.Batches[BatchId(Later)];
    if (Later != Id.index() &&
        none_of(B.Charges, [&](const Charge &C) { return C.From == Id; }))
      continue;
    if (!B.Runs.empty())
      return B.Runs.front();
    Id = BatchId(Later);
  }
  return {};
}

/// Whether a step leaves the ring open to a port, though nothing flows.
static bool isVent(const Design &D, const Step &S) {
  std::vector<std::string> Taps{TapValves.str()};
  if (D.isChain()) {
    Taps.push_back(RinseValve.str());
    transform(D.assay().Loops, std::back_inserter(Taps), tapOf);
  }
  return S.Flows.empty() && any_of(Taps, [&](const std::string &Tap) {
           return none_of(S.Pressurised, [&](ControlId C) {
             return is_contained(D.Controls[C].Valves, ValveRef{D.ring(), Tap});
           });
         });
}

/// What a step of a batch does besides running operations.
static std::string describeFluidics(const Design &D, const Step &S,
                                    const OperationSites &Places) {
  const Batch &B = D.assay().Batches[S.Serves];
  if (S.Waits)
    return D.sections()[S.In].If ? "wait as long as the other way takes"
                                 : "wait for the next round";
  if (isVent(D, S))
    return "let the pressure out";
  if (S.Flows.empty())
    return S.Mixing.empty() ? "close valves"
                            : "pump " + namesOf(D, Places.sitesOf(B));
  std::vector<Terminal> Passed;
  std::vector<std::string> From, To;
  for (ArrayRef<Terminal> Path : S.Flows) {
    From.push_back(D.nameOf(Path.front()));
    append_range(Passed, Path.drop_front().drop_back());
    To.push_back(D.nameOf(Path.back()));
  }
  const std::string Sites = Passed.empty() ? "the supply" : namesOf(D, Passed);
  const FlowPurpose Purpose = purposeOf(D, S);
  if (Purpose == FlowPurpose::Delivery)
    return "empty " + Sites + " to outlet " + acrossLanes(To);
  return (Purpose == FlowPurpose::Fill ? "fill " : "flush ") + Sites +
         " from " + acrossLanes(From);
}

static std::string describeBatchStep(AnalysisManager &Analyses, const Step &S) {
  constexpr size_t MostNamed = 2;
  const Design &D = Analyses.design();
  const Assay &A = D.assay();
  const OperationSites &Places = Analyses.get<OperationSites>();
  std::string Text;
  if (S.Running.empty() || !S.Flows.empty() || isVent(D, S)) {
    Text = describeFluidics(D, S, Places);
    if (OperationId Aim = aimOf(A, S.Serves);
        Aim.isValid() && (!S.Flows.empty() || !S.Mixing.empty()))
      Text += " for " + labelsOf(A, A.twinsOf(Aim)) +
              Analyses.get<Provenance>().of(A, A.twinsOf(Aim));
  } else {
    std::vector<std::string> Parts;
    // A reading comes first, since it is the user who must take it.
    std::vector<OperationId> Running = S.Running;
    std::stable_partition(Running.begin(), Running.end(), [&](OperationId Op) {
      return A.Operations[Op].Kind == OperationKind::Detect;
    });
    for (OperationId Op : Running)
      if (A.leaderOf(Op) == Op)
        Parts.push_back(describeTwins(Analyses, A.twinsOf(Op)));
    Text = join(makeArrayRef(Parts).take_front(MostNamed), "; ");
    if (Parts.size() > MostNamed)
      Text += "; and " + std::to_string(Parts.size() - MostNamed) + " more";
  }
  if (A.lanes() > 1 &&
      (!S.Running.empty() || !S.Flows.empty() || !S.Mixing.empty()))
    Text += ", in all " + std::to_string(A.lanes()) + " lanes";
  return Text + (S.Read.empty() ? "" : ", then read");
}

/// "2 of the 8 rows"; empty if all lines of that kind are open.
static std::string openLinesOf(const Design &D, const Step &S, StringRef Kind,
                               unsigned Count, unsigned Each) {
  std::set<std::string> Closed;
  for (ControlId C : S.Pressurised)
    Closed.insert(D.Controls[C].Valves.front().Name);
  size_t Open = 0;
  for (unsigned Line = 0; Line != Count; ++Line)
    Open += none_of(
        (Kind == RowLines ? rowLinesOf : columnLinesOf)(D.plate(), Line),
        [&](const std::string &Name) { return Closed.count(Name); });
  return Open == Count ? ""
                       : (" in " + Twine(Open * Each) + " of the " +
                          Twine(Count * Each) + " " + Kind + "s")
                             .str();
}

static std::string describePlateStep(const Design &D, const Step &S) {
  const Plate &P = D.plate();
  if (!S.Flows.empty())
    return "fill wells with " +
           acrossLanes(S.Flows,
                       [&](ArrayRef<Terminal> Path) {
                         return D.nameOf(Path.front());
                       }) +
           openLinesOf(D, S, RowLines, P.rowLines(), P.RowsPerLine) +
           openLinesOf(D, S, ColumnLines, P.columnLines(), P.ColumnsPerLine);
  if (S.Running.empty())
    return S.Cycling.empty() ? "let the pressure out"
           : any_of(S.Pressurised,
                    [&](ControlId C) {
                      return D.Controls[C].Valves.front().Name == SieveLine;
                    })
               ? "gather the solids at the sieves"
               : "mix a round of dosing";
  const Operation &Op = D.operations()[S.Running.front()];
  return keyword(Op.Kind).str() + " " + labelsOf(D.assay(), S.Running) +
         " in all wells" +
         (Op.hasTemperature()
              ? " at " + formatThousandths(Op.Temperature) + " C"
              : "") +
         (S.Read.empty() ? "" : ", then read");
}

std::string mfdc::describeCondition(const Assay &A, const Condition &C) {
  return A.Operations[C.Reading].label() +
         (C.Channel.empty() ? "" : "." + C.Channel) +
         (C.IsAbove == C.Holds ? " >" : " <") + (C.Holds ? " " : "= ") +
         formatExactly(C.Threshold);
}

std::string mfdc::describeRound(const Design &D, const Step &S,
                                std::optional<unsigned> Round) {
  const SectionId Loop =
      S.In.isValid() ? D.assay().repeatAround(S.In) : SectionId();
  if (!Loop.isValid())
    return "";
  const Section &Own = D.sections()[Loop];
  return Round ? "round " + std::to_string(Own.Round + *Round) + ": "
               : "rounds " + std::to_string(Own.Round) + " to " +
                     std::to_string(Own.Round + Own.Times - 1) + ": ";
}

std::string mfdc::describeStep(AnalysisManager &Analyses, const Step &S) {
  if (Analyses.design().isPlate())
    return describePlateStep(Analyses.design(), S);
  const Design &D = Analyses.design();
  if (S.Serves.isValid()) {
    std::string Text;
    for (SectionId Way : waysOf(D.assay(), S.In))
      Text +=
          "if " + describeCondition(D.assay(), *D.sections()[Way].If) + ": ";
    return Text + describeBatchStep(Analyses, S);
  }
  std::vector<std::string> Parts;
  Parts.reserve(S.Tasks.size() + S.Running.size());
  for (TaskId T : S.Tasks)
    Parts.push_back(describeTask(D, D.assay().Tasks[T]));
  for (OperationId Op : S.Running)
    Parts.push_back(describeOperation(Analyses, Op));
  for (const std::vector<Terminal> &Path : S.Flows)
    Parts.push_back(
        "open " +
        join(map_range(Path, [&](const Terminal &T) { return D.nameOf(T); }),
             " -> "));
  for (ModuleId Mixer : S.Mixing)
    Parts.push_back("run " + D.Modules[Mixer].Name);
  if (Parts.empty() && !S.Cycling.empty())
    return "pump";
  return Parts.empty() ? "wait" : join(Parts, "; ");
}

std::string mfdc::describeAction(AnalysisManager &Analyses, const Step &S) {
  const Design &D = Analyses.design();
  std::string Action = describeStep(Analyses, S);
  if (!S.Serves.isValid())
    return Action;
  // A heat that runs alone has said its temperature.
  const Assay &A = D.assay();
  const bool HeatsAlone = S.Running.size() == A.lanes() &&
                          A.Operations[S.Running.front()].hasTemperature() &&
                          S.Flows.empty();
  const Heating &Heat = Analyses.get<Heating>();
  const size_t Index = &S - D.Steps.data();
  for (const auto &[Site, Temperature] : Heat.Heaters[Index])
    if (!HeatsAlone && Site.Owner == D.ring())
      Action += "; heater under " + D.nameOf(Site) + " at " +
                formatThousandths(Temperature) + " C";
  if (HeatsAlone && heatsStage(A.Operations[S.Running.front()]))
    return Action;
  return Action + "; stage at " + formatThousandths(Heat.Temperatures[Index]) +
         " C";
}

std::vector<TemperatureChange>
mfdc::temperatureChanges(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  std::vector<TemperatureChange> Changes;
  if (D.operations().empty())
    return Changes;
  const Heating &Heat = Analyses.get<Heating>();
  int64_t Stage = RoomTemperature;
  std::map<Terminal, int64_t> On;
  ArrayRef<Playing> Played = Analyses.get<WrittenOut>().Steps;
  for (size_t I = 0; I <= Played.size(); ++I) {
    const bool IsOver = I == Played.size();
    if (const int64_t Next =
            IsOver ? RoomTemperature : Heat.Temperatures[Played[I].Step];
        Heat.UsesStage && std::exchange(Stage, Next) != Next)
      Changes.push_back({I, "stage to " + formatThousandths(Next) + " C"});
    const std::map<Terminal, int64_t> Before = std::exchange(
        On, IsOver ? decltype(On)() : Heat.Heaters[Played[I].Step]);
    for (const Terminal &Site : make_first_range(Before))
      if (!On.count(Site))
        Changes.push_back({I, "heater under " + D.nameOf(Site) + " off"});
    for (const auto &[Site, Temperature] : On)
      if (!Before.count(Site) || Before.at(Site) != Temperature)
        Changes.push_back({I, "heater under " + D.nameOf(Site) + " to " +
                                  formatThousandths(Temperature) + " C"});
  }
  return Changes;
}
