//===- Fab.cpp - A folder for the mask shop -------------------------------===//

#include "Backend/Fab/Films.h"
#include "IR/Library/Part.h"
#include "Support/Lettering.h"
#include <list>

using namespace llvm;
using namespace mfdc;

static void warnOfSagging(const Design &D, Diagnostics &Diags) {
  const Rules &R = D.Deck;
  if (R.process() == Process::Membrane)
    return;
  if (D.isCircuit()) {
    if (auto Wide = find_if(D.nets(),
                            [&](const Net &N) {
                              return N.Width >
                                     MostRoofAspect * (N.On == Layer::Flow
                                                           ? R.FlowHeight
                                                           : R.ControlHeight);
                            });
        Wide != D.nets().end())
      Diags.warn(Wide->Loc, "this channel is over ten times as wide as it is "
                            "high, so it may sag; raise " +
                                keyword(Wide->On) + "_height");
    return;
  }
  if (R.FlowWidth > MostRoofAspect * R.FlowHeight)
    Diags.warn({}, "flow channels are over ten times as wide as they are high, "
                   "so they may sag; raise flow_height");
  if (R.ValveWidth > MostRoofAspect * R.ControlHeight)
    Diags.warn({}, "valves are over ten times as wide as they are high, so "
                   "they may sag; raise control_height");
  for (const Module &M : D.Modules)
    if (M.isDevice() && !M.isMixer() &&
        std::min(M.Width, M.Height) > MostRoofAspect * R.ChamberHeight &&
        supportPosts(M, R).empty())
      Diags.warn(M.Loc, M.describe() +
                            " is over ten times as wide as it is high, so it "
                            "may sag; " +
                            (R.SupportPost == 0 ? "set" : "lower") +
                            " support_post, narrow it or raise chamber_height");
}

/// Designs on one wafer get the same resists, and shrink alike.
static Error checkMoulds(const MaskOrder &Order) {
  const Design &First = Order.Designs.front().Analyses->design();
  std::map<std::string, const FabPlate *> Seen;
  for (const OrderedDesign &Own : Order.Designs) {
    const Design &D = Own.Analyses->design();
    auto Refuse = [&](const Twine &What) {
      return errorAt(D.Loc, quote(D.Name) + " cannot share the wafer of " +
                                quote(First.Name) + ", since " + What +
                                " differs");
    };
    if (const Rules R = fabRulesOf(*Own.Analyses);
        R.process() != Order.Deck.process() ||
        R.Shrinkage != Order.Deck.Shrinkage)
      return Refuse("its process or shrinkage");
    for (const FabPlate &P : Own.Plates)
      if (const FabPlate &Like = *Seen.emplace(P.Name, &P).first->second;
          std::tie(Like.Height, Like.Side, Like.Drawn) !=
          std::tie(P.Height, P.Side, P.Drawn))
        return Refuse("the resist of " + P.Name);
  }
  return Error::success();
}

Error mfdc::writeFab(Emission &E) {
  constexpr size_t LongestRevision = 12;
  if (const std::string &Revision = E.Options.Revision;
      Revision.empty() || Revision.size() > LongestRevision ||
      !canLetter(Revision))
    return plainError("--revision takes up to " + Twine(LongestRevision) +
                      " plain letters and digits");
  std::list<AnalysisManager> Guests;
  std::vector<AnalysisManager *> All{&E.Analyses};
  std::vector<unsigned> Copies{
      E.Options.Wafer == 0
          ? 0
          : std::max<unsigned>(E.Options.Copies, !E.Guests.empty())};
  for (const WaferGuest &Guest : E.Guests) {
    All.push_back(&Guests.emplace_back(Guest.Chip));
    Copies.push_back(Guest.Copies);
  }
  MaskOrder Order;
  Order.Deck = fabRulesOf(E.Analyses);
  for (AnalysisManager *Each : All) {
    Expected<std::vector<FabPlate>> Plates = splitIntoPlates(*Each);
    if (!Plates)
      return Plates.takeError();
    Order.Designs.push_back({Each, std::move(*Plates)});
  }
  if (Error Failure = checkMoulds(Order))
    return Failure;
  if (Error Failure = drawFilms(Order, E.Options, Copies))
    return Failure;
  for (AnalysisManager *Each : All)
    warnOfSagging(Each->design(), E.Diags);

  OutputFile &Folder = E.add();
  Folder.MayHold = {"order.txt"};
  for (StringRef Name : {"flow", "flow_chambers", "flow_rounded", "flow_sieve",
                         "flow_square", "control", "control_rounded", "select",
                         "via", "holes", "outline", "electrodes"})
    Folder.MayHold.insert(Folder.MayHold.end(),
                          {Name.str() + ".dxf", Name.str() + ".gds"});
  for (const Film &F : Order.Films) {
    raw_string_ostream Dxf(
        Folder.Children.emplace_back(OutputFile{F.Kind->Name + ".dxf"})
            .Contents);
    writeDxf(F.Picture, E.Options.DxfInMillimetres, Dxf);
    raw_string_ostream Gds(
        Folder.Children.emplace_back(OutputFile{F.Kind->Name + ".gds"})
            .Contents);
    writeGds(F.Picture, Gds);
  }
  Folder.Children.push_back({"order.txt", orderSheetOf(Order, E.Options)});
  return Error::success();
}
