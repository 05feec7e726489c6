//===- Boxes.cpp - Boxes whose inside is drawn ----------------------------===//

#include "IR/Design.h"

using namespace llvm;
using namespace mfdc;

template <> ArrayRef<StringRef> mfdc::keywords<FigureKind>() {
  static const StringRef Words[] = {"flow",     "control",    "electrode",
                                    "membrane", "flow_punch", "control_punch",
                                    "room",     "seat",       "overlap"};
  return Words;
}

std::vector<Polygon> BoxInfo::outlinesOn(Layer L) const {
  std::vector<Polygon> Outlines;
  for (const Figure &F : Figures)
    if (F.isOn(L))
      Outlines.push_back(F.Outline);
  return Outlines;
}

Rect BoxInfo::drawnBounds() const {
  Rect Drawn;
  for (const Figure &F : Figures)
    if (F.isDrawn())
      Drawn.include(Rect::around(F.Outline));
  for (const BoxPort &P : Ports)
    Drawn.include(P.At);
  return Drawn;
}

std::vector<std::pair<StringRef, StringRef>>
mfdc::splitParams(StringRef Params) {
  SmallVector<StringRef> Items;
  Params.split(Items, ' ', /*MaxSplit=*/-1, /*KeepEmpty=*/false);
  auto Pairs = map_range(Items, [](StringRef Item) { return Item.split('='); });
  return {Pairs.begin(), Pairs.end()};
}

void BoxInfo::shift(Point By) {
  for (BankMember &M : Members)
    M.At = M.At + By;
  for (BoxPort &P : Ports)
    P.At = P.At + By;
  for (Figure &F : Figures)
    Transform{By}.apply(F.Outline);
}

std::string BoxInfo::nameOf(const Figure &Hole,
                            const std::string &Owner) const {
  return Hole.Name.empty()      ? Owner
         : Entity == BankEntity ? Hole.Name
                                : Owner + "." + Hole.Name;
}

const std::string &BoxInfo::ownerOf(const Figure &F,
                                    const std::string &Box) const {
  const Length Y = Rect::around(F.Outline).centre().Y;
  auto Away = [&](const BankMember &M) {
    return std::abs(M.At.Y + M.Size.Y / 2 - Y);
  };
  const auto Nearest =
      std::min_element(Members.begin(), Members.end(),
                       [&](const BankMember &A, const BankMember &B) {
                         return Away(A) < Away(B);
                       });
  return Nearest == Members.end() ? Box : Nearest->Name;
}

std::vector<std::string> Design::controlNames() const {
  std::vector<std::string> Names;
  for (const Module &M : Modules)
    for (const Figure &F : M.Black.Figures)
      if (F.Kind == FigureKind::ControlPunch)
        Names.push_back(M.Black.nameOf(F, M.Name));
  llvm::sort(Names,
             [](StringRef A, StringRef B) { return A.compare_numeric(B) < 0; });
  for (const ControlNet &Net : Controls)
    Names.push_back(Net.Name);
  return Names;
}

Point BoxPort::inside() const {
  constexpr Point Inward[] = {{10, 0}, {-10, 0}, {0, 10}, {0, -10}};
  return Towards ? At + Inward[static_cast<size_t>(*Towards)] : At;
}

static Side flipped(Side S) {
  return S == Side::Top ? Side::Bottom : S == Side::Bottom ? Side::Top : S;
}

void Design::mirrorBox(ModuleId Id) {
  Module &M = Modules[Id];
  for (BoxPort &P : M.Black.Ports) {
    P.At.Y = M.Height - P.At.Y;
    if (P.Towards)
      P.Towards = flipped(*P.Towards);
  }
  for (Figure &F : M.Black.Figures) {
    for (Point &P : F.Outline)
      P.Y = M.Height - P.Y;
    std::reverse(F.Outline.begin(), F.Outline.end());
  }
  for (BankMember &Each : M.Black.Members)
    Each.At.Y = M.Height - Each.At.Y - Each.Size.Y;
  for (Channel &C : Channels)
    for (Endpoint *End : {&C.From, &C.To})
      if (End->Node == Id)
        End->At.Towards = flipped(End->At.Towards);
}
