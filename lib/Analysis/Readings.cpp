//===- Readings.cpp - Where a fluid is read, and what it holds ------------===//

#include "Analysis/Readings.h"
#include "Analysis/Physics/DuctModel.h"
#include "Analysis/Sites.h"
#include "Analysis/Transport/Compositions.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

ReadingPlace mfdc::readingPlaceOf(AnalysisManager &Analyses, OperationId Id) {
  const DuctMesh &Mesh = Analyses.get<DuctMesh>();
  const DuctModel Model(Analyses.design().Deck);
  const Terminal Where = Analyses.get<OperationSites>().sitesOf(Id).front();
  const Site &Drawn =
      *find_if(Analyses.get<PartSet>()[Where.Owner].Sites,
               [&](const Site &S) { return S.Name == Where.Site; });
  const bool IsDeep = Mesh.Cells[Mesh.SiteCells.at(Where).front()].IsDeep;
  return {Where, Drawn.Bounds.centre(),
          Model.meanHeight(IsDeep ? Profile::Deep : Model.channel()), IsDeep};
}

/// Each fluid as shares of the inputs. Solids stay behind where a sieve lets
/// their liquid go.
static Table<Shares, Operation> suspensionsOf(const Design &D,
                                              const Recipes &Of) {
  const Table<Operation> &Operations = D.operations();
  Table<Shares, Operation> Held;
  for (OperationId Id : Operations.ids()) {
    const Operation &Op = Operations[Id];
    Shares Solids;
    if (Op.IsSolid)
      Solids[Id] = 1;
    else if (Op.Kind == OperationKind::Wash)
      Solids = Held[Op.Operands.front()];
    else if (!Op.dropsSolids())
      for (size_t I = 0; I != Op.Operands.size(); ++I)
        blend(Solids, Held[Op.Operands[I]], Op.shareOf(I));
    Held.add(std::move(Solids));
  }
  for (OperationId Id : Operations.ids())
    for (auto [Input, Share] : Of.OfInputs[Id])
      if (!Operations[Input].IsSolid)
        Held[Id][Input] = Share;
  return Held;
}

std::vector<ThingCount> mfdc::countsOf(AnalysisManager &Analyses) {
  constexpr double NanolitresInMillilitre = 1e6;
  const Table<Operation> &Operations = Analyses.design().operations();
  const Table<Shares, Operation> Held =
      suspensionsOf(Analyses.design(), Analyses.get<Recipes>());
  std::vector<ThingCount> Counts;
  for (OperationId Id : Operations.ids())
    for (auto [Input, Share] : Held[Id])
      if (const std::optional<Concentration> &Stock = Operations[Input].Stock;
          Id != Input && Stock &&
          Stock->In->Measures == Dimension::CountPerVolume)
        Counts.push_back({Id, Input,
                          Stock->Value * Stock->In->Scale * Share *
                              Analyses.get<Compositions>().Nominal.Volumes[Id] /
                              NanolitresInMillilitre});
  return Counts;
}

std::string mfdc::describeCount(const Design &D, const ThingCount &C) {
  const Operation &Input = D.operations()[C.Of];
  return formatRounded(C.Things, 2) + " " +
         Input.Stock->In->Name.split('/').first.str() + " of " +
         quote(Input.Name);
}
