//===- Frontend.cpp - Text to IR ------------------------------------------===//

#include "Frontend/Frontend.h"
#include "Frontend/Circuit/Finish.h"
#include "Frontend/Lookalikes.h"
#include "Frontend/Mfd/FixIts.h"
#include "Frontend/Mfd/Syntax.h"
#include "Frontend/ParchMint/JsonOutline.h"
#include "Frontend/Readers.h"
#include "Frontend/Rules/RuleFile.h"
#include "IR/CarriedDesign.h"
#include "IR/KindStructure.h"
#include "IR/Lanes.h"
#include "IR/Verifier.h"
#include "llvm/ADT/StringExtras.h"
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

/// Laying out the control layer would drop them.
static Error refuseEarlySteps(const Design &D) {
  if (D.Steps.empty() || !D.Controls.empty())
    return Error::success();
  return errorAt(D.Steps.front().Loc,
                 "a 'step' sets control inlets, and this design has none yet; "
                 "compile it without steps and with --emit=ir, and write your "
                 "steps into that file");
}

/// Reads "drug=10kPa" or "medium=2ul/min", in place of the file's own supply.
static Error addFeeds(ArrayRef<std::string> Flags, Design &D) {
  if (!Flags.empty() && !D.isCircuit())
    return plainError("--feed is for circuits");
  for (StringRef Flag : Flags) {
    auto [Port, Value] = Flag.rsplit('=');
    const bool IsRate = Value.consume_back("/min");
    const StringRef Number =
        Value.take_while([](char C) { return isDigit(C) || C == '.'; });
    const Unit *Measure = findUnit(Value.drop_front(Number.size()).trim());
    double Amount = 0;
    if (!to_float(Number, Amount) || Number.empty() || Amount > 1e9 ||
        !Measure ||
        Measure->Measures != (IsRate ? Dimension::Volume : Dimension::Pressure))
      return plainError("--feed takes a port and its pressure or flow rate, as "
                        "in drug=10kPa or medium=2ul/min, not " +
                        quote(Flag));
    std::vector<Supply> &Supplies = D.boxes().Supplies;
    erase_if(Supplies,
             [Name = Port](const Supply &S) { return S.Port == Name; });
    Supply &S = Supplies.emplace_back(Supply{Port.str(), {}, {}, {}});
    (IsRate ? S.Rate : S.Pressure) = std::llround(Amount * Measure->Scale);
  }
  return Error::success();
}

/// Some habits, such as 'incubate(x, 37 C)', get past the parser.
static Error readMfdWithFixIts(StringRef Text, const FrontendOptions &Options,
                               Design &D, Diagnostics &Diags) {
  const Design Blank = D;
  Error Failure = readMfd(Text, Options, D, Diags);
  if (!Failure || errorToBool(parseFile(Text).takeError()))
    return Failure;
  return explainHabits(
      Text, std::move(Failure), [&](StringRef Mended) -> Error {
        if (Error E = parseFile(Mended).takeError())
          return E;
        Design Trial = Blank;
        Diagnostics Silent;
        const StringRef Copy = Silent.addText(Mended, "");
        // The places must outlive the copy.
        return handleErrors(
            readMfd(Copy, Options, Trial, Silent),
            [&](const InputError &E) -> Error {
              const char *At = E.Main.Loc.getPointer();
              if (std::less<>()(At, Copy.begin()) ||
                  std::less<>()(Copy.end(), At))
                return Error::success();
              return errorAt(
                  SMLoc::getFromPointer(Mended.data() + (At - Copy.data())),
                  "");
            });
      });
}

Expected<Design> mfdc::readDesign(StringRef Text, StringRef Name,
                                  const FrontendOptions &Options,
                                  Diagnostics &Diags) {
  if (isJson(Text)) {
    Expected<JsonOutline> File = JsonOutline::parse(Text);
    if (!File)
      return File.takeError();
    const std::optional<CarriedDesign> Carried = carriedDesignOf(File->Root);
    if (Carried && !Carried->IsCurrent) {
      Diags.warn({}, "this export was edited, so it is read as black boxes and "
                     "not as the chip that it carries; that is slow and can "
                     "fail, so edit the chip's source if you can");
    } else if (Carried) {
      Diags.note({}, "this export carries its whole chip, which is read in "
                     "place of the black boxes");
      Text = Diags.addText(Carried->IR, Options.Path + " (its mfdcDesign)");
    }
  }
  Design D;
  D.Loc = SMLoc::getFromPointer(Text.data());
  // Named decks and rule files change the default deck, not the standard one.
  if (Error E = applyDeck(Options.Deck.empty() ? "standard" : "default", D.Deck,
                          Diags))
    return E;
  bool IsMint = isMint(Text) ||
                StringRef(Options.Path).endswith_insensitive(".mint") ||
                StringRef(Options.Path).endswith_insensitive(".uf");
  if ((Options.isValveStates() || isJson(Text) || IsMint) &&
      !Options.Defines.empty())
    return plainError(Twine(Options.isValveStates() ? "a CSV"
                            : IsMint                ? "a MINT file"
                                                    : "a ParchMint file") +
                      " has no parameters for -D to set");
  if (Error E = Options.isValveStates() ? readValveStates(Text, D)
                : isJson(Text)          ? readParchMint(Text, D, Diags)
                : IsMint                ? readMint(Text, Options, D, Diags)
                : isColumba(Text)       ? readColumba(Text, Options, D, Diags)
                                  : readMfdWithFixIts(Text, Options, D, Diags))
    return E;
  // The parser of .mfd sees all names of a file, and has checked them.
  if (Options.isValveStates() || isJson(Text) || IsMint || isColumba(Text))
    if (Error E = refuseLookalikes(D))
      return E;
  // A chip may be named after a file, whose name can be any bytes.
  if (D.Name.empty())
    D.Name = json::isUTF8(Name) ? Name.str() : json::fixUTF8(Name);
  erase_if(D.Name, [](char C) { return static_cast<unsigned char>(C) < ' '; });
  const bool WasCircuit = isJson(Text) && D.Boxes && wereCircuit(D);
  if ((Options.MapEntities || WasCircuit) && D.Boxes) {
    if (D.isCircuit())
      return plainError("--map-entities is for ParchMint files");
    if (Error E = verify(D))
      return E;
    if (Error E =
            WasCircuit || hasMintEntities(D)
                ? drawEntities(D, Options, Diags)
                : mapEntities(D, Options.Pump.value_or(PumpKind::ThreePhase)))
      return E;
  }
  if (!structureOf(D).facts().FollowsRules && !Options.Deck.empty())
    Diags.warn({}, "--rules does not apply to black boxes");
  if (!Options.Deck.empty())
    if (Error E = applyDeck(Options.Deck, D.Deck, Diags))
      return E;
  D.Deck.FlowHeight = Options.FlowHeight.value_or(D.Deck.FlowHeight);
  if (Error E = addFeeds(Options.Feeds, D))
    return E;
  if (D.isCircuit()) {
    D.boxes().HasRules |= !Options.Deck.empty();
    // The IR of a circuit has its grid already.
    if (D.boxes().Pitch == 0 && D.Channels.empty() &&
        D.boxes().Clearance == 0) {
      // In .mfd, a control channel is narrowed to its valve with only a
      // warning.
      D.boxes().MayResize = Options.MayResize || (!IsMint && !isJson(Text));
      if (Error E = finishCircuit(D, Diags))
        return E;
    }
  }
  linkLanes(D);
  growDefaultSizes(D);
  dropRepeatedConnections(D, Diags);
  if (Error E = joinErrors(refuseEarlySteps(D), verify(D)))
    return E;
  return D;
}
