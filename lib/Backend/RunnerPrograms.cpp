//===- RunnerPrograms.cpp - A designer's program for the runner -----------===//

#include "Backend/RunnerPrograms.h"

using namespace llvm;
using namespace mfdc;

static json::Value describeReading(const ProgramPlan::Reading &R) {
  return json::Object{{"id", R.Id},
                      {"sample", R.Sample},
                      {"site", R.Site},
                      {"x_mm", toMillimetres(R.At.X)},
                      {"y_mm", toMillimetres(R.At.Y)},
                      {"light_path_um", R.LightPath},
                      {"predicted", json::Object()}};
}

static json::Value describeTest(const ProgramPlan::Test &T) {
  return json::Object{{"reading", T.Reading},
                      {T.IsAbove ? "above" : "below", T.Threshold},
                      {"holds", T.Holds}};
}

void mfdc::addProgram(const ProgramPlan &Plan, json::Object &Routine) {
  auto SetList = [](json::Object &Fields, StringRef Name, const auto &Items,
                    auto Describe) {
    if (!Items.empty())
      Fields[Name] = json::Array(map_range(Items, Describe));
  };
  for (size_t I = 0; I != Plan.Actions.size(); ++I) {
    const ProgramPlan::Action &A = Plan.Actions[I];
    json::Object &Fields = *(*Routine.getArray("steps"))[I].getAsObject();
    Fields["moves"] = !A.Valves.Flows.empty() || !A.Valves.Cycling.empty();
    if (A.Stage)
      Fields["stage"] = static_cast<double>(*A.Stage) / 1000;
    if (A.WaitsFor)
      Fields["waits_for"] =
          json::Object{{"clock", *A.WaitsFor}, {"lead_ms", 0}};
    SetList(Fields, "first_readings", A.Readings, describeReading);
    SetList(Fields, "when", A.When, describeTest);
    SetList(Fields, "starts_round", A.Starts,
            [&](const ProgramPlan::Beat &B) -> json::Value {
              return json::Object{{"clock", B.Clock},
                                  {"period_ms", B.Period},
                                  {"is_first", B.IsFirst},
                                  {"restarts", B.IsFirst && B.Restarts}};
            });
  }
  SetList(Routine, "loops", Plan.Repeats,
          [](const ProgramPlan::Repeat &R) -> json::Value {
            return json::Object{{"first", R.First},
                                {"last", R.Last},
                                {"times", R.Times},
                                {"round", R.Round}};
          });
}
