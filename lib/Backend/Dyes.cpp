//===- Dyes.cpp - Food dyes in place of the inputs ------------------------===//

#include "Backend/Dyes.h"
#include "llvm/Support/Format.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

Dyes::Dyes(AnalysisManager &Analyses) {
  static const Dye All[] = {
      {"blue", {25, 105, 225}},   {"yellow", {250, 215, 25}},
      {"red", {225, 30, 55}},     {"green", {30, 160, 70}},
      {"orange", {245, 130, 20}}, {"purple", {130, 50, 170}}};
  const Design &D = Analyses.design();
  for (OperationId Id : D.operations().ids()) {
    if (!D.operations()[Id].isInput() || !D.operations()[Id].On.isValid())
      continue;
    std::map<StringRef, size_t> Meetings, Uses;
    for (const Dye &Each : make_second_range(OfInput))
      ++Uses[Each.Name];
    for (const Shares &Fluid : Analyses.get<Recipes>().OfInputs)
      for (OperationId Other : make_first_range(Fluid))
        if (Fluid.count(Id) && OfInput.count(Other))
          ++Meetings[OfInput[Other].Name];
    OfInput[Id] = *std::min_element(
        std::begin(All), std::end(All), [&](const Dye &X, const Dye &Y) {
          return std::pair(Meetings[X.Name], Uses[X.Name]) <
                 std::pair(Meetings[Y.Name], Uses[Y.Name]);
        });
  }
}

std::string Dyes::colourOf(const Shares &Fluid) const {
  std::string Text = "#";
  for (size_t Channel = 0; Channel != 3; ++Channel) {
    double Light = 255;
    for (const auto &[Input, Share] : Fluid)
      if (auto Own = OfInput.find(Input); Own != OfInput.end())
        Light *=
            std::pow(Own->second.Passes[Channel] / 255.0, std::max(0.0, Share));
    raw_string_ostream(Text) << format_hex_no_prefix(std::lround(Light), 2);
  }
  return Text;
}
