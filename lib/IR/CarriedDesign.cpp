//===- CarriedDesign.cpp - The IR within a ParchMint export ---------------===//

#include "IR/CarriedDesign.h"
#include "IR/Printer.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/MD5.h"

using namespace llvm;
using namespace mfdc;

constexpr StringLiteral DesignKey = "mfdcDesign", DigestKey = "mfdcDigest";

static std::string digestOf(const json::Object &Export) {
  std::string Text;
  for (StringRef List : {"components", "connections", "valves"})
    if (const json::Value *Items = Export.get(List))
      raw_string_ostream(Text) << *Items;
  for (StringRef Span : {"x-span", "y-span"})
    if (const json::Value *Size = Export.getObject("params")->get(Span))
      raw_string_ostream(Text) << *Size;
  return toHex(MD5::hash(arrayRefFromStringRef(Text)), /*LowerCase=*/true);
}

void mfdc::carryIfWoven(const Design &D, json::Object &Export) {
  constexpr size_t MostValves = 160, MostInlets = 40;
  size_t Valves = 0;
  for (const ControlNet &Net : D.Controls)
    Valves += Net.Valves.size();
  // The lines of tiers run over one device after another.
  if (Valves <= MostValves && D.Controls.size() <= MostInlets &&
      !D.hasMultiplexer() && D.PlacedBy != PlacerKind::Tiers)
    return;
  std::string Text;
  raw_string_ostream OS(Text);
  print(D, OS);
  json::Object &Params = *Export.getObject("params");
  Params[DesignKey] = std::move(Text);
  std::string Digest = digestOf(Export);
  Params[DigestKey] = std::move(Digest);
}

std::optional<CarriedDesign> mfdc::carriedDesignOf(const json::Object &Export) {
  const json::Object *Params = Export.getObject("params");
  if (!Params || !Params->getString(DesignKey))
    return std::nullopt;
  return CarriedDesign{*Params->getString(DesignKey),
                       Params->getString(DigestKey) ==
                           StringRef(digestOf(Export))};
}
