//===- Frontend.cpp - Text to IR ------------------------------------------===//

#include "Frontend/Frontend.h"
#include "Frontend/Readers.h"
#include "Frontend/Rules/RuleFile.h"
#include "IR/KindInfo.h"
#include "IR/Verifier.h"
#include "llvm/Support/JSON.h"
#include <set>

using namespace llvm;
using namespace mfdc;

static void dropRepeatedConnections(Design &D, Diagnostics &Diags) {
  std::set<std::pair<ModuleId, ModuleId>> Seen;
  std::vector<Connection> Kept;
  for (const Connection &C : D.Connections)
    if (Seen.emplace(C.From, C.To).second)
      Kept.push_back(C);
    else
      Diags.warn(C.Loc, quote(D.Modules[C.From].Name) +
                            " is already connected to " +
                            quote(D.Modules[C.To].Name));
  D.Connections = std::move(Kept);
}

static void growDefaultSizes(Design &D) {
  // A ring of so many tracks has room for any valves, and a chamber holds half
  // of it.
  constexpr Point RingTracks{12, 5};
  constexpr Length FinestPitch = 250 * Micrometre;
  for (Module &M : D.Modules)
    if (M.HasDefaultSize && D.Deck.pitch() > FinestPitch) {
      Point Least = M.isMixer()
                        ? RingTracks * D.Deck.pitch()
                        : Point{5 * D.Deck.pitch(), 4 * D.Deck.FlowWidth};
      M.Width = std::max(M.Width, Least.X);
      M.Height = std::max(M.Height, Least.Y);
    }
}

Expected<Design> mfdc::readDesign(StringRef Text, StringRef Name,
                                  const FrontendOptions &Options,
                                  Diagnostics &Diags) {
  Design D;

  D.Loc = SMLoc::getFromPointer(Text.data());
  // Named decks and rule files change the default deck, not the standard one.
  if (Error E = applyDeck(Options.Deck.empty() ? "standard" : "default", D.Deck,
                          Diags))
    return E;
  bool IsMint =
      isMint(Text) || StringRef(Options.Path).endswith_insensitive(".mint");
  if ((Options.IsValveStates || isJson(Text) || IsMint) &&
      !Options.Defines.empty())
    return plainError(Twine(Options.IsValveStates ? "a CSV"
                            : IsMint              ? "a MINT file"
                                                  : "a ParchMint file") +
                      " has no parameters for -D to set");
  if (Error E = Options.IsValveStates ? readValveStates(Text, D)
                : isJson(Text)        ? readParchMint(Text, D, Diags)
                : IsMint              ? readMint(Text, D, Diags)
                : isColumba(Text)     ? readColumba(Text, Options, D, Diags)
                                      : readMfd(Text, Options, D, Diags))
    return E;
  // A chip may be named after a file, whose name can be any bytes.
  if (D.Name.empty())
    D.Name = json::isUTF8(Name) ? Name.str() : json::fixUTF8(Name);
  erase_if(D.Name, [](char C) { return static_cast<unsigned char>(C) < ' '; });
  if (Options.MapEntities && D.Boxes) {
    if (D.isCircuit())
      return plainError("--map-entities is for ParchMint files");
    if (Error E = verify(D))
      return E;
    if (Error E = mapEntities(D, Options.Pump.value_or(PumpKind::ThreePhase)))
      return E;
  }
  if (StringRef Why = kindOf(D).facts().IgnoresRules;
      !Why.empty() && !Options.Deck.empty())
    Diags.warn({}, "--rules does not apply to " + Why);
  if (!Options.Deck.empty())
    if (Error E = applyDeck(Options.Deck, D.Deck, Diags))
      return E;
  growDefaultSizes(D);
  dropRepeatedConnections(D, Diags);
  if (Error E = verify(D))
    return E;
  return D;
}
