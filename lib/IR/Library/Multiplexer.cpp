//===- Multiplexer.cpp - The geometry of the control logic ----------------===//

#include "IR/Library/Multiplexer.h"
#include <cmath>
#include <map>

using namespace llvm;
using namespace mfdc;

/// Wires that rise from the row Y at From and end at To, both ascending, with
/// one jog each and no crossing. Y becomes the highest jog.
static std::vector<Polyline> fanOut(ArrayRef<Length> From, ArrayRef<Length> To,
                                    Length Pitch, Length &Y) {
  size_t N = From.size();
  std::vector<Length> Level(N, 1);
  for (size_t I = N; I-- > 1;)
    if (From[I] <= To[I - 1])
      Level[I - 1] = Level[I] + 1;
  for (size_t I = 1; I < N; ++I)
    if (From[I - 1] >= To[I])
      Level[I] = Level[I - 1] + 1;
  std::vector<Polyline> Wires;
  Length Start = Y;
  for (size_t I = 0; I != N; ++I) {
    Length Jog = Start + Level[I] * Pitch;
    Wires.push_back({{From[I], Start}, {From[I], Jog}, {To[I], Jog}});
    Y = std::max(Y, Jog);
  }
  return Wires;
}

namespace {
class Builder {
public:
  Builder(const Design &D, MultiplexerLayout &Result);
  /// With no chip to stand on, the multiplexer starts from Origin.
  void build(Point Origin);

private:
  /// What one or more neighbouring risers are for: an output, or a net on a
  /// line.
  struct Column {
    std::optional<unsigned> Output;
    const ControlNet *Net = nullptr;
    Length Risers = 1, X = 0;
  };
  void listColumns();
  void placeColumns(Point Origin);
  void addLeads();
  void addGates();
  void addLines();
  void addPaths();
  void addPunches();
  /// Draws a row of a line, which addPunches() leads to the side.
  void addRow(size_t Line, Length RowY, ArrayRef<Length> Stops) {
    Polyline &Row = Rows[Line].emplace_back();
    for (Length X : Stops)
      Row.push_back({X, RowY});
  }

  const Design &D;
  const ControlLogic &L;
  MultiplexerLayout &Out;
  Length Pitch, Wide;
  std::vector<Column> Columns;
  /// The rows of the lines that have punches, from the lowest line up.
  std::map<size_t, std::vector<Polyline>> Rows;
  /// Where risers end at the bottom, and the highest row so far.
  Length Foot = 0, Y = 0;
  std::map<std::string, Length> GateRow;
};
} // namespace

Builder::Builder(const Design &D, MultiplexerLayout &Result)
    : D(D), L(*D.Logic), Out(Result), Pitch(D.pitch()),
      Wide(std::max<Length>(
               2, divideUp(2 * D.Deck.valveReach() + D.Deck.Spacing, Pitch)) *
           Pitch) {}

void Builder::listColumns() {
  std::vector<Length> Risers(L.Outputs.size());
  for (const ControlLogic::Path &P : L.Paths)
    ++Risers[P.Output];
  StringSet<> Nets;
  for (const ControlNet &Net : D.Controls)
    Nets.insert(Net.Name);
  unsigned Next = 0;
  auto AddOutput = [&](const ControlNet *Net) {
    Columns.push_back({Next, Net, std::max<Length>(1, Risers[Next])});
    ++Next;
  };
  for (ControlId C : D.exitOrder()) {
    while (Next != L.Outputs.size() && !Nets.contains(L.Outputs[Next]))
      AddOutput(nullptr);
    if (D.Controls[C].Line.empty())
      AddOutput(&D.Controls[C]);
    else
      Columns.push_back({std::nullopt, &D.Controls[C]});
  }
  while (Next != L.Outputs.size())
    AddOutput(nullptr);
}

/// Halfway between packing them rightwards and leftwards from their exits.
void Builder::placeColumns(Point Origin) {
  size_t N = Columns.size();
  std::vector<Length> Least(N), Most(N);
  Rect Exits{Origin, Origin};
  if (!D.Controls.empty())
    Exits = Rect::around({*D.Controls[D.exitOrder().front()].Exit,
                          *D.Controls[D.exitOrder().back()].Exit});
  for (size_t I = 0; I != N; ++I)
    Least[I] = std::max(I == 0 ? Exits.Low.X
                               : Least[I - 1] + Columns[I - 1].Risers * Wide,
                        Columns[I].Net ? Columns[I].Net->Exit->X : Exits.Low.X);
  for (size_t I = N; I-- != 0;)
    Most[I] = std::min(I + 1 == N ? Exits.High.X
                                  : Most[I + 1] - Columns[I].Risers * Wide,
                       Columns[I].Net ? Columns[I].Net->Exit->X : Exits.High.X);
  for (size_t I = 0; I != N; ++I)
    Columns[I].X = divideUp(Least[I] + Most[I], 2 * Pitch) * Pitch;
  Y = Exits.Low.Y;
}

void Builder::addLeads() {
  std::vector<Length> From, To;
  for (const Column &C : Columns)
    if (C.Net) {
      From.push_back(C.Net->Exit->X);
      To.push_back(C.X);
    }
  Out.Leads = fanOut(From, To, Pitch, Y);
  Y = Foot = Y + Pitch;
  for (Polyline &Lead : Out.Leads) {
    Lead.push_back({Lead.back().X, Foot});
    Lead = simplify(Lead);
  }
}

void Builder::addGates() {
  for (const Column &Gate : Columns) {
    // With no chip below, an output that has no net is no gate.
    if (Gate.Net || D.Controls.empty())
      continue;
    MultiplexerLayout::Line &Line = Out.Lines.emplace_back();
    Line.Name = L.Outputs[*Gate.Output];
    GateRow[Line.Name] = Y += Wide;
    for (const Column &C : Columns)
      if (C.Net && C.Net->Gate == Line.Name)
        Line.Valves.push_back({C.X, Y});
    Rect Row = Rect::around(Line.Valves);
    Row.include(Out.Vias.emplace_back(Point{Gate.X, Y}));
    Line.Wires.push_back({Row.Low, Row.High});
  }
}

void Builder::addLines() {
  for (const std::string &Name : D.lines()) {
    Y += Wide;
    std::vector<Length> Stops;
    for (const Column &C : Columns)
      if (C.Net && C.Net->Line == Name) {
        Stops.push_back(C.X);
        Out.Risers.push_back(
            {Out.Vias.emplace_back(Point{C.X, Y}), {C.X, Foot}});
      }
    addRow(Out.Lines.size(), Y, Stops);
    Out.Lines.emplace_back().Name = Name;
  }
}

void Builder::addPaths() {
  Length Join = Y += Wide;
  // A branch needs a track between two rows.
  Length RowPitch =
             any_of(L.Paths,
                    [](const ControlLogic::Path &P) { return P.Shared != 0; })
                 ? 2 * Pitch
                 : Pitch,
         Copies = L.IsDoubled ? 2 : 1;
  size_t Selects = L.Selects.size(), FirstLine = Out.Lines.size();
  auto Rank = [&](unsigned Select) { return Selects - 1 - Select; };
  auto RowOf = [&](unsigned Select, Length Copy) {
    return Join +
           (static_cast<Length>(Rank(Select)) * Copies + Copy + 1) * RowPitch;
  };
  Y = Join + (static_cast<Length>(Selects) * Copies + 1) * RowPitch;
  for (const std::string &Name : reverse(L.Selects))
    Out.Lines.emplace_back().Name = Name;

  const ControlLogic::Path *P = L.Paths.data(), *End = P + L.Paths.size();
  // The riser that has each valve of the last path.
  std::vector<Length> Owner;
  // For each row of branches, how far to the right it has been drawn.
  std::map<Length, Length> Branches;
  for (const Column &C : Columns) {
    if (!C.Output)
      continue;
    auto Gate = GateRow.find(L.Outputs[*C.Output]);
    Out.Ends.push_back({C.X, Gate == GateRow.end() ? Foot : Gate->second});
    Out.Risers.push_back(simplify(
        {Out.Ends.back(), {C.X, Join}, {C.X + (C.Risers - 1) * Wide, Join}}));
    Out.PathLength += (C.Risers - 1) * Wide;
    for (Length X = C.X; P != End && P->Output == *C.Output; ++P, X += Wide) {
      Length Top = P->Shared ? RowOf(P->Valves[P->Shared - 1], 0) - Pitch : Y;
      Out.Risers.push_back(simplify(
          {{X, Join}, {X, Top}, {P->Shared ? Owner[P->Shared - 1] : X, Top}}));
      // A branch may run along that of an earlier path.
      Length &Reached =
          Branches.try_emplace(Top, Out.Risers.back().back().X).first->second;
      Out.PathLength +=
          Top - Join + X -
          (P->Shared ? std::max(Reached, Out.Risers.back().back().X) : Reached);
      Reached = X;
      Owner.resize(P->Shared);
      for (unsigned Select : drop_begin(P->Valves, P->Shared)) {
        Owner.push_back(X);
        for (Length Copy = 0; Copy != Copies; ++Copy)
          Out.Lines[FirstLine + Rank(Select)].Valves.push_back(
              {X, RowOf(Select, Copy)});
      }
    }
  }
  for (unsigned Select = 0; Select != Selects; ++Select) {
    Rect Valves = Rect::around(Out.Lines[FirstLine + Rank(Select)].Valves);
    for (Length Copy = 0; Copy != Copies; ++Copy)
      addRow(FirstLine + Rank(Select), RowOf(Select, Copy),
             Valves.isEmpty() ? std::vector{Columns.front().X}
                              : std::vector{Valves.Low.X, Valves.High.X});
  }
}

/// Lines leave to the left and right in turn, and nest on their way up to a row
/// of punches.
void Builder::addPunches() {
  Length Left = Columns.front().X,
         Right = Columns.back().X + (Columns.back().Risers - 1) * Wide;
  Length Middle = divideUp(Left + Right, 2 * Pitch) * Pitch;
  Out.Risers.push_back({{Left - Pitch, Y}, {Right + Pitch, Y}});
  // The lines by where they rise; the core has none.
  std::map<Length, MultiplexerLayout::Line *> Risers{{Middle, nullptr}};
  Length Count = 0;
  for (const auto &Entry : reverse(Rows)) {
    MultiplexerLayout::Line &Line = Out.Lines[Entry.first];
    Length Aside = Wide + (Count / 2 + 1) * Pitch,
           X = Count % 2 ? Right + Aside : Left - Aside;
    for (const Polyline &Stops : Entry.second)
      Line.Wires.push_back(
          {Count % 2 ? Stops.front() : Stops.back(), {X, Stops.front().Y}});
    Line.Wires.push_back({{X, Entry.second.front().front().Y}, {X, Y}});
    Risers[X] = &Line;
    ++Count;
  }

  // Two staggered rows, if one would be much wider than the risers.
  Length Apart = D.Deck.punchTracks(), Step = Apart, Stagger = 0;
  if (Count * Apart * Pitch > Right - Left + 2 * Apart * Pitch) {
    Step = std::max(divideUp(Apart, 2), D.Deck.padTracks() + 1);
    Stagger = std::max<Length>(
        Step, std::llround(std::ceil(std::sqrt(
                  static_cast<double>(Apart * Apart - Step * Step)))));
  }
  std::vector<Length> From, To;
  for (Length X : make_first_range(Risers)) {
    To.push_back(Middle + (static_cast<Length>(From.size()) - (Count + 1) / 2) *
                              Step * Pitch);
    From.push_back(X);
  }
  std::vector<Polyline> Wires = fanOut(From, To, Pitch, Y);
  for (size_t I = 0; I != Wires.size(); ++I) {
    Point Punch{To[I],
                Y + (D.Deck.padTracks() + 1 + (I % 2 ? Stagger : 0)) * Pitch};
    Wires[I].push_back(Punch);
    MultiplexerLayout::Line *Line = Risers[From[I]];
    (Line ? Line->Wires : Out.Risers).push_back(simplify(Wires[I]));
    (Line ? Line->Punch.emplace() : Out.CorePunch) = Punch;
    Out.Bounds.include(Rect::around(Punch, D.Deck.Pad / 2));
    Out.Bounds.include(Rect::around(Point{From[I], Foot}, D.Deck.ControlWidth));
  }
  Out.Bounds.include(Rect{{Left - Pitch, Foot}, {Right + Pitch, Foot}}.grown(
      D.Deck.valveReach()));
}

void Builder::build(Point Origin) {
  listColumns();
  placeColumns(Origin);
  addLeads();
  addGates();
  addLines();
  addPaths();
  addPunches();
}

MultiplexerLayout::MultiplexerLayout(const Design &D) {
  Builder(D, *this).build({});
  if (D.hasExits())
    return;
  // With no chip to stand on, the multiplexer is built again, clear of the
  // die's edges.
  Point Shift =
      Point() - Bounds
                    .grown(std::max(D.Deck.FeatureToEdge,
                                    D.Deck.PunchToEdge - D.Deck.Pad / 2))
                    .Low;
  // The names of the outputs stand below them.
  Shift.Y += D.Deck.Pad;
  *this = MultiplexerLayout();
  Builder(D, *this).build(
      Point{divideUp(Shift.X, D.pitch()), divideUp(Shift.Y, D.pitch())} *
      D.pitch());
}

std::vector<Point> MultiplexerLayout::punches() const {
  std::vector<Point> All{CorePunch};
  for (const Line &Each : Lines)
    if (Each.Punch)
      All.push_back(*Each.Punch);
  return All;
}
