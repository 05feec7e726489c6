//===- SplitJunctions.cpp - A comb in place of a star ---------------------===//
//
// A junction of many channels is small, so they all have to fan out around it.
// A row of crossings can spread as far as its neighbours need. The channels
// keep their cyclic order, and so the layer stays planar.
//
//===----------------------------------------------------------------------===//

#include "Passes/Floorplan/PinChoice.h"
#include "Passes/Passes.h"
#include <numeric>

using namespace llvm;
using namespace mfdc;

static Endpoint &endOf(Design &D, const PinChoice::End &E) {
  return E.IsStart ? D.Channels[E.Of].From : D.Channels[E.Of].To;
}

/// Anticlockwise, from the trunk or else from where the file's order breaks.
static std::vector<PinChoice::End> endsInOrder(const Design &D,
                                               const PinChoice &Choice) {
  const PinChoice::Pins Pins = Choice.current(D);
  std::vector<unsigned> Order(Pins.size());
  std::iota(Order.begin(), Order.end(), 0);
  llvm::sort(Order, [&](unsigned I, unsigned J) { return Pins[I] < Pins[J]; });
  std::rotate(Order.begin(), find(Order, 0U), Order.end());
  auto Ends = map_range(Order, [&](unsigned I) { return Choice.ends()[I]; });
  return {Ends.begin(), Ends.end()};
}

static void split(Design &D, ModuleId Star, ArrayRef<PinChoice::End> Ends) {
  NameGenerator JunctionNames(D, "j"), ChannelNames(D, "ch");
  D.Modules[Star].Height = 0;
  // Spine[I] leads down from crossing I to the next.
  std::vector<ChannelId> Spine;
  std::map<ChannelId, size_t> Level;
  ModuleId Here = Star;
  auto Attach = [&](const PinChoice::End &E, Side Towards) {
    endOf(D, E) = {Here, {Towards, 0}};
    Level[E.Of] = Spine.size();
  };
  Attach(Ends.front(), Side::Top);
  for (Ends = Ends.drop_front();; Ends = Ends.drop_front().drop_back()) {
    Attach(Ends.front(), Side::Left);
    Attach(Ends.back(), Side::Right);
    if (Ends.size() <= 3)
      break;
    Module Next = D.Modules[Star];
    Next.Name = JunctionNames.next();
    ModuleId Above = std::exchange(Here, D.Modules.add(std::move(Next)));
    Spine.push_back(D.Channels.add({ChannelNames.next(),
                                    {Above, {Side::Bottom, 0}},
                                    {Here, {Side::Top, 0}},
                                    {},
                                    D.Modules[Star].Loc,
                                    Ends.front().On}));
  }
  if (Ends.size() == 3)
    Attach(Ends[1], Side::Bottom);

  for (Net &N : D.boxes().Nets)
    for (std::vector<ChannelId> &Way : N.Ways) {
      auto In = std::adjacent_find(Way.begin(), Way.end(),
                                   [&](ChannelId A, ChannelId B) {
                                     return Level.count(A) && Level.count(B);
                                   });
      if (In == Way.end())
        continue;
      size_t From = Level[In[0]], To = Level[In[1]];
      ArrayRef<ChannelId> Between = makeArrayRef(Spine)
                                        .take_front(std::max(From, To))
                                        .drop_front(std::min(From, To));
      if (From < To)
        Way.insert(In + 1, Between.begin(), Between.end());
      else
        Way.insert(In + 1, Between.rbegin(), Between.rend());
    }
}

static Error splitJunctions(Design &D, PassContext &Context) {
  if (stageOf(D) >= Stage::Placed)
    return Error::success();
  const Table<PinChoice, Module> Choices =
      PinChoice::of(D, Context.Analyses.get<PartSet>());
  for (ModuleId M : Choices.ids())
    if (D.Modules[M].isJunction() && Choices[M].ends().size() > 4) {
      split(D, M, endsInOrder(D, Choices[M]));
      Context.count("junctions split");
    }
  return Error::success();
}

const PassInfo mfdc::SplitJunctionsPass = {
    "split-junctions",
    "makes a row of crossings of each junction of more than four channels",
    Stage::Planarized,
    splitJunctions,
    {},
    PassInfo::ForBoxes};
