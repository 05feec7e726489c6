//===- Tinting.cpp - Concentrations in the viewer -------------------------===//

#include "Analysis/Transport/Compositions.h"
#include "Backend/Describe.h"
#include "Backend/Viewer/Steps.h"
#include "Kinds/GeometricAssay/GeometricAssay.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

namespace {
/// Shows what the simulation finds in each piece of the flow layer.
class Tinting {
public:
  Tinting(AnalysisManager &Analyses, json::Object &Scene);
  json::Array after(size_t Step);

private:
  int64_t fluidLike(const Shares &Held);
  int64_t add(const std::string &Name, const Shares &Held);

  AnalysisManager &Analyses;
  const Design &D;
  const Outcome &Nominal;
  json::Object &Scene;
  /// The fluids that have been shown, with their positions in the scene's.
  std::vector<std::pair<Shares, int64_t>> Known{{{}, WashBuffer}};
  std::map<unsigned, int64_t> InPiece;
};
} // namespace

Tinting::Tinting(AnalysisManager &Analyses, json::Object &Scene)
    : Analyses(Analyses), D(Analyses.design()),
      Nominal(Analyses.get<Compositions>().Nominal), Scene(Scene) {
  const DuctMesh &Mesh = Analyses.get<DuctMesh>();
  for (OperationId Id : D.assay().Operations.ids())
    if (const Operation &Op = D.assay().Operations[Id]; Op.On.isValid()) {
      Known.emplace_back(Shares{{Id, 1}}, Id.index());
      InPiece[Mesh.Cells[find(Mesh.Ports, Op.Name) - Mesh.Ports.begin()]
                  .Piece] = Id.index();
    }
}

int64_t Tinting::add(const std::string &Name, const Shares &Held) {
  const auto Fluid = static_cast<int64_t>(Scene.getArray("fluids")->size());
  addFluid(Analyses, Scene, Name + describeShares(D.assay(), Held), Held);
  json::Array Parts;
  for (const auto &[Input, Share] : Held)
    Parts.push_back(
        {Input.index(), static_cast<double>(std::llround(1e4 * Share)) / 1e4});

  Scene.getArray("blends")->push_back({Fluid, std::move(Parts)});
  Known.emplace_back(Held, Fluid);
  return Fluid;
}

/// The known fluid that is nearest, if any is near enough to pass for it.
int64_t Tinting::fluidLike(const Shares &Held) {
  constexpr double Near = 0.03;
  std::pair<double, int64_t> Best{Near, 0};
  for (const auto &[Own, Fluid] : Known) {
    Shares Difference = Held;
    blend(Difference, Own, -1);
    double Distance = 0;
    for (double Part : make_second_range(Difference))
      Distance += std::abs(Part);
    Best = Distance <= Best.first ? std::pair(Distance, Fluid) : Best;
  }
  if (Best.first < Near)
    return Best.second;
  Shares Main;
  copy_if(Held, std::inserter(Main, Main.end()),
          [&](const auto &Entry) { return Entry.second > Near / 30; });
  return add("", Main);
}

json::Array Tinting::after(size_t Step) {
  const mfdc::Step &S = D.Steps[Step];
  std::optional<int64_t> Result;
  if (!S.Mixing.empty() && !S.Running.empty() &&
      (Step + 1 == D.Steps.size() || D.Steps[Step + 1].Running != S.Running))
    Result = add(D.assay().Operations[S.Running.front()].Name + ": ",
                 Nominal.Found[S.Running.front()]);
  for (const auto &[Piece, Held] : Nominal.Changes[Step])
    InPiece[Piece] = Result ? *Result : fluidLike(Held);
  std::map<int64_t, HexSet> Wet;
  for (auto [Piece, Fluid] : InPiece)
    Wet[Fluid].insert(Piece);
  return listOf(Wet);
}

void GeometricAssayKind::animate(AnalysisManager &Analyses,
                                 json::Object &Scene) const {
  Tinting Simulated(Analyses, Scene);
  addSteps(Analyses, Scene, [&](const Step &S) {
    return Simulated.after(&S - Analyses.design().Steps.data());
  });
}
