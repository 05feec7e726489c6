//===- RectIndex.h - Finding rectangles by place ----------------*- C++ -*-===//

#ifndef MFDC_SUPPORT_RECTINDEX_H
#define MFDC_SUPPORT_RECTINDEX_H

#include "Support/Geometry.h"
#include <memory>

namespace mfdc {

class RectIndex {
public:
  explicit RectIndex(ArrayRef<Rect> Rects = {});

  /// The positions, in increasing order, of the rectangles that touch Window.
  SmallVector<unsigned> touching(const Rect &Window) const;

private:
  struct Tree;
  std::shared_ptr<const Tree> Impl;
};

} // namespace mfdc

#endif // MFDC_SUPPORT_RECTINDEX_H
