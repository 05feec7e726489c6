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

std::vector<ThingCount> mfdc::countsOf(AnalysisManager &Analyses) {
  constexpr double NanolitresInMillilitre = 1e6;
  const Table<Operation> &Operations = Analyses.design().operations();
  std::vector<ThingCount> Counts;
  for (OperationId Id : Operations.ids())
    for (auto [Input, Share] : Analyses.get<Recipes>().OfInputs[Id])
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
