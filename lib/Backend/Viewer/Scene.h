//===- Scene.h - What the viewer is given -----------------------*- C++ -*-===//

#ifndef MFDC_BACKEND_VIEWER_SCENE_H
#define MFDC_BACKEND_VIEWER_SCENE_H

#include "Analysis/AnalysisManager.h"
#include "Support/Diagnostics.h"
#include "Support/Region.h"
#include "llvm/Support/JSON.h"

namespace mfdc {

/// As scene.d.ts declares it. With Errors, the design is as far as it came, and
/// at least placed.
llvm::json::Object sceneOf(AnalysisManager &Analyses, const Diagnostics &Diags,
                           ArrayRef<Remark> Errors);

/// As the data of an SVG path, with y down.
std::string pathOf(ArrayRef<Point> Line, bool IsClosed);
std::string pathOf(const Shape &S);

} // namespace mfdc

#endif // MFDC_BACKEND_VIEWER_SCENE_H
