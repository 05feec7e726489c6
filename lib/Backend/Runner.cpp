//===- Runner.cpp - The program as a Python script ------------------------===//

#include "Analysis/Controller.h"
#include "Analysis/Heating.h"
#include "Analysis/Readings.h"
#include "Analysis/Routine.h"
#include "Analysis/Sequence.h"
#include "Analysis/Transport/Compositions.h"
#include "Backend/Backend.h"
#include "Backend/Describe.h"
#include "Backend/PlateMap.h"
#include "Backend/Quoting.h"
#include "Backend/RunnerPrograms.h"
#include "Backend/RunnerRounds.h"
#include "IR/Library/PlateLayout.h"
#include "Support/Embedded.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Base64.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/MD5.h"

using namespace llvm;
using namespace mfdc;

/// The launcher, and the zip of the package as hexadecimal digits.
static const EmbeddedFile RunnerFiles[] = {
#include "Runner.inc"
};

/// The items of the outer lists have a line each.
static void writePython(const json::Value &V, raw_ostream &OS, int Digits = 6) {
  if (Optional<StringRef> Text = V.getAsString()) {
    OS << asciiString(*Text);
  } else if (Optional<bool> Flag = V.getAsBoolean()) {
    OS << (*Flag ? "True" : "False");
  } else if (const json::Array *Items = V.getAsArray()) {
    OS << '[';
    interleaveComma(*Items, OS, [&](const json::Value &Item) {
      writePython(Item, OS << (Item.getAsObject() ? "\n    " : ""));
    });
    OS << ']';
  } else if (const json::Object *Fields = V.getAsObject()) {
    std::map<StringRef, const json::Value *> Sorted;
    for (const auto &[Key, Value] : *Fields)
      Sorted[Key] = &Value;
    OS << '{';
    interleaveComma(Sorted, OS, [&](const auto &Field) {
      // A threshold is the user's own number, and no estimate.
      const bool IsExact = Field.first == "above" || Field.first == "below";
      writePython(*Field.second, OS << asciiString(Field.first) << ": ",
                  IsExact ? 15 : Digits);
    });
    OS << '}';
  } else if (Optional<int64_t> Whole = V.getAsInteger()) {
    OS << *Whole;
  } else {
    OS << format("%.*g", Digits, *V.getAsNumber());
  }
}

static json::Array settingsOf(ArrayRef<Repetition::Setting> Settings) {
  return json::Array(map_range(Settings, [](const Repetition::Setting &S) {
    return json::Value{S.State, S.Wait};
  }));
}

/// With no repeats.
static json::Array settingsOf(ArrayRef<Moment> Moments) {
  std::vector<Repetition::Setting> All;
  const std::vector<Repetition> Repetitions = repetitionsOf(Moments).front();
  for (const Repetition &Each : Repetitions)
    for (size_t I = 0; I != Each.Repeats; ++I)
      append_range(All, Each.Settings);
  return settingsOf(All);
}

/// The well of each operation on a plate, by its position.
namespace {
struct WellIndex {
  explicit WellIndex(const Design &D) : Of(D.operations().size()) {
    for (const auto &W : enumerate(reverse(D.plate().Wells)))
      for (OperationId Id : W.value().Runs)
        Of[Id] = D.plate().Wells.size() - 1 - W.index();
  }
  Table<size_t, Operation> Of;
};
} // namespace

/// Each well's row of the plate map, for the table of readings.
static json::Object wellsOf(AnalysisManager &Analyses) {
  json::Object Rows;
  for (const auto &W : enumerate(Analyses.design().plate().Wells))
    Rows[nameOf(W.value())] = json::Array(map_range(
        Analyses.get<PlateMap>().Columns,
        [&](const PlateMap::Column &C) { return C.Asked[W.index()]; }));
  return Rows;
}

/// One for each channel.
static void addReadings(AnalysisManager &Analyses, OperationId Id,
                        json::Array &Into) {
  const Design &D = Analyses.design();
  const Assay &A = D.assay();
  const ReadingPlace Place = readingPlaceOf(Analyses, Id);
  auto PredictedIn = [&](unsigned Round) {
    json::Object Predicted;
    for (const auto &[Input, Share] :
         Analyses.get<Compositions>().foundIn(Id, Round))
      Predicted[A.Operations[Input].Name] = Share;
    return Predicted;
  };
  json::Object Reading{{"id", A.Operations[Id].Name},
                       {"sample", A.Operations[sampleOf(Analyses, Id)].Name},
                       {"site", D.nameOf(Place.Site)},
                       {"x_mm", toMillimetres(Place.At.X)},
                       {"y_mm", toMillimetres(Place.At.Y)},
                       {"light_path_um", Place.LightPath},
                       {"predicted", PredictedIn(0)}};
  if (const unsigned Times = A.timesOf(A.Operations[Id].In); Times > 1)
    Reading["rounds"] = json::Array(
        map_range(seq(0U, Times), [&](unsigned Round) -> json::Value {
          return json::Object{{"id", A.Operations[Id].nameIn(Round)},
                              {"predicted", PredictedIn(Round)}};
        }));
  if (D.isPlate())
    Reading["well"] = nameOf(D.plate().Wells[Analyses.get<WellIndex>().Of[Id]]);
  if (A.Operations[Id].Channels.empty())
    return Into.push_back(std::move(Reading));
  for (const std::string &Channel : A.Operations[Id].Channels) {
    Reading["channel"] = Channel;
    Into.push_back(json::Object(Reading));
  }
}

/// The temperatures and readings of one of the program's steps.
static void addExperiment(AnalysisManager &Analyses, size_t Index,
                          json::Object &Fields) {
  const Design &D = Analyses.design();
  const Step &S = D.Steps[Index];
  const ArrayRef<OperationId> Before =
      Index == 0 ? None : makeArrayRef(D.Steps[Index - 1].Running);
  json::Object Heaters;
  json::Array First, Last;
  for (const auto &[Site, Temperature] : Analyses.get<Heating>().Heaters[Index])
    Heaters[D.nameOf(Site)] = static_cast<double>(Temperature) / 1000;
  if (Analyses.get<Heating>().UsesStage)
    Fields["stage"] =
        static_cast<double>(Analyses.get<Heating>().Temperatures[Index]) / 1000;
  for (OperationId Id : S.Running)
    if (D.assay().Operations[Id].Kind == OperationKind::Detect &&
        !is_contained(Before, Id))
      addReadings(Analyses, Id, First);
  for (OperationId Id : S.Read)
    addReadings(Analyses, Id, Last);
  if (!Heaters.empty())
    Fields["heaters"] = std::move(Heaters);
  if (!First.empty())
    Fields["first_readings"] = std::move(First);
  if (!Last.empty())
    Fields["last_readings"] = std::move(Last);
  if (any_of(S.Running,
             [&](OperationId Id) { return is_contained(Before, Id); }))
    Fields["continues"] = true;
}

static Expected<json::Value> describeRoutine(AnalysisManager &Analyses,
                                             const Routine &R) {
  const Design &D = Analyses.design();
  const bool IsMain = R.Name == MainRoutine && !R.Own;
  Expected<std::vector<std::vector<Repetition>>> Repetitions =
      repetitionsOf(D, R.steps(), IsMain);
  if (!Repetitions)
    return Repetitions.takeError();
  json::Array Steps;
  for (const Routine::Action &A : R.Actions) {
    const size_t Index = Steps.size();
    const Step &S = A.Valves;
    json::Object Fields{
        {"text", A.Text},
        {"moves",
         !IsMain || !S.Flows.empty() || !S.Tasks.empty() || !S.Cycling.empty()},
        {"repetitions",
         json::Array(
             map_range((*Repetitions)[Index], [](const Repetition &Each) {
               return json::Value{static_cast<int64_t>(Each.Repeats),
                                  settingsOf(Each.Settings)};
             }))}};
    if (!A.Before.empty())
      Fields["before"] = A.Before;
    if (!A.Until.empty())
      Fields["until"] = A.Until;
    if (D.Logic)
      Fields["latching"] = settingsOf(latching(
          D, IsMain ? D.Logic->States[Index].Values : latchesIn(D, S)));
    // Water enters a dead end only under steady pressure, so all paths stay
    // open.
    if (D.Logic && R.Name == FillRoutine) {
      const std::string Closed(solenoidPorts(D).size(), '1'),
          Open = std::string(Closed).replace(1, D.Logic->Selects.size(),
                                             D.Logic->Selects.size(), '0');
      const Repetition::Setting Phases[] = {{Closed, S.Time / 3},
                                            {Open, S.Time - S.Time / 3}};
      Fields["repetitions"] = json::Array(
          map_range(makeArrayRef(Phases), [](const Repetition::Setting &Each) {
            return json::Value{1, settingsOf(Each)};
          }));
      Fields["latching"] = settingsOf(Repetition::Setting{Open, 0});
    }
    if (IsMain && !D.operations().empty())
      addExperiment(Analyses, Index, Fields);
    Steps.push_back(std::move(Fields));
  }
  json::Object Whole{{"name", R.Name},
                     {"title", R.Title},
                     {"flows", R.Flows},
                     {"steps", std::move(Steps)}};
  if (IsMain && !D.operations().empty())
    addRounds(Analyses, Whole);
  if (R.Own)
    addProgram(*R.Own, Whole);
  return Whole;
}

static Expected<json::Object> describeProgram(AnalysisManager &Analyses,
                                              ArrayRef<Routine> Planned) {
  const Design &D = Analyses.design();
  json::Array Routines, Inputs, Selects;
  for (const Routine &R : Planned) {
    Expected<json::Value> Described = describeRoutine(Analyses, R);
    if (!Described)
      return Described.takeError();
    Routines.push_back(std::move(*Described));
  }
  for (const Operation &Op : D.operations())
    if (Op.isInput() && Op.On.isValid())
      Inputs.push_back(Op.Name);
  // The select lines follow the core.
  while (D.Logic && Selects.size() != D.Logic->Selects.size())
    Selects.push_back(static_cast<int64_t>(Selects.size()) + 1);
  json::Object Program{
      {"name", D.Name},
      {"ports", solenoidPorts(D)},
      {"inputs", std::move(Inputs)},
      {"control_pressure",
       describeControlPressure(D.Deck, D.Logic.has_value())},
      {"drive_pressure", describePressure(D.Deck.DrivePressure)},
      {"settling_ms", D.switchingTime()},
      {"sealing", settingsOf(sealing(D))},
      {"selects", std::move(Selects)},
      {"refresh_ms", D.Logic ? D.Logic->refreshPeriod() : 0},
      {"routines", std::move(Routines)}};
  if (D.Protocol && D.assay().Held)
    Program["hold"] = static_cast<double>(*D.assay().Held) / 1000;
  if (D.isPlate()) {
    Program["headings"] = json::Array(
        map_range(Analyses.get<PlateMap>().Columns,
                  [](const PlateMap::Column &C) { return C.Heading; }));
    Program["wells"] = wellsOf(Analyses);
  }
  return Program;
}

Error mfdc::writeRunner(Emission &E) {
  Expected<json::Object> Program = describeProgram(E.Analyses, E.Routines());
  if (!Program)
    return Program.takeError();
  std::string Data;
  raw_string_ostream DataStream(Data);
  writePython(std::move(*Program), DataStream);

  raw_string_ostream OS(E.add().Contents);
  constexpr size_t LineLength = 100;
  const std::string Archive = encodeBase64(fromHex(RunnerFiles[1].Text));
  OS << RunnerFiles[0].Text << "\n\nARCHIVE = \"\"\"\n";
  for (size_t Start = 0; Start < Archive.size(); Start += LineLength)
    OS << StringRef(Archive).substr(Start, LineLength) << '\n';
  OS << "\"\"\"\n\nPROGRAM = " << Data << "\nPROGRAM[\"fingerprint\"] = \""
     << toHex(MD5::hash(arrayRefFromStringRef(Data)), /*LowerCase=*/true)
     << "\"\n\nif __name__ == \"__main__\":\n"
        "    raise SystemExit(launch(ARCHIVE, PROGRAM))\n";
  return Error::success();
}
