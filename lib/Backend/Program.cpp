//===- Program.cpp - The valve program and the logic as JSON --------------===//

#include "Analysis/ControlFlow.h"
#include "Analysis/DontCares.h"
#include "Analysis/Heating.h"
#include "Analysis/Sites.h"
#include "Backend/Backend.h"
#include "Backend/Describe.h"
#include "Backend/JsonWriter.h"
#include "IR/Rounds.h"

using namespace llvm;
using namespace mfdc;

static std::string terminalList(const Design &D, ArrayRef<Terminal> Items) {
  return nameList(Items, [&](const Terminal &T) { return D.nameOf(T); });
}

static void writeTask(JsonWriter &J, const Design &D, const Task &T,
                      bool Continues) {
  J.raw("path", terminalList(D, D.pathOf(T)));
  if (T.Kind == TaskKind::Transport) {
    J.attribute("take", D.nameOf(T.From));
    J.attribute("leave", D.nameOf(T.To));
  }
  if (Continues)
    J.attribute("continues", true);
  J.attribute("task", T.Name);
  J.attribute("kind", keyword(T.Kind));
  J.attribute("fluid", D.assay().Operations[T.Fluid].Name);
}

/// A flow of a batch, with the fields that a task has.
static void writeBatchFlow(JsonWriter &J, const Design &D, const Step &S,
                           ArrayRef<Terminal> Path) {
  const Assay &A = D.assay();
  const FlowPurpose Purpose = purposeOf(D, S);
  const bool Delivers = Purpose == FlowPurpose::Delivery;
  OperationId Fluid = A.inputAt(Path.front().Owner);
  if (Purpose != FlowPurpose::Flush) {
    J.attribute("take", D.nameOf(Path[Delivers && !Fluid.isValid()]));
    J.attribute("leave", D.nameOf(Delivers ? Path.back() : Path[1]));
  }
  for (const Output &Out : A.Outputs)
    Fluid = Out.Outlet == Path.back().Owner ? Out.Fluid : Fluid;
  J.attribute("task", A.Batches[S.Serves].Name);
  J.attribute("kind",
              keyword(Purpose == FlowPurpose::Flush ? TaskKind::Excess
                                                    : TaskKind::Transport));
  J.attribute("fluid", Fluid.isValid() ? A.Operations[Fluid].Name
                                       : D.nameOf(Path.front()));
}

static void writeOperation(JsonWriter &J, const Design &D, StringRef Id,
                           OperationKind Kind, ArrayRef<Terminal> Sites) {
  J.attribute("id", Id);
  J.attribute("op", keyword(Kind));
  J.raw("sites", terminalList(D, Sites));
}

/// The local heaters that are on, and the readings at the step's end.
static void writeBench(JsonWriter &J, AnalysisManager &Analyses, const Step &S,
                       unsigned Round) {
  const Design &D = Analyses.design();
  const Assay &A = D.assay();
  const OperationSites &Places = Analyses.get<OperationSites>();
  const Heating &Heat = Analyses.get<Heating>();
  const size_t Index = &S - D.Steps.data();
  J.thousandths("stage_celsius", Heat.Temperatures[Index]);
  if (!Heat.Heaters[Index].empty())
    J.attributeObject("heaters_celsius", [&] {
      for (const auto &[Site, Temperature] : Heat.Heaters[Index])
        J.thousandths(D.nameOf(Site), Temperature);
    });
  if (!S.Read.empty())
    J.attributeArray("readings", [&] {
      for (OperationId Op : S.Read)
        J.object([&] {
          J.attribute("id", A.Operations[Op].nameIn(Round));
          J.attribute("site", D.nameOf(Places.sitesOf(Op).front()));
        });
    });
}

/// Each band of a pump is listed as a pump.
static void writePump(JsonWriter &J, const Design &D,
                      ArrayRef<ControlId> Pump) {
  size_t Last = 0;
  for (ControlId C : Pump)
    Last = std::max(Last, D.Controls[C].MorePunches.size());
  for (size_t Band = 0; Band <= Last; ++Band)
    J.rawValue(nameList(Pump, [&](ControlId C) {
      const ControlNet &Net = D.Controls[C];
      return Net.nameOfPunch(std::min(Band, Net.MorePunches.size()));
    }));
}

/// The tests that must pass for a step to be played.
static void writeConditions(JsonWriter &J, const Assay &A, const Step &S,
                            unsigned Round) {
  const std::vector<SectionId> Ways = waysOf(A, S.In);
  if (Ways.empty())
    return;
  J.attributeArray("when", [&] {
    for (SectionId Way : Ways)
      J.object([&] {
        const Condition &C = *A.Sections[Way].If;
        const Operation &Read = A.Operations[C.Reading];
        // A reading from an earlier loop is that of its last round.
        J.attribute("reading",
                    Read.nameIn(A.repeatAround(Read.In) == A.repeatAround(S.In)
                                    ? Round
                                    : A.timesOf(Read.In) - 1));
        if (!C.Channel.empty())
          J.attribute("channel", C.Channel);
        J.raw(C.IsAbove ? "above" : "below", formatExactly(C.Threshold));
        J.attribute("holds", C.Holds);
      });
  });
}

static void writeStep(JsonWriter &J, AnalysisManager &Analyses, const Step &S,
                      unsigned Round, ArrayRef<TaskId> Before) {
  const Design &D = Analyses.design();
  auto Inlets = [&](ArrayRef<ControlId> Ids) {
    std::vector<std::string> Punches;
    for (ControlId C : Ids)
      for (size_t Band = 0; Band <= D.Controls[C].MorePunches.size(); ++Band)
        Punches.push_back(D.Controls[C].nameOfPunch(Band));
    return nameList(Punches);
  };
  J.thousandths("duration", S.Time);
  if (S.In.isValid())
    writeConditions(J, D.assay(), S, Round);
  J.raw("pressurised", Inlets(S.Pressurised));
  if (ArrayRef<ControlId> Free =
          Analyses.get<DontCares>().InStep[&S - D.Steps.data()];
      D.Protocol || !Free.empty())
    J.raw("dont_care", Inlets(Free));
  if (!S.Cycling.empty())
    J.attributeArray("cycling", [&] {
      for (const auto &Pump : S.Cycling)
        writePump(J, D, Pump);
    });
  if (S.PumpPhase != 0)
    J.thousandths("pump_phase_s", S.PumpPhase);
  if (!S.Flows.empty() || !S.Tasks.empty())
    J.attributeArray("flows", [&] {
      for (const auto &Path : S.Flows)
        J.object([&] {
          J.raw("path", terminalList(D, Path));
          if (S.Serves.isValid())
            writeBatchFlow(J, D, S, Path);
        });
      for (TaskId T : S.Tasks)
        J.object([&] {
          writeTask(J, D, D.assay().Tasks[T], is_contained(Before, T));
        });
    });
  if (!S.Mixing.empty() || !S.Running.empty())
    J.attributeArray("operations", [&] {
      // A mix that is no operation is named after its batch, or its mixer.
      ArrayRef<ModuleId> Mixers =
          S.Running.empty() ? makeArrayRef(S.Mixing) : None;
      for (ModuleId M : S.Serves.isValid() ? Mixers.take_front() : Mixers)
        J.object([&] {
          const Batch *B =
              S.Serves.isValid() ? &D.assay().Batches[S.Serves] : nullptr;
          writeOperation(
              J, D, B ? B->Name : D.Modules[M].Name, OperationKind::Mix,
              B ? Analyses.get<OperationSites>().sitesOf(*B) : D.sitesOf(M));
        });
      for (OperationId Id : S.Running)
        J.object([&] {
          const Operation &Op = D.assay().Operations[Id];
          writeOperation(J, D, Op.nameIn(Round), Op.Kind,
                         Analyses.get<OperationSites>().sitesOf(Id));
          if (Op.hasTemperature())
            J.thousandths("celsius", Op.Temperature);
        });
    });
}

static std::string selectList(const ControlLogic &L, const SelectSet &Open) {
  return nameList(Open, [&](unsigned Select) { return L.Selects[Select]; });
}

/// A slice's fields, on one line.
static std::string fieldsOf(const ControlLogic &L,
                            const ControlLogic::Slice &S) {
  return std::string("\"core\": ") + (S.Core ? "1" : "0") +
         ", \"open\": " + selectList(L, S.Open) + "}";
}

static void writeSlices(JsonWriter &J, const Design &D, size_t State) {
  const ControlLogic &L = *D.Logic;
  ArrayRef<ControlLogic::Slice> Own(L.Slices);
  Own =
      Own.drop_front(partition_point(
                         Own, [&](const auto &S) { return S.State < State; }) -
                     Own.begin())
          .take_while([&](const auto &S) { return S.State == State; });
  for (bool Refreshes : {false, true})
    J.attributeArray(Refreshes ? "refresh" : "slices", [&] {
      for (const ControlLogic::Slice &S : Own)
        if (S.Refreshes == Refreshes)
          J.rawValue("{" + fieldsOf(L, S));
    });
  J.attributeArray("cycling_lines", [&] {
    for (const auto &Pump : D.cyclingLines(D.Steps[State]))
      J.rawValue(nameList(Pump));
  });
}

void mfdc::writeLogic(AnalysisManager &Analyses, raw_ostream &OS) {
  const ControlLogic &L = *Analyses.design().Logic;
  const LogicGraph C(L);
  auto Node = [](unsigned N) { return "n" + std::to_string(N); };
  JsonWriter J(OS);
  J.object([&] {
    J.attribute("format", FormatVersion);
    J.attribute("core", Node(C.Core));
    J.attributeObject("outputs", [&] {
      for (auto [Name, N] : zip(L.Outputs, C.Outputs))
        J.attribute(Name, Node(N));
    });
    J.attributeArray("edges", [&] {
      for (const LogicGraph::Edge &E : C.Edges)
        J.rawValue([&](raw_ostream &Line) {
          Line << "{\"a\": " << json::Value(Node(E.A))
               << ", \"b\": " << json::Value(Node(E.B));
          if (E.Select)
            Line << ", \"valve\": " << json::Value(L.Selects[*E.Select]);
          Line << '}';
        });
    });
    J.attributeArray("slices", [&] {
      for (const ControlLogic::Slice &S : L.Slices)
        J.rawValue("{\"state\": " + std::to_string(S.State) +
                   (S.Refreshes ? ", \"refresh\": true, " : ", ") +
                   fieldsOf(L, S));
    });
  });
  OS << '\n';
}

void mfdc::writeProgram(AnalysisManager &Analyses, raw_ostream &OS) {
  const Design &D = Analyses.design();
  JsonWriter J(OS);
  J.object([&] {
    J.attribute("format", FormatVersion);
    if (D.Logic)
      J.attributeObject("multiplexer", [&] {
        J.attribute("core", D.Logic->Core);
        J.raw("selects", nameList(D.Logic->Selects));
        J.raw("lines", nameList(D.lines()));
        J.thousandths("slice", D.Logic->SliceTime);
        J.thousandths("refresh_every", D.Logic->refreshPeriod());
      });
    J.attributeArray("steps", [&] {
      ArrayRef<TaskId> Before;
      for (const Playing &P : Analyses.get<WrittenOut>().Steps)
        J.object([&] {
          const Step &S = D.Steps[P.Step];
          writeStep(J, Analyses, S, P.Round, std::exchange(Before, S.Tasks));
          if (S.Serves.isValid() || D.isPlate())
            writeBench(J, Analyses, S, P.Round);
          if (D.Logic)
            writeSlices(J, D, P.Step);
        });
    });
  });
  OS << '\n';
}
