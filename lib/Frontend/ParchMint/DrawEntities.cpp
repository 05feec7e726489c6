//===- DrawEntities.cpp - Library parts for black boxes -------------------===//
//
// ParchMint that comes from LFR or 3DuF has MINT's entities and parameters, so
// it is built as the MINT file that says the same.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Mint/Wiring.h"
#include "Frontend/Readers.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

using namespace llvm;
using namespace mfdc;

bool mfdc::wereCircuit(const Design &D) {
  Expected<json::Value> Root = json::parse(D.boxes().Source);
  if (!Root)
    return !errorToBool(Root.takeError());
  const json::Object *Params =
      Root->getAsObject() ? Root->getAsObject()->getObject("params") : nullptr;
  return Params && Params->getBoolean(CircuitMark) == true;
}

bool mfdc::hasMintEntities(const Design &D) {
  // The library's modules take these two names as well.
  return any_of(D.Modules, [](const Module &M) {
    return findMintType(M.Black.Entity) && M.Black.Entity != "MIXER" &&
           M.Black.Entity != "FILTER";
  });
}

static MintStatement statementOf(const Design &D, const Module &M) {
  MintStatement S;
  S.Loc = M.Loc;
  S.Type = M.Black.Entity;
  S.Names = {{M.Name, M.Loc}};
  if (!M.Black.Ports.empty() && all_of(M.Black.Ports, [](const BoxPort &P) {
        return P.On == Layer::Control;
      }))
    S.On = Layer::Control;
  if (M.Black.Closes.isValid())
    S.Closes = {D.boxes().Nets[M.Black.Closes].Name, M.Loc};
  // Files have a rotation on every component, which is only the default.
  for (auto [Key, Value] : splitParams(M.Black.Params))
    if (Key != "rotation")
      S.Params.push_back({{Key.str(), M.Loc}, {Value.str(), M.Loc}});
  return S;
}

static MintStatement statementOf(const Design &D, const Net &N) {
  MintStatement S;
  S.Kind = MintStatement::Form::Channel;
  S.Loc = N.Loc;
  S.On = N.On;
  S.Names = {{N.Name, N.Loc}};
  if (D.boxes().HasUnit)
    S.Params.push_back(
        {{"channelWidth", N.Loc}, {formatMicrometres(N.Width), N.Loc}});
  for (const NetEnd &End : N.Ends) {
    const Module &M = D.Modules[End.Box];
    const std::string Label = !End.Port ? ""
                              : findMintType(M.Black.Entity)
                                  ? M.Black.Ports[*End.Port].Label
                                  : std::to_string(*End.Port + 1);
    S.Ends.push_back(
        {{M.Name, N.Loc}, {all_of(Label, isDigit) ? Label : "", N.Loc}});
  }
  return S;
}

/// In micrometres, by the ids of the connections.
static StringMap<double> statedLengths(const Design &D) {
  StringMap<double> Lengths;
  Optional<json::Value> Root =
      expectedToOptional(json::parse(D.boxes().Source));
  const json::Array *Connections =
      Root && Root->getAsObject() ? Root->getAsObject()->getArray("connections")
                                  : nullptr;
  if (!Connections)
    return Lengths;
  for (const json::Value &Each : *Connections)
    if (const json::Object *Fields = Each.getAsObject();
        Fields && Fields->getObject("params"))
      Lengths[Fields->getString("id").getValueOr("")] =
          Fields->getObject("params")->getNumber("length").getValueOr(0);
  return Lengths;
}

Error mfdc::drawEntities(Design &D, const FrontendOptions &Options,
                         Diagnostics &Diags) {
  const Design Boxes = D;
  MintFile File;
  File.Name = {D.Name, D.Loc};
  for (const Module &M : Boxes.Modules)
    File.Statements.push_back(statementOf(Boxes, M));
  const StringMap<double> Lengths = statedLengths(Boxes);
  for (const Net &N : Boxes.boxes().Nets) {
    MintStatement &S = File.Statements.emplace_back(statementOf(Boxes, N));
    if (const double Stated = Lengths.lookup(N.Id.empty() ? N.Name : N.Id);
        Stated > 0)
      S.Params.push_back({{"length", N.Loc}, {std::to_string(Stated), N.Loc}});
  }
  D.Modules.clear();
  MintRemarks Remarks(Diags, Options.MayResize);
  Remarks.SkipsOthers = true;
  if (Error E = buildMint(File, Options.Numbers.value_or(PortNumbers::Of3DuF),
                          Remarks, D, Diags))
    return E;
  for (auto [Drawn, Given] : zip(D.Modules, Boxes.Modules)) {
    Drawn.Black.Id = Given.Black.Id;
    // What the library lacks keeps its outline and its ports.
    if (!Drawn.Black.isDrawn())
      std::tie(Drawn.Width, Drawn.Height, Drawn.Black.Ports) =
          std::tie(Given.Width, Given.Height, Given.Black.Ports);
  }
  for (auto [Drawn, Given] : zip(D.boxes().Nets, Boxes.boxes().Nets)) {
    Drawn.Id = Given.Id;
    for (auto [End, Old] : zip(Drawn.Ends, Given.Ends))
      if (!D.Modules[End.Box].Black.isDrawn())
        End.Port = Old.Port;
  }
  return Error::success();
}
