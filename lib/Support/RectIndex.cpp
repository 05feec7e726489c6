//===- RectIndex.cpp - Finding rectangles by place ------------------------===//

#include "Support/RectIndex.h"
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

using namespace llvm;
using namespace mfdc;

namespace {
namespace bg = boost::geometry;
using TreeBox = bg::model::box<bg::model::point<Length, 2, bg::cs::cartesian>>;
using Entry = std::pair<TreeBox, unsigned>;
} // namespace

struct RectIndex::Tree : bg::index::rtree<Entry, bg::index::linear<16>> {
  using rtree::rtree;
};

static TreeBox convert(const Rect &B) {
  return {{B.Low.X, B.Low.Y}, {B.High.X, B.High.Y}};
}

RectIndex::RectIndex(ArrayRef<Rect> Rects) {
  std::vector<Entry> Entries;
  for (const Rect &B : Rects)
    Entries.emplace_back(convert(B), Entries.size());
  Impl = std::make_shared<Tree>(Entries.begin(), Entries.end());
}

SmallVector<unsigned> RectIndex::touching(const Rect &Window) const {
  SmallVector<Entry, 16> Entries;
  Impl->query(bg::index::intersects(convert(Window)),
              std::back_inserter(Entries));
  SmallVector<unsigned> Found(make_second_range(Entries));
  llvm::sort(Found);
  return Found;
}
