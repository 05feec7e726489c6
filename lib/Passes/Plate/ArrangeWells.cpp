//===- ArrangeWells.cpp - Where each well goes ----------------------------===//

#include "IR/Library/PlateCell.h"
#include "IR/Library/PlateLayout.h"
#include "Passes/Plate/Pours.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace mfdc;

/// What a control line is worth: in flows, in square millimetres, and in cells
/// that are not used.
constexpr double PoursPerLine = 6, AreaPerLine = 150, SparesPerLine = 8;
/// The cost of a sample that passes the manifold, where others could pick up
/// traces of it, and of missing a limit.
constexpr double SharedSampleCost = 5, ForbiddenCost = 1000;
/// Each solenoid beyond four banks of eight counts so much more.
constexpr unsigned UsualSolenoids = 32;
constexpr double UnusualLineCost = 10;
constexpr Point Slide{50 * Millimetre, 75 * Millimetre};
/// About what the punches add to the cells.
constexpr Point Surround{20 * Millimetre, 16 * Millimetre};
/// A line's delay grows with the square of its cells, and each round of a dosed
/// plate pays for it.
constexpr unsigned DosedBand = 10, UsualBand = 16;
/// Bare wells at the edge would dry, so so many are left spare around them.
constexpr unsigned RimRows = 3, RimColumns = 8;

namespace {
/// Wells by their position in the plate's list.
using WellList = std::vector<unsigned>;
/// The wells of one block, as sets of replicates.
struct Block {
  OperationId Own;
  std::vector<WellList> Conditions;
};

class Arranger {
public:
  Arranger(const Design &D, const Plate &Blank, const WellPlan &Plan);
  Plate run();

private:
  std::optional<std::vector<Block>> blocksOf(ArrayRef<OperationId> Own) const;
  std::vector<std::vector<OperationId>> ownInlets() const;
  Plate frame(ArrayRef<Block> Blocks) const;
  void tryRings(ArrayRef<Block> Blocks, unsigned Replicates);
  void tryBare(ArrayRef<Block> Blocks);
  double costOfShape(const Plate &P) const;
  void consider(Plate P, double Cost);

  const Design &D;
  const Assay &A;
  const Plate &Blank;
  const WellPlan &Plan;
  std::vector<const Filling *> Fillings;
  /// The wells that take each input, in the order in which inputs are first
  /// used.
  MapVector<OperationId, std::set<unsigned>, std::map<OperationId, unsigned>>
      Takers;
  Plate Best;
  double Least = INFINITY;
};
} // namespace

Arranger::Arranger(const Design &D, const Plate &Blank, const WellPlan &Plan)
    : D(D), A(D.assay()), Blank(Blank), Plan(Plan) {
  for (const Turn &T : Plan.Turns)
    for (const Filling &F : T.Fillings) {
      Fillings.push_back(&F);
      for (unsigned W = 0; W != F.Inputs.size(); ++W)
        if (F.Inputs[W].isValid())
          Takers[F.Inputs[W]].insert(W);
    }
}

/// Sets of inputs that split the wells evenly among them, and the empty set.
std::vector<std::vector<OperationId>> Arranger::ownInlets() const {
  std::map<size_t, std::vector<OperationId>> BySize;
  for (const auto &[Input, Wells] : Takers)
    BySize[Wells.size()].push_back(Input);
  std::vector<std::vector<OperationId>> Sets(1);
  for (auto &[Size, Inputs] : BySize)
    for (llvm::sort(Inputs); Size != Blank.Wells.size() && !Inputs.empty();) {
      std::set<unsigned> Covered;
      std::vector<OperationId> Set;
      for (OperationId Input : std::exchange(Inputs, {})) {
        const std::set<unsigned> &Wells = Takers.find(Input)->second;
        const bool IsApart =
            none_of(Wells, [&](unsigned W) { return Covered.count(W); });
        (IsApart ? Set : Inputs).push_back(Input);
        if (IsApart)
          Covered.insert(Wells.begin(), Wells.end());
      }
      if (Covered.size() == Blank.Wells.size())
        Sets.push_back(std::move(Set));
    }
  return Sets;
}

/// Blocks open together, so each must do with its inlet what the first does.
std::optional<std::vector<Block>>
Arranger::blocksOf(ArrayRef<OperationId> Own) const {
  using Treatment = std::vector<OperationId>;
  std::vector<Block> Blocks(std::max<size_t>(1, Own.size()));
  std::map<Treatment, size_t> Known;
  for (size_t I = 0; I != Blocks.size(); ++I) {
    Block &B = Blocks[I] = {Own.empty() ? OperationId() : Own[I],
                            std::vector<WellList>(Known.size())};
    for (unsigned W = 0; W != Blank.Wells.size(); ++W) {
      if (!Own.empty() && !Takers.find(B.Own)->second.count(W))
        continue;
      Treatment Gets;
      for (const Filling *F : Fillings)
        Gets.push_back(!Own.empty() && F->Inputs[W] == B.Own ? Own.front()
                                                             : F->Inputs[W]);
      const size_t Index =
          Known.try_emplace(std::move(Gets), Known.size()).first->second;
      B.Conditions.resize(Known.size());
      B.Conditions[Index].push_back(W);
    }
    if (!std::equal(B.Conditions.begin(), B.Conditions.end(),
                    Blocks.front().Conditions.begin(),
                    Blocks.front().Conditions.end(),
                    [](const WellList &X, const WellList &Y) {
                      return X.size() == Y.size();
                    }))
      return std::nullopt;
  }
  return Blocks;
}

/// The first fluid is farthest on the manifold but for the buffer, and so
/// rinses the way of all others.
Plate Arranger::frame(ArrayRef<Block> Blocks) const {
  Plate P = Blank;
  for (const Block &B : Blocks)
    if (B.Own.isValid())
      P.Own.push_back(A.Operations[B.Own].On);
  for (OperationId Input : make_first_range(Takers))
    if (!is_contained(P.Own, A.Operations[Input].On))
      P.Shared.push_back(A.Operations[Input].On);
  if (!P.Shared.empty())
    std::rotate(P.Shared.begin(), P.Shared.begin() + 1, P.Shared.end());
  P.Shared.push_back(D.firstOf(ModuleKind::Drive));
  return P;
}

double Arranger::costOfShape(const Plate &P) const {
  const Point Pitch = cellPitchOf(P, D.Deck),
              Limit = D.Demanded.Die.value_or(Slide),
              Size = Point{P.Columns * Pitch.X, P.Rows * Pitch.Y} * D.pitch() +
                     Surround;
  const Length Long = std::max(Size.X, Size.Y),
               Short = std::min(Size.X, Size.Y),
               Over = std::max({Length(0), Long - std::max(Limit.X, Limit.Y),
                                Short - std::min(Limit.X, Limit.Y)});
  const unsigned Lines = solenoidsOf(P),
                 Excess =
                     Lines - std::min(Lines, D.Demanded.MostInlets.value_or(
                                                 UsualSolenoids));
  const double Band = P.IsBare ? 0
                               : 1.0 * P.RowsPerPump * P.Columns /
                                     (Plan.IsDosed ? DosedBand : UsualBand);
  const auto Samples = count_if(P.Shared, [&](ModuleId M) {
    return StringRef(D.Modules[M].Name).contains_insensitive("sample");
  });
  return Lines +
         Excess * (D.Demanded.MostInlets ? ForbiddenCost : UnusualLineCost) +
         toMillimetres(Size.X) * toMillimetres(Size.Y) / AreaPerLine +
         Band * Band + static_cast<double>(Long) / static_cast<double>(Short) +
         (P.IsBare ? 0
                   : static_cast<double>(size_t{P.Rows} * P.Columns -
                                         Blank.Wells.size()) /
                         SparesPerLine) +
         SharedSampleCost * static_cast<double>(Samples) +
         (Over == 0 ? 0 : ForbiddenCost + toMillimetres(Over));
}

void Arranger::consider(Plate P, double Cost) {
  for (const Filling *F : Fillings)
    if (Cost < Least)
      Cost += static_cast<double>(cantFail(poursFor(A, P, *F)).size()) /
              PoursPerLine;
  if (Cost < Least)
    std::tie(Least, Best) = std::pair(Cost, std::move(P));
}

/// Each pair of lines opens up to so many replicates of one condition.
void Arranger::tryRings(ArrayRef<Block> Blocks, unsigned Replicates) {
  unsigned Units = 0;
  for (const WellList &Wells : Blocks.front().Conditions)
    Units += divideUp(static_cast<int64_t>(Wells.size()), Replicates);
  Plate P = frame(Blocks);
  for (unsigned RowLines = P.Own.empty() ? 1 : Units; RowLines <= Units;
       ++RowLines)
    for (unsigned Across = 1; Across <= Replicates; ++Across) {
      const unsigned ColumnLines = divideUp(Units, RowLines);
      P.RowsPerLine = divideUp(Replicates, Across);
      P.ColumnsPerLine = ColumnLines > 1 ? Across : 0;
      P.Rows = RowLines * P.RowsPerLine;
      P.Columns = P.blocks() * ColumnLines * Across;
      const unsigned Band = Plan.IsDosed ? DosedBand : UsualBand;
      P.RowsPerBand = std::max(2U, Band / P.Columns / 2 * 2);
      P.RowsPerPump = P.RowsPerBand * P.Columns > Band ? 1 : P.RowsPerBand;
      std::vector<std::pair<Plate, double>> Codings;
      for (bool CodesRows : {false, true})
        for (bool CodesColumns : {false, true}) {
          Plate Own = P;
          Own.Cell.HasRowGate = CodesRows;
          Own.CodesColumns = CodesColumns;
          // The rows' code takes a punch for each, so it is only for a limit.
          if ((CodesColumns && ColumnLines == 1) ||
              (CodesRows && (P.RowsPerLine != 1 || !D.Demanded.MostInlets ||
                             !isDrawable(Own.Cell, D.Deck))))
            continue;
          if (const double Cost = costOfShape(Own); Cost < Least)
            Codings.emplace_back(std::move(Own), Cost);
        }
      if (Codings.empty())
        continue;
      for (const auto &B : enumerate(Blocks)) {
        unsigned First = 0;
        for (const WellList &Wells : B.value().Conditions) {
          for (unsigned I = 0; I != Wells.size(); ++I) {
            const unsigned Unit = First + I / Replicates, Copy = I % Replicates;
            P.Wells[Wells[I]].Row =
                Unit % RowLines * P.RowsPerLine + Copy / Across;
            P.Wells[Wells[I]].Column =
                (B.index() + Unit / RowLines) * Across + Copy % Across;
          }
          First += divideUp(static_cast<int64_t>(Wells.size()), Replicates);
        }
      }
      for (auto &[Coded, Cost] : Codings) {
        Coded.Wells = P.Wells;
        consider(std::move(Coded), Cost);
      }
    }
}

void Arranger::tryBare(ArrayRef<Block> Blocks) {
  if (Blocks.front().Conditions.size() != 1)
    return;
  Plate P = frame(Blocks);
  const auto Count =
      static_cast<int64_t>(Blocks.front().Conditions.front().size());
  // About as wide as it is high.
  const auto Across = static_cast<unsigned>(std::ceil(std::sqrt(
      static_cast<double>(Count * cellPitchOf(P, D.Deck).Y) / P.blocks())));
  const unsigned Rim =
      P.Own.empty()
          ? RimColumns
          : std::max<unsigned>(RimColumns / 2, D.Deck.punchTracks() / 2);
  P.Rows = divideUp(Count, Across) + int64_t{2} * RimRows;
  P.Columns = P.blocks() * (Across + 2 * Rim);
  for (const auto &B : enumerate(Blocks))
    for (const auto &W : enumerate(B.value().Conditions.front())) {
      P.Wells[W.value()].Row = RimRows + W.index() / Across;
      P.Wells[W.value()].Column =
          B.index() * (Across + 2 * Rim) + Rim + W.index() % Across;
    }
  consider(P, costOfShape(P));
}

Plate Arranger::run() {
  for (ArrayRef<OperationId> Own : ownInlets()) {
    const std::optional<std::vector<Block>> Blocks = blocksOf(Own);
    if (!Blocks)
      continue;
    if (Blank.IsBare) {
      tryBare(*Blocks);
      continue;
    }
    std::set<unsigned, std::greater<>> Sizes;
    for (const WellList &Wells : Blocks->front().Conditions)
      Sizes.insert(Wells.size());
    for (unsigned Replicates : Sizes)
      tryRings(*Blocks, Replicates);
  }
  return Best;
}

Plate mfdc::arrangeWells(const Design &D, const Plate &Blank,
                         const WellPlan &Plan) {
  return Arranger(D, Blank, Plan).run();
}
