//===- ScheduleChart.cpp - An assay's schedule as SVG ---------------------===//
//
// Time runs to the right. Each device has a row, and each flow that runs at
// the same time as another a further one. Under metering by geometry the rows
// are the ring and its loops, of one lane. Every bar has a tooltip.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Sites.h"
#include "Backend/Backend.h"
#include "Backend/Describe.h"
#include "Backend/Palette.h"
#include "Backend/Quoting.h"
#include "Backend/TimeAxis.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

using namespace llvm;
using namespace mfdc;

/// In pixels.
constexpr double RowHeight = 30, Top = 52, Right = 30, Bottom = 76,
                 Letter = 6.6, LeastWidth = 900, MostWidth = 2400;
constexpr StringLiteral Waiting = "#dcdcdc", Flush = "#8a8a8a",
                        Shortened = "#f6f1e2";

namespace {
class Chart {
public:
  Chart(AnalysisManager &Analyses, raw_ostream &OS);
  void write();

private:
  double x(Millis Time) const { return Left + Width * Axis.positionOf(Time); }
  static double y(size_t Row) {
    return Top + RowHeight * static_cast<double>(Row);
  }
  void text(double X, double Y, StringRef Text, StringRef Style = "");
  void rect(double X, double Y, double W, double H, StringRef Colour,
            StringRef Tip = "");
  void bar(size_t Row, Millis From, Millis To, double Height, StringRef Colour,
           StringRef Tip, StringRef Label = "");
  void writeAxis();
  void writeWaits();
  void writeTasks();
  void writeBatches();
  void writeWells();
  void writeLegend();

  AnalysisManager &Analyses;
  const Design &D;
  const Assay &A;
  raw_ostream &OS;
  const Spans &When;
  Millis End;
  TimeAxis Axis;
  std::vector<std::string> Rows;
  std::map<ModuleId, size_t> DeviceRow;
  Table<size_t, Task> FlowRow;
  double Left = 0, Width;
};
} // namespace

static StringRef colourOf(OperationKind Kind) {
  static constexpr StringLiteral Colours[] = {
      "", SkyBlue, Orange, Purple, Green, Yellow, "#e8a27a", "#c9b3e6"};
  return Colours[static_cast<size_t>(Kind)];
}

static StringRef colourOf(TaskKind Kind) {
  static constexpr StringLiteral Colours[] = {Blue, Flush, Vermilion};
  return Colours[static_cast<size_t>(Kind)];
}

Chart::Chart(AnalysisManager &Analyses, raw_ostream &OS)
    : Analyses(Analyses), D(Analyses.design()), A(D.assay()), OS(OS),
      When(Analyses.get<Spans>()), End(When.End), Axis(D),
      FlowRow(A.Tasks.size()),
      Width(std::clamp(30 * static_cast<double>(A.Operations.size()) /
                           static_cast<double>(D.isPlate()
                                                   ? D.plate().Wells.size()
                                                   : A.lanes()),
                       LeastWidth, MostWidth)) {
  std::vector<ModuleId> Modules = D.Modules.ids();
  auto Rank = [&](ModuleId M) {
    return std::pair(D.Modules[M].Kind == ModuleKind::Chamber,
                     D.Modules[M].Kind);
  };
  llvm::stable_sort(Modules,
                    [&](ModuleId X, ModuleId Y) { return Rank(X) < Rank(Y); });
  for (ModuleId M : Modules)
    if (D.Modules[M].isDevice() && (!D.ring().isValid() || M == D.ring())) {
      DeviceRow[M] = Rows.size();
      Rows.push_back(D.Modules[M].Name);
    }

  for (const Loop &L : A.Loops)
    Rows.push_back(L.Name);
  if (D.isPlate())
    Rows.emplace_back("all wells");

  std::vector<Trip> Trips = A.trips();
  llvm::stable_sort(
      Trips, [](const Trip &X, const Trip &Y) { return X.Start < Y.Start; });
  std::vector<Millis> FreeAt;
  for (const Trip &T : Trips) {
    size_t Slot =
        find_if(FreeAt, [&](Millis Time) { return Time <= T.Start; }) -
        FreeAt.begin();
    if (Slot == FreeAt.size()) {
      FreeAt.emplace_back();
      Rows.push_back("flow " + std::to_string(Slot + 1));
    }
    FreeAt[Slot] = T.End;
    for (TaskId Id : {T.First, A.excessOf(T.First)})
      if (Id.isValid())
        FlowRow[Id] = DeviceRow.size() + Slot;
  }
  for (const std::string &Name : Rows)
    Left = std::max(Left, 30 + Letter * static_cast<double>(Name.size()));
}

void Chart::text(double X, double Y, StringRef Text, StringRef Style) {
  OS << format(R"(<text x="%.1f" y="%.1f" )", X, Y) << Style << '>'
     << markupText(Text) << "</text>\n";
}

void Chart::rect(double X, double Y, double W, double H, StringRef Colour,
                 StringRef Tip) {
  OS << format(R"(<rect x="%.2f" y="%.2f" width="%.2f" height="%.2f")", X, Y, W,
               H)
     << " fill=\"" << Colour << "\">";
  if (!Tip.empty()) {
    OS << "<title>" << markupText(Tip) << "</title>";
  }
  OS << "</rect>\n";
}

void Chart::bar(size_t Row, Millis From, Millis To, double Height,
                StringRef Colour, StringRef Tip, StringRef Label) {
  double Span = x(To) - x(From);
  rect(x(From), y(Row) + (RowHeight - Height) / 2, std::max(0.5, Span - 0.5),
       Height, Colour,
       (Tip + ", " + formatDuration(From) + " to " + formatDuration(To)).str());
  if (!Label.empty() && Letter * static_cast<double>(Label.size()) < Span)
    text(x(From) + Span / 2, y(Row) + RowHeight / 2 + 4, Label,
         R"(text-anchor="middle" pointer-events="none")");
}

void Chart::writeAxis() {
  constexpr double LabelWidth = 80;
  for (auto [From, To] : Axis.Shortened) {
    rect(x(From), Top, x(To) - x(From), y(Rows.size()) - Top, Shortened,
         "drawn short");
    if (const std::string Label = formatDuration(To - From);
        Letter * static_cast<double>(Label.size()) < x(To) - x(From))
      text((x(From) + x(To)) / 2, Top - 3, Label,
           R"(text-anchor="middle" font-size="10" fill="#555")");
  }
  double Written = 0;
  for (const auto &[Time, Label] : Axis.ticks(LabelWidth / Width)) {
    rect(x(Time) - 0.5, Top, 1, y(Rows.size()) - Top + 4, "#e8e8e8");
    // A label at the end of the axis would reach past the chart.
    const double Half = Letter * static_cast<double>(Label.size()) / 2;
    const bool IsLast = x(Time) + Half > Left + Width + Right;
    if (IsLast && x(Time) - 2 * Half < Written)
      continue;
    Written = x(Time) + Half;
    text(x(Time), y(Rows.size()) + 18, Label,
         IsLast ? R"(text-anchor="end" fill="#555")"
                : R"(text-anchor="middle" fill="#555")");
  }
  for (size_t Row = 0; Row != Rows.size(); ++Row)
    text(Left - 10, y(Row) + RowHeight / 2 + 4, Rows[Row],
         R"(text-anchor="end")");
  rect(Left, y(DeviceRow.size()), Width, 1, "#bbb");
}

/// The times for which a site holds a portion. Operations are drawn over them.
void Chart::writeWaits() {
  std::map<Terminal, std::vector<const Task *>> Visits;
  for (const Task &T : A.Tasks)
    for (const Terminal &Site : {T.From, T.To})
      if (T.Kind != TaskKind::Excess && DeviceRow.count(Site.Owner))
        Visits[Site].push_back(&T);
  auto SpanOf = [&](const Task *T) {
    return When.Tasks[TaskId(T - A.Tasks.data())];
  };
  for (auto &[Site, Tasks] : Visits) {
    llvm::stable_sort(Tasks, [](const Task *X, const Task *Y) {
      return X->Start < Y->Start;
    });
    for (size_t I = 1; I < Tasks.size(); I += 2) {
      const std::string &Fluid = A.Operations[Tasks[I]->Fluid].Name;
      bool OnlyWaits = Tasks[I - 1]->Fluid == Tasks[I]->Fluid;
      bar(DeviceRow[Site.Owner], SpanOf(Tasks[I - 1]).Start,
          SpanOf(Tasks[I]).End, 16, Waiting,
          D.nameOf(Site) + " holds " + (OnlyWaits ? Fluid : "fluid"),
          OnlyWaits ? Fluid : "");
    }
  }
}

void Chart::writeTasks() {
  for (TaskId Id : A.Tasks.ids()) {
    const Task &T = A.Tasks[Id];
    bar(FlowRow[Id], When.Tasks[Id].Start, When.Tasks[Id].End, 16,
        colourOf(T.Kind),
        describeTask(D, T) +
            (T.Delay ? ", delayed by " + formatDuration(T.Delay) : ""));
  }
}

void Chart::writeBatches() {
  auto RowOf = [&](const Terminal &Site) -> size_t {
    auto Own = find(drop_begin(Rows), Site.Site);
    return Own == Rows.end() ? 0 : Own - Rows.begin();
  };
  Table<Spans::Span, Batch> Runs(A.Batches.size());
  Millis Now = 0;
  for (const Step &S : D.Steps) {
    Spans::Span &Own = Runs[A.cohortOf(S.Serves)];
    Own = {Own.End == 0 ? Now : Own.Start, Now + S.Time};
    Now += S.Time;
  }
  for (BatchId Id : A.Batches.ids())
    for (const Charge &C : A.Batches[Id].Charges)
      for (LoopId L : C.Loops) {
        const Batch &Held = A.Batches[C.isStored() ? C.From : Id];
        const std::string &Name = Held.Runs.empty()
                                      ? Held.Name
                                      : A.Operations[Held.Runs.back()].label();
        if (C.isStored())
          bar(1 + L.index(), Runs[A.cohortOf(C.From)].End,
              Runs[A.cohortOf(Id)].End, 16, Waiting,
              A.Loops[L].Name + " holds " + Name);
      }
  const OperationSites &Places = Analyses.get<OperationSites>();
  auto Bars = [&](ArrayRef<Terminal> Sites, Spans::Span During, double Height,
                  StringRef Colour, StringRef Tip, StringRef Label) {
    for (const Terminal &Site : Sites)
      if (Site.Owner == D.ring())
        bar(RowOf(Site), During.Start, During.End, Height, Colour, Tip, Label);
  };
  Now = 0;
  for (const Step &S : D.Steps) {
    const Spans::Span During{Now, Now + S.Time};
    if (S.Running.empty() && !S.Flows.empty())
      Bars(S.Flows.front(), During, 16,
           colourOf(purposeOf(D, S) == FlowPurpose::Flush
                        ? TaskKind::Excess
                        : TaskKind::Transport),
           describeStep(Analyses, S), "");
    if (const Batch &B = A.Batches[S.Serves];
        S.Running.empty() && !S.Mixing.empty())
      Bars(Places.sitesOf(B), During, 22, colourOf(OperationKind::Mix),
           describeStep(Analyses, S), B.Name);
    Now += S.Time;
  }
  for (OperationId Id : A.Operations.ids())
    if (const Operation &Op = A.Operations[Id]; !Op.isInput() && !Op.isTwin())
      Bars(Places.sitesOf(Id), When.Operations[Id], 22, colourOf(Op.Kind),
           describeOperation(Analyses, Id), Op.label());
  Now = 0;
  for (const Step &S : D.Steps) {
    Now += S.Time;
    for (OperationId Id : S.Read)
      if (!A.Operations[Id].isTwin())
        rect(x(Now) - 1, y(RowOf(Places.sitesOf(Id).front())) + RowHeight - 5,
             1, 4, colourOf(OperationKind::Detect),
             "reading at " + formatDuration(Now));
  }
}

void Chart::writeWells() {
  Millis Now = 0;
  for (const Step &S : D.Steps) {
    if (!S.Running.empty() || !S.Cycling.empty())
      bar(0, Now, Now + S.Time, 22,
          colourOf(S.Running.empty() ? OperationKind::Mix
                                     : A.Operations[S.Running.front()].Kind),
          describeStep(Analyses, S), "");
    else if (!S.Flows.empty())
      bar(0, Now, Now + S.Time, 22, colourOf(TaskKind::Transport),
          describeStep(Analyses, S), "");
    Now += S.Time;
  }
}

void Chart::writeLegend() {
  double X = Left, Y = y(Rows.size()) + 44;
  auto Entry = [&](StringRef Colour, StringRef Word) {
    rect(X, Y, 12, 12, Colour);
    text(X + 17, Y + 10.5, Word);
    X += 36 + Letter * static_cast<double>(Word.size());
  };
  for (StringRef Word : keywords<OperationKind>().drop_front())
    if (any_of(A.Operations,
               [&](const Operation &Op) { return keyword(Op.Kind) == Word; }))
      Entry(colourOf(*parseKeyword<OperationKind>(Word)), Word);
  Entry(Waiting, "occupied");
  if (!Axis.Shortened.empty())
    Entry(Shortened, "drawn short");
  if (D.isPlate())
    return Entry(colourOf(TaskKind::Transport), "fill");
  if (!A.Batches.empty()) {
    Entry(colourOf(TaskKind::Transport), "fill or delivery");
    return Entry(colourOf(TaskKind::Excess), "flush");
  }
  Entry(colourOf(TaskKind::Transport), "transport");
  if (A.Washes)
    Entry(colourOf(TaskKind::Excess), "wash");
  Entry(colourOf(TaskKind::Waste), "to waste");
}

void Chart::write() {
  double PageWidth = Left + Width + Right, PageHeight = y(Rows.size()) + Bottom;
  OS << R"(<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" )"
     << format(R"(font-size="12" width="%.0f" height="%.0f" )", PageWidth,
               PageHeight)
     << "data-axis=\"";
  interleave(
      Axis.Knots, OS,
      [&](const auto &Knot) {
        OS << formatThousandths(Knot.first) << format(" %.1f", x(Knot.first));
      },
      ",");
  OS << "\" " << format("viewBox=\"0 0 %.0f %.0f\">\n", PageWidth, PageHeight);
  rect(0, 0, PageWidth, PageHeight, "#fff");
  text(Left, 30,
       D.Name + (A.lanes() > 1
                     ? ", one of " + std::to_string(A.lanes()) + " lanes"
                     : ""),
       R"(font-size="16" font-weight="bold")");
  text(Left + Width, 30, formatDuration(End),
       R"(text-anchor="end" fill="#555")");
  writeAxis();
  writeWaits();
  for (OperationId Id : A.Operations.ids())
    if (const Operation &Op = A.Operations[Id]; Op.Start)
      bar(DeviceRow[Op.On], When.Operations[Id].Start, When.Operations[Id].End,
          22, colourOf(Op.Kind), describeOperation(Analyses, Id), Op.label());
  writeTasks();
  if (!A.Batches.empty())
    writeBatches();
  if (D.isPlate())
    writeWells();
  writeLegend();
  OS << "</svg>\n";
}

void mfdc::writeScheduleChart(AnalysisManager &Analyses, raw_ostream &OS) {
  Chart(Analyses, OS).write();
}
