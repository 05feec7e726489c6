//===- PlateLayout.cpp - The channels of a whole plate --------------------===//

#include "IR/Library/PlateLayout.h"
#include "IR/Library/PlateCell.h"
#include "IR/Library/PunchFan.h"
#include "llvm/ADT/StringMap.h"
#include <array>

using namespace llvm;
using namespace mfdc;

/// The tracks from one valve of a bare column to the next.
constexpr Length BareTracks = 3;
/// Over this length, what other columns drain cannot spread back into a cell.
constexpr Length DrainLength = 3200 * Micrometre;
/// A code saves no lines for so few branches.
constexpr size_t MostUncoded = 4;

std::vector<std::string> mfdc::rowLinesOf(const Plate &P, unsigned Line) {
  std::vector Lines{RowLines.str() +
                    std::to_string(Line % P.rowsPerGroup() + 1)};
  if (P.Cell.HasRowGate)
    Lines.push_back(GroupLines.str() +
                    std::to_string(Line / P.rowsPerGroup() + 1));
  return Lines;
}

static unsigned codeLength(size_t Branches) {
  if (Branches <= MostUncoded)
    return Branches;
  // The ways to choose half of the lines.
  unsigned Lines = 1;
  for (size_t Codes = 1; Codes < Branches; ++Lines)
    Codes = Lines % 2 != 0 ? 2 * Codes : Codes * (Lines + 1) / (Lines / 2 + 1);
  return Lines;
}

static std::vector<std::string> codeOf(StringRef Stem, size_t Branch,
                                       size_t Branches) {
  std::vector<char> Code(codeLength(Branches));
  std::fill_n(Code.begin(), Branches <= MostUncoded ? 1 : Code.size() / 2,
              true);
  for (; Branch != 0; --Branch)
    std::prev_permutation(Code.begin(), Code.end());
  std::vector<std::string> Lines;
  for (size_t I = 0; I != Code.size(); ++I)
    if (Code[I])
      Lines.push_back(Stem.str() + std::to_string(I + 1));
  return Lines;
}

std::vector<std::string> mfdc::columnLinesOf(const Plate &P, unsigned Line) {
  return P.CodesColumns
             ? codeOf(ColumnLines, Line, P.columnLines())
             : std::vector{ColumnLines.str() + std::to_string(Line + 1)};
}

std::vector<std::string> mfdc::inletLinesOf(const Plate &P, size_t Port) {
  return codeOf(InletLines, Port, P.Shared.size());
}

static unsigned columnTracks(const Plate &P) {
  return P.CodesColumns ? codeLength(P.columnLines()) : P.columnLines();
}

unsigned mfdc::solenoidsOf(const Plate &P) {
  const size_t InCell =
      P.IsBare ? 1
               : std::size(PumpLines) + P.Cell.HasSieve +
                     count_if(drop_begin(AllCompartments), [&](Compartment C) {
                       return hasCompartment(P.Cell, C);
                     });
  return InCell + P.rowsPerGroup() +
         (P.Cell.HasRowGate ? divideCeil(P.rowLines(), P.rowsPerGroup()) : 0) +
         columnTracks(P) + codeLength(P.Shared.size()) +
         (P.Own.empty() ? 0 : 2);
}

std::string mfdc::nameOf(const Well &W) {
  constexpr unsigned Letters = 26;
  std::string Name = std::to_string(W.Column + 1);
  for (unsigned Row = W.Row + 1; Row != 0; Row = (Row - 1) / Letters)
    Name.insert(0, 1, static_cast<char>('A' + (Row - 1) % Letters));
  return Name;
}

static std::string siteName(const Well &W, Compartment C) {
  return nameOf(W) + (C == Compartment::Ring ? "" : "_" + keyword(C).str());
}

Terminal mfdc::siteOf(const Design &D, const Well &W, Compartment C) {
  return {D.firstOf(ModuleKind::Plate), siteName(W, C)};
}

double mfdc::nanolitresIn(const Design &D, Compartment C) {
  const Rules &R = D.Deck;
  const Length Bare = BareTracks * R.pitch();
  const double Capacity =
      D.plate().IsBare ? static_cast<double>(Bare) +
                             (R.deepVolumeRatio() - 1) *
                                 static_cast<double>(Bare - R.valveSeat())
                       : capacityOf(D.plate().Cell, C, R);
  return Capacity / Micrometre * R.channelSection() / 1e6;
}

Point mfdc::cellPitchOf(const Plate &P, const Rules &R) {
  if (P.IsBare)
    return {1, BareTracks};
  const CellLayout Cell(P.Cell, R);
  // A block has the punch of its own inlet below it.
  return {std::max(CellTracks + 1,
                   P.Own.empty()
                       ? 0
                       : divideUp(R.punchTracks(), P.Columns / P.blocks())),
          Cell.High - Cell.Low + 1};
}

namespace {
/// Works in tracks, with the lowest track of the cells at 0.
class PlateDrawer {
public:
  PlateDrawer(const Design &D, PlateLayout &Out)
      : D(D), P(D.plate()), R(D.Deck), Out(Out), Step(cellPitchOf(P, R)),
        Width(P.Columns * Step.X), Clear(R.padTracks() + 1) {}
  void draw();

private:
  Polyline scaled(Polyline Line) const;
  void addBus(Polyline Line);
  void addPort(ModuleId Port, Point From, Point At);
  size_t lineNamed(StringRef Name);
  void addValve(StringRef Line, Point At, bool IsPump = false);
  void addWire(StringRef Line, Polyline Wire) {
    Out.Lines[lineNamed(Line)].Wires.push_back(scaled(std::move(Wire)));
  }
  /// A level line from the nearer punches across all its valves.
  void addTrack(StringRef Line, Length Y, ArrayRef<Length> Columns,
                bool FromLeft);

  /// One below another, the first by its number just below the given track.
  void addTracks(const std::map<std::string, std::vector<Length>> &Valves,
                 Length Above, bool FromLeft);

  void drawCells();
  void drawBundle(const CellLayout &Cell);
  void drawRowLines(const CellLayout &Cell);
  void drawBareColumns();
  void drawDrain();
  Point drawBlocks();
  Length drawManifold(Point Start);
  /// A track of the cells in a row, which counts from the bottom here.
  Length trackOf(const CellLayout &Cell, Length Row, Length Track) const {
    return Row * Step.Y + (Row % 2 == 0 ? Track - Cell.Low : Cell.High - Track);
  }

  const Design &D;
  const Plate &P;
  const Rules &R;
  PlateLayout &Out;
  const Point Step;
  const Length Width, Clear;
  /// The tracks of the header that feeds the columns, of the top of the cells,
  /// and of the header that drains them.
  const Length Floor = -2 - static_cast<Length>(columnTracks(P)),
               Top = P.Rows * Step.Y + (P.IsBare ? 2 : -1),
               Roof = Top + divideUp(DrainLength, R.pitch());
  Length Rightmost = Width;
  StringMap<size_t> Named;
  /// Where the lines end that go on to each side's punches.
  std::vector<FanLead> Left, Right;
};
} // namespace

Polyline PlateDrawer::scaled(Polyline Line) const {
  Line.erase(std::unique(Line.begin(), Line.end()), Line.end());
  for (Point &Each : Line)
    Each = Each * R.pitch();
  return Line;
}

void PlateDrawer::addBus(Polyline Line) {
  Line = scaled(std::move(Line));
  if (Line.size() < 2)
    return;
  const Polyline Straight = simplify(Line);
  for (auto [A, B] : zip(Straight, drop_begin(Straight)))
    Out.Shapes.Windows.push_back(Rect::around({A, B}).grown(R.FlowWidth / 2));
  Out.Shapes.Flow.push_back(std::move(Line));
}

void PlateDrawer::addPort(ModuleId Port, Point From, Point At) {
  addBus({From, At});
  Out.Ports[Port] = At * R.pitch();
  Rightmost = std::max(Rightmost, At.X);
}

size_t PlateDrawer::lineNamed(StringRef Name) {
  const auto [Entry, IsNew] = Named.try_emplace(Name, Named.size());
  if (IsNew) {
    Out.Shapes.Actuators.emplace_back().Name = Name;
    Out.Lines.emplace_back().Name = Name;
  }
  return Entry->second;
}

void PlateDrawer::addValve(StringRef Line, Point At, bool IsPump) {
  const size_t Index = lineNamed(Line);
  Actuator &A = Out.Shapes.Actuators[Index];
  A.Role = IsPump ? Actuator::Use::Pump : Actuator::Use::Seal;
  A.IsSieve = Line == SieveLine;
  A.Valves.push_back({At * R.pitch(), {1, 0}, IsPump ? cellPumpLength(R) : 0});
  A.Tap = A.entry();
}

void PlateDrawer::addTrack(StringRef Line, Length Y, ArrayRef<Length> Columns,
                           bool FromLeft) {
  for (Length X : Columns)
    addValve(Line, {X, Y});
  (FromLeft ? Left : Right)
      .push_back(
          {lineNamed(Line), {FromLeft ? Columns.back() : Columns.front(), Y}});
}

void PlateDrawer::addTracks(
    const std::map<std::string, std::vector<Length>> &Valves, Length Above,
    bool FromLeft) {
  SmallVector<StringRef> Lines(make_first_range(Valves));
  llvm::sort(Lines,
             [](StringRef A, StringRef B) { return A.compare_numeric(B) < 0; });
  for (StringRef Line : Lines)
    addTrack(Line, --Above, Valves.at(Line.str()), FromLeft);
}

void PlateDrawer::drawBundle(const CellLayout &Cell) {
  const auto Count = static_cast<Length>(Cell.Lines.size());
  for (Length Depth = 0; Depth != Count; ++Depth) {
    const CellLayout::Line &Line = Cell.Lines[Depth];
    const Length Band = Line.IsPump ? P.RowsPerPump : P.RowsPerBand,
                 Turns[] = {-2 - Depth, Width + Count - Depth};
    for (Length First = 0; First < P.Rows; First += Band) {
      Polyline Wire;
      for (Length Row = First; Row != std::min<Length>(First + Band, P.Rows);
           ++Row) {
        const Length Y = trackOf(Cell, Row, Line.Track),
                     Back = (Row - First) % 2;
        Wire.insert(Wire.end(), {{Turns[Back], Y}, {Turns[1 - Back], Y}});
        for (Length Column = 0; Column != P.Columns; ++Column)
          for (Length X : Line.Columns)
            addValve(Line.Name, {Column * Step.X + X, Y}, Line.IsPump);
      }
      Wire.front().X = -2;
      Wire.back().X = std::clamp<Length>(Wire.back().X, -1, Width);
      Left.push_back({lineNamed(Line.Name), Wire.front()});
      addWire(Line.Name, std::move(Wire));
    }
  }
}

void PlateDrawer::drawRowLines(const CellLayout &Cell) {
  const Length Edge = Width + static_cast<Length>(Cell.Lines.size()) + 1;
  Rightmost = Edge;
  // The highest end of any of these lines, and its line.
  std::pair<Length, size_t> Highest;
  for (unsigned Line = 0; Line != P.rowLines(); ++Line)
    for (auto [Name, Valves] :
         zip(rowLinesOf(P, Line), std::array{&Cell.Taps, &Cell.RowGate})) {
      Polyline Ends;
      for (unsigned I = 0; I != P.RowsPerLine; ++I) {
        const Length Y =
            trackOf(Cell, P.Rows - 1 - Line * P.RowsPerLine - I, Valves->Track);
        for (Length Column = 0; Column != P.Columns; ++Column)
          for (Length X : Valves->Columns)
            addValve(Name, {Column * Step.X + X, Y});
        addWire(Name, {Ends.emplace_back(Point{Edge, Y}), {-1, Y}});
      }
      if (Ends.size() > 1)
        addWire(Name, {Ends.front(), Ends.back()});
      Right.push_back({lineNamed(Name), Ends[(Ends.size() - 1) / 2]});
      Highest = std::max(Highest, {Ends.front().Y, lineNamed(Name)});
    }
  // The top row has no wet neighbours above it, and 'add-guards' does not cross
  // the drains there.
  std::vector<Polyline> &Guards = Out.Lines[Highest.second].Guards;
  for (Length Y = Top + 1;
       Y <= std::min(Roof - 1, Top + R.GuardReach / R.pitch()); ++Y)
    Guards.push_back(scaled({{Edge, Y}, {-2, Y}}));
  if (!Guards.empty())
    Guards.insert(Guards.begin(),
                  Polyline{Point{Edge, Highest.first} * R.pitch(),
                           Guards.back().front()});
}

void PlateDrawer::drawCells() {
  const CellLayout Cell(P.Cell, R);
  auto Place = [&](Point Own, Length Row, Length Column) {
    return Point{Column * Step.X, trackOf(Cell, Row, 0)} * R.pitch() +
           Point{Own.X, Row % 2 == 0 ? Own.Y : -Own.Y};
  };
  auto PlaceRect = [&](const Rect &Own, Length Row, Length Column) {
    return Rect::around(
        {Place(Own.Low, Row, Column), Place(Own.High, Row, Column)});
  };
  for (Length Column = 0; Column != P.Columns; ++Column) {
    const Length X = Column * Step.X;
    Polyline Supply{{X, Floor}}, Drain;
    for (Length Row = 0; Row != P.Rows; ++Row) {
      Supply.push_back({X, trackOf(Cell, Row, Cell.Inlet)});
      Drain.push_back({X + CellTracks, trackOf(Cell, Row, 0)});
      for (const Polyline &Line : Cell.Flow)
        for (Point &Each : Out.Shapes.Flow.emplace_back(Line))
          Each = Place(Each, Row, Column);
      for (const Rect &Window : Cell.Deep)
        Out.Shapes.Windows.push_back(PlaceRect(Window, Row, Column));
    }
    Drain.push_back({X + CellTracks, Roof});
    addBus(std::move(Supply));
    addBus(std::move(Drain));
  }
  for (const Well &W : P.Wells)
    for (const auto &[C, Bounds] : Cell.Sites)
      Out.Shapes.Sites.push_back(
          {siteName(W, C), PlaceRect(Bounds, P.Rows - 1 - W.Row, W.Column)});
  drawBundle(Cell);
  drawRowLines(Cell);
  std::map<std::string, std::vector<Length>> Valves;
  for (unsigned Column = 0; Column != P.columnLines() * P.ColumnsPerLine;
       ++Column)
    for (const std::string &Line : columnLinesOf(P, Column / P.ColumnsPerLine))
      Valves[Line].push_back(Column * Step.X);
  addTracks(Valves, Floor + 1 + columnTracks(P), /*FromLeft=*/false);
}

/// Two valves of one line need two tracks, so neighbours take turns.
void PlateDrawer::drawBareColumns() {
  auto TrackOf = [&](Length Row, Length Column) {
    return 1 + Row * BareTracks + Column % 2;
  };
  for (Length X = 0; X != Width; ++X) {
    addBus({{X, Floor}, {X, Roof}});
    for (Length Row = 0; Row <= P.Rows; ++Row) {
      addValve(SealLine, {X, TrackOf(Row, X)});
      if (X < 2)
        addWire(SealLine,
                {{-2, TrackOf(Row, X)}, {Width + 1, TrackOf(Row, X)}});
    }
  }
  addWire(SealLine, {{-2, TrackOf(0, 0)}, {-2, TrackOf(P.Rows, 1)}});
  Left.push_back({lineNamed(SealLine), {-2, TrackOf(P.Rows / 2, 0)}});
  Rightmost = Width + 2;
  for (const Well &W : P.Wells) {
    const Length Y = TrackOf(P.Rows - 1 - W.Row, W.Column) * R.pitch();
    const Point Middle{W.Column * R.pitch(), Y + BareTracks * R.pitch() / 2},
        Reach{R.FlowWidth / 2, R.pitch() / 2};
    Out.Shapes.Sites.push_back({nameOf(W), {Middle - Reach, Middle + Reach}});
  }
}

void PlateDrawer::drawDrain() {
  Polyline Header;
  for (Length Column = 0; Column != P.Columns; ++Column)
    Header.push_back({Column * Step.X + (P.IsBare ? 0 : CellTracks), Roof});
  const Point Middle = Header[Header.size() / 2];
  addBus(std::move(Header));
  addPort(D.firstOf(ModuleKind::Waste), Middle, {Middle.X, Roof + Clear + 1});
}

/// Returns where the manifold must lead. Its fluids enter a block at the far
/// end, and so rinse the way of the block's own.
Point PlateDrawer::drawBlocks() {
  const Length Columns = P.Columns / P.blocks(), Reach = Columns * Step.X,
               PadTrack = Floor - std::max(2 + Clear, R.punchTracks() - 2),
               Below = PadTrack - Clear;
  std::vector<Length> Inlets, Risers;
  Polyline Shared;
  for (Length Block = 0; Block != P.blocks(); ++Block) {
    const Length X = Block * Reach, Riser = X + Reach - Clear - 1;
    Polyline Header;
    for (Length Column = 0; Column != Columns; ++Column)
      Header.push_back({X + Column * Step.X, Floor});
    if (!P.Own.empty()) {
      Header.insert(lower_bound(Header, Point{Riser, Floor}), {Riser, Floor});
      addPort(P.Own[Block], {X, Floor}, {X, PadTrack});
      addBus({{Riser, Floor}, Shared.emplace_back(Point{Riser, Below})});
      Inlets.push_back(X);
      Risers.push_back(Riser);
    }
    addBus(std::move(Header));
  }
  if (P.Own.empty())
    return {0, Floor};
  addBus(Shared);
  const bool FromLeft = Left.size() < Right.size();
  addTrack(OwnLine, Floor - 1, Inlets, FromLeft);
  addTrack(FeedLine, Floor - 2, Risers, FromLeft);
  return Shared.front();
}

/// Returns the track of the lowest port.
Length PlateDrawer::drawManifold(Point Start) {
  const size_t Count = P.Shared.size();
  const Staggering Pads = stagger(Count, Width - Start.X + R.punchTracks(), R);
  const Length Y = Start.Y - 2, First = Y - codeLength(Count) - Clear;
  Polyline Bus{Start};
  std::map<std::string, std::vector<Length>> Valves;
  for (size_t I = 0; I != Count; ++I) {
    const Length X = Start.X + static_cast<Length>(I) * Pads.Step;
    addPort(P.Shared[I], Bus.emplace_back(Point{X, Y}),
            {X, First - Pads.depthOf(I)});
    for (const std::string &Line : inletLinesOf(P, I))
      Valves[Line].push_back(X);
  }
  addBus(std::move(Bus));
  addTracks(Valves, Y, Left.size() < Right.size());
  return First - Pads.depthOf(Pads.Files - 1);
}

void PlateDrawer::draw() {
  if (P.IsBare)
    drawBareColumns();
  else
    drawCells();
  drawDrain();
  const Length Highest = Roof + Clear + 1, Lowest = drawManifold(drawBlocks());
  // The bundle turns at most so many tracks beside the cells.
  constexpr Length Turns = 9;
  leadToPunches(std::move(Left),
                {-std::max(Turns, Clear + 2), -1, Lowest, Highest}, R,
                Out.Lines);
  leadToPunches(std::move(Right), {Rightmost + Clear + 2, 1, Lowest, Highest},
                R, Out.Lines);
  Out.Shapes.Footprint =
      Out.Shapes.Solid = {{}, Point{Width - 1, Top} * R.pitch()};
}

PlateLayout::PlateLayout(const Design &D) { PlateDrawer(D, *this).draw(); }
